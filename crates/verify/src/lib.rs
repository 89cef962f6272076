//! Checks pellsweep's results by routes of its own.
//!
//! [`recount`] holds any number of tallies to exact counts, and shares no code with the solver.
//! [`near_misses`] weighs the evidence that the candidates were examined. [`check`] puts a results
//! file through every check. For the gap method it calls only the solver's reference path, and never
//! the enumeration, the scan or the fast path. Other workloads are run again in part.
//!
//! This crate is internal to pellsweep, and its interface may change with any version.
//!
//! ```
//! use pellsweep_verify::{Recount, recount};
//! use pellsweep_workload::{Control, Range, RangeResult, Tally, Workload};
//!
//! let mut claim = RangeResult::empty(Workload::GAP, Range::new(2, 10_000)?);
//! claim.tally = Tally { candidates: 8410, checksum: 7895108714863 };
//! let found = recount(&[&claim], 1, 0, &Control::default(), |_| {})?;
//! assert_eq!(found, [Recount::Right]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod claims;
pub mod common_z;
mod gap;
mod job;
mod json;
mod known;
pub mod near_misses;
mod paper;
mod random;
mod recount;
mod rerun;
mod review;
mod statement;
mod tally;
mod triples;

pub use check::{CheckError, Options, check};
pub use known::missed_finding;
pub use recount::{Recount, recount};
pub use review::{Fault, NearMissReview, Problem, Review, WorkloadReview};
