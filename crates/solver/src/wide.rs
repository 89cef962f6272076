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
    answer::{
        Bounds, Candidate, Exception, Largest, NearMiss, NearMisses, Outcome, PaperBounds, Report,
        Solution, Tally, Undecided, Unit, Verdict,
    },
    exact::{fitting_a, is_square},
    gap::reference_verdict,
    lanes::Kernel,
    pair::{Pair, PairProof, pair},
    question::{
        MAX_B, MAX_NARROW_B, Method, Options, Range, RangeError, SweepError, UnknownMethod, cost,
    },
    self_test::{SelfTestError, check_arithmetic, self_test},
    threads::{Cancelled, Control, with_default_rounding},
};
use crate::{gap, paper, question};

/// The solver's version, as recorded beside each result.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Rises when the candidates, the tally or the bounds of a method are defined anew, so that
/// reports from before and after cannot be compared.
pub const METHOD_VERSION: u32 = 1;

/// Settles a range. Blocks, and runs its own threads.
pub fn sweep(
    method: Method,
    range: Range,
    options: Options,
    control: &Control,
) -> Result<Report, SweepError> {
    question::check(method, range.to())?;
    Ok(with_default_rounding(|| match method {
        Method::Paper => paper::sweep(range, options, control),
        Method::Gap => gap::CandidateSearch::new(range, cost::route(range)).sweep(options, control),
    })?)
}

/// The full working for one b. Takes well under a second for any b.
pub fn solve(method: Method, b: u128) -> Result<Solution, RangeError> {
    question::check(method, b)?;
    if is_square(b) {
        return Ok(Solution::empty(method, b));
    }
    Ok(with_default_rounding(|| {
        let solution = match method {
            Method::Paper => paper::solve(b as u64),
            Method::Gap => gap::solve(b),
        };
        let unit = Unit::of(b, solution.candidates.first());
        Solution { unit, ..solution }
    }))
}

/// The name of the fast path that this processor runs: `avx512`, `avx2`, `neon` or `scalar`.
pub fn kernel_name() -> &'static str {
    Kernel::best().name()
}
