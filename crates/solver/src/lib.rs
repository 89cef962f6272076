//! The mathematics: a range in, a report out.
#![allow(dead_code, unused_variables)]

mod control;
mod range;
mod report;
mod search;
mod solution;

pub use control::{Cancelled, Control};
pub use range::{MAX_B, Method, Range, RangeError, UnknownMethod};
pub use report::{Bounds, Exception, Largest, Report, Tally, Undecided, Verdict};
pub use rug::Integer;
pub use solution::{Candidate, Outcome, PaperBounds, Solution, Unit};

/// The solver's version, as recorded beside each result.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Rises when the candidates, the tally or the bounds of a method are defined anew, so that
/// reports from before and after cannot be compared.
pub const METHOD_VERSION: u32 = 1;

/// How to run a sweep.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Threads to use; 0 means every core that the process may use.
    pub threads: usize,
    /// Whether the paper's method returns a row of bounds for each b.
    pub keep_bounds: bool,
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
}

/// Settles a range. Blocks; runs its own threads.
pub fn sweep(
    method: Method,
    range: Range,
    options: Options,
    control: &Control,
) -> Result<Report, Cancelled> {
    todo!()
}

/// The full working for one b. Takes milliseconds for any b.
pub fn solve(method: Method, b: u64) -> Result<Solution, RangeError> {
    todo!()
}

/// Every a for which x² − a·y² = 1 has a solution with this x, ascending.
/// `None` if x is below 2 or not below 2¹²⁷, or more than 100 000 values fit.
pub fn fitting_a(x: &Integer) -> Option<Vec<Integer>> {
    todo!()
}

/// All solutions of one system.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// The coefficient of the first equation.
    pub a: u64,
    /// The coefficient of the second.
    pub b: u64,
    /// Each (x, y, z), in order of x.
    pub solutions: Vec<(Integer, Integer, Integer)>,
    /// Why the list is complete.
    pub proof: PairProof,
}

/// Why a list of solutions is complete.
#[derive(Clone, Debug, PartialEq)]
pub enum PairProof {
    /// a or b is a square, so there is no solution.
    Square,
    /// a·b is a square, so only X₁ can be a solution (Lemma 1).
    OneField,
    /// Every solution has m ≤ bound, and those m were tested.
    Reduced {
        /// Matveev's bound: m < c_m.
        c_m: u128,
        /// The multiplier that certifies the reduced bound.
        q: Integer,
        /// The reduced bound.
        bound: u32,
    },
    /// The list is not proved complete, for this reason.
    Open(String),
}

impl Pair {
    /// `Settled` if the list is complete and has at most one solution.
    pub fn verdict(&self) -> Verdict {
        todo!()
    }
}

/// All solutions of the system for one a and one b.
pub fn pair(a: u64, b: u64) -> Result<Pair, RangeError> {
    todo!()
}

/// A known answer came out wrong on this machine.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the self-test failed: {0}")]
pub struct SelfTestError(String);

/// Checks known answers and planted cases, for both methods, on the code paths that [`sweep`] takes here.
pub fn self_test() -> Result<(), SelfTestError> {
    todo!()
}

/// The name of the fast path that this processor runs: `avx512`, `avx2` or `scalar`.
pub fn kernel_name() -> &'static str {
    todo!()
}

/// Decides one candidate of the gap method on the reference path alone.
/// `None` if (b, x, z) is no candidate.
pub fn reference_verdict(b: u64, x: u64, z: u64) -> Option<Verdict> {
    todo!()
}

/// Estimates of running time, in seconds of one nominal core. No verdict rests on them.
pub mod cost {
    use crate::{Method, Range};

    /// The time to sweep the range in one piece, fixed pass included.
    pub fn seconds(method: Method, range: Range) -> f64 {
        work(method, range)
    }

    /// The work in the range, without the fixed pass. It adds up however the range is cut.
    pub fn work(method: Method, range: Range) -> f64 {
        todo!()
    }

    /// The first part of the range that takes about this long. At least one b. A gap range is
    /// never cut so short that the fixed pass would make up most of it.
    pub fn carve(method: Method, range: Range, seconds: f64) -> Range {
        todo!()
    }
}
