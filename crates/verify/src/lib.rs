//! Checks pellsweep's results by routes of its own.
//!
//! [`gap_tallies`] counts the gap method's candidates exactly, and shares no code with the solver.
//! [`recount`] holds any number of claims to those counts. [`near_misses`] weighs the evidence that
//! the candidates were examined. [`check`] puts a results file through every check. From the solver
//! it calls only the reference path and the paper's method, never the enumeration, the scan or the
//! fast path.
//!
//! This crate is part of the `pellsweep` binary, and its interface may change with any version.
//!
//! ```
//! use pellsweep_solver::wide::{Control, Range};
//!
//! let tallies = pellsweep_verify::gap_tallies(&[Range::new(2, 10_000)?], 0, &Control::default())?;
//! assert_eq!((tallies[0].candidates, tallies[0].checksum), (8410, 7895108714863));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod claims;
mod findings;
mod gap;
mod job;
mod json;
pub mod near_misses;
mod paper;
mod random;
mod recount;
mod tally;

pub use check::{Options, Stage, check, check_cancellable, check_entries};
pub use findings::{Fault, Findings, MethodFindings, NearMissFindings, Problem, Trusted};
pub use json::FindingsJson;
pub use recount::{Recount, recount};
pub use tally::gap_tallies;
