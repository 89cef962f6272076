//! Decides whether x² − a·y² = 1, z² − b·x² = 1 can have two solutions in positive integers, for a
//! whole range of b and every a at once.
//!
//! | call | answers |
//! |---|---|
//! | [`sweep`] | a range of b, as a [`Report`] |
//! | [`solve`] | one b, with all the working |
//! | [`pair`] | one a and one b, with every solution |
//!
//! Every inequality behind a [`Verdict`] is exact, or rounded in the safe direction with a proved
//! error. The crate does no I/O. [`Method::Gap`] is this project's own: model-checked, and not
//! peer-reviewed.
//!
//! ```
//! use pellsweep_solver::{Control, Method, Options, Range, Verdict, solve, sweep};
//!
//! let range = Range::new(2, 1_000_000)?;
//! let report = sweep(Method::Gap, range, Options::default(), &Control::default())?;
//! assert_eq!(report.verdict(), Verdict::Settled);
//! assert_eq!(report.tally.candidates, 118_206);
//!
//! let working = solve(Method::Paper, 24)?;
//! assert_eq!(working.paper.unwrap().laurent_n1, 720_888);
//! assert_eq!(working.candidates[0].x, 10);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[doc(hidden)]
pub mod bench;
mod control;
pub mod cost;
mod fitting;
mod gap;
mod lanes;
mod matveev;
mod pair;
mod paper;
mod parallel;
mod powers;
mod range;
mod real;
mod reduction;
mod report;
mod search;
mod self_test;
mod solution;
#[cfg(test)]
mod testing;
mod unit;

pub use control::{Cancelled, Control};
pub use fitting::fitting_a;
pub use gap::reference_verdict;
pub use lanes::Kernel;
pub use pair::{Pair, PairProof, pair};
pub use range::{MAX_B, Method, Range, RangeError, UnknownMethod};
pub use report::{Bounds, Exception, Largest, Report, Tally, Undecided, Verdict};
pub use rug::Integer;
pub use self_test::{SelfTestError, self_test};
pub use solution::{Candidate, Outcome, PaperBounds, Solution, Unit};

/// The solver's version, as recorded beside each result.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Rises when the candidates, the tally or the bounds of a method are defined anew, so that
/// reports from before and after cannot be compared.
pub const METHOD_VERSION: u32 = 1;

/// How to run a sweep. The report does not depend on the threads or the kernel.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Threads to use; 0 means every core that the process may use.
    pub threads: usize,
    /// Whether the paper's method returns a row of bounds for each b.
    pub keep_bounds: bool,
    /// The gap method's kernel; `None` means the fastest. One that this processor lacks is
    /// replaced by [`Kernel::Scalar`].
    pub kernel: Option<Kernel>,
}

impl Options {
    /// These options with another number of threads.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// These options, keeping or dropping the rows of bounds.
    #[must_use]
    pub fn keep_bounds(self, keep_bounds: bool) -> Self {
        Self {
            keep_bounds,
            ..self
        }
    }

    /// These options with a given kernel.
    #[must_use]
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self {
            kernel: Some(kernel),
            ..self
        }
    }
}

/// Settles a range. Blocks, and runs its own threads.
pub fn sweep(
    method: Method,
    range: Range,
    options: Options,
    control: &Control,
) -> Result<Report, Cancelled> {
    match method {
        Method::Paper => paper::sweep(range, options, control),
        Method::Gap => gap::sweep(range, cost::route(range), options, control),
    }
}

/// The full working for one b. Takes well under a second for any b.
pub fn solve(method: Method, b: u64) -> Result<Solution, RangeError> {
    range::check("b", b)?;
    if is_square(b) {
        return Ok(Solution::empty(method, b));
    }
    let solution = match method {
        Method::Paper => paper::solve(b),
        Method::Gap => gap::solve(b),
    };
    Ok(Solution {
        unit: unit::describe(b),
        ..solution
    })
}

/// The name of the fast path that this processor runs: `avx512`, `avx2` or `scalar`.
pub fn kernel_name() -> &'static str {
    Kernel::best().name()
}

/// Whether n is a perfect square. A square b has no solution, and gets no row of bounds.
pub fn is_square(n: u64) -> bool {
    n.isqrt().pow(2) == n
}
