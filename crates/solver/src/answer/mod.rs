//! What a caller gets back: a report for a range, or the working for one b.

mod near_miss;
mod report;
mod solution;

pub use near_miss::{NearMiss, NearMisses};
pub use report::{Bounds, Exception, Largest, Report, Tally, Undecided, Verdict};
pub use solution::{Candidate, Outcome, PaperBounds, Solution, Unit};
