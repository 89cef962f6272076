//! The whole interface, with b up to 10³⁰ and near misses.
//!
//! ```
//! use pellsweep_solver::wide::{Control, Method, Options, Range, Verdict, sweep};
//!
//! let range = Range::new(126_000_000, 126_100_000)?;
//! let report = sweep(Method::Gap, range, Options::default(), &Control::default())?;
//! assert_eq!(report.verdict(), Verdict::Settled);
//! assert_eq!(report.near_misses.unwrap().closest[0].b, 126_017_463);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use rug::Integer;

pub use crate::{
    control::{Cancelled, Control},
    fitting::fitting_a,
    gap::reference_verdict,
    lanes::Kernel,
    method::{Method, UnknownMethod},
    near_miss::{NearMiss, NearMisses},
    options::Options,
    pair::{Pair, PairProof, pair},
    range::{MAX_B, MAX_NARROW_B, Range, RangeError, is_square},
    report::{Bounds, Exception, Largest, Report, Tally, Undecided, Verdict},
    self_test::{SelfTestError, check_arithmetic, self_test},
    solution::{Candidate, Outcome, PaperBounds, Solution, Unit},
    thread_state::with_default_rounding,
};
use crate::{cost_model, gap, paper, range, unit};

/// Estimates of running time, in seconds of one nominal core. No verdict rests on them.
pub mod cost {
    use super::{Method, Range, cost_model, with_default_rounding};

    /// The time to sweep the range in one piece, fixed pass included.
    pub fn seconds(method: Method, range: Range) -> f64 {
        with_default_rounding(|| cost_model::seconds(method, range))
    }

    /// The work in the range, without the fixed pass. It adds up however the range is cut.
    pub fn work(method: Method, range: Range) -> f64 {
        with_default_rounding(|| cost_model::work(method, range))
    }

    /// The first part of the range that takes about this long. At least one b. A gap range is
    /// never cut so short that the fixed pass would make up most of it.
    pub fn carve(method: Method, range: Range, seconds: f64) -> Range {
        with_default_rounding(|| cost_model::carve(method, range, seconds))
    }
}

/// The solver's version, as recorded beside each result.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Rises when the candidates, the tally or the bounds of a method are defined anew, so that
/// reports from before and after cannot be compared.
pub const METHOD_VERSION: u32 = 1;

/// Why a sweep gave no report.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SweepError {
    /// It was stopped through its [`Control`], and proves nothing.
    #[error("{}", Cancelled)]
    Cancelled,
    /// The method does not go so far.
    #[error(transparent)]
    Range(#[from] RangeError),
}

impl From<Cancelled> for SweepError {
    fn from(Cancelled: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// Settles a range. Blocks, and runs its own threads.
pub fn sweep(
    method: Method,
    range: Range,
    options: Options,
    control: &Control,
) -> Result<Report, SweepError> {
    range::check(method, range.to())?;
    Ok(with_default_rounding(|| match method {
        Method::Paper => paper::sweep(range, options, control),
        Method::Gap => gap::Search::new(range, cost_model::route(range)).sweep(options, control),
    })?)
}

/// The full working for one b. Takes well under a second for any b.
pub fn solve(method: Method, b: u128) -> Result<Solution, RangeError> {
    range::check(method, b)?;
    Ok(with_default_rounding(|| working(method, b)))
}

fn working(method: Method, b: u128) -> Solution {
    if is_square(b) {
        return Solution::empty(method, b);
    }
    let solution = match method {
        Method::Paper => paper::solve(b as u64),
        Method::Gap => gap::solve(b),
    };
    let unit = if b <= MAX_NARROW_B {
        unit::describe(b as u64)
    } else {
        // X₂ is at least 2√b > 2²⁸ here, so a candidate is the least solution.
        let least = solution
            .candidates
            .first()
            .map(|first| (first.z.clone(), first.x.clone()));
        least.map(unit::describe_exact)
    };
    Solution { unit, ..solution }
}

/// The name of the fast path that this processor runs: `avx512`, `avx2`, `neon` or `scalar`.
pub fn kernel_name() -> &'static str {
    Kernel::best().name()
}
