//! Checks pellsweep's results by routes of its own.
//!
//! [`recount`] holds any number of the gap method's tallies to exact counts, and shares no code
//! with the solver. [`near_misses`] weighs the evidence that
//! the candidates were examined. [`check`] puts a results file through every check. From the solver
//! it calls only the reference path and the paper's method, never the enumeration, the scan or the
//! fast path.
//!
//! This crate is internal to pellsweep, and its interface may change with any version.
//!
//! ```
//! use pellsweep_verify::{Recount, recount};
//! use pellsweep_workload::{Control, Range, Tally, Workload};
//!
//! let claim = (Range::new(2, 10_000)?, Tally { candidates: 8410, checksum: 7895108714863 });
//! let found = recount(&Workload::GAP, &[claim], 0, &Control::default(), |_| {})?;
//! assert_eq!(found, [Recount::Right]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod claims;
mod gap;
mod job;
mod json;
pub mod near_misses;
mod paper;
mod random;
mod recount;
mod rerun;
mod review;
mod tally;
mod triples;

pub use check::{CheckError, Options, check};
pub use recount::{Recount, recount};
pub use review::{Fault, NearMissReview, Problem, Review, WorkloadReview};
