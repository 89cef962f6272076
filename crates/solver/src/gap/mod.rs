//! The gap method: section 3 of `docs/mathematics.md`. It is this project's own work, and not
//! peer-reviewed. `docs/proof.md` says what Coq has checked.
//!
//! If some a has two solutions, the least has x < 2²⁸. `scan` and `enumerate` find every such
//! candidate of a range, and `judge` rules each out: by `vector`, `fixed` or `reference`.

mod batch;
mod enumerate;
mod fixed;
mod judge;
mod near_miss_search;
mod one_b;
mod probe;
mod reference;
mod scan;
mod sweep;
#[cfg(test)]
mod tests;
mod theorem;
mod vector;

pub(crate) use batch::Listed;
pub use judge::Fallbacks;
pub use one_b::reference_verdict;
pub(crate) use one_b::solve;
pub(crate) use probe::check_candidate;
pub(crate) use sweep::{CandidateSearch, judge_listed};
