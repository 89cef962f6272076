//! Checks pellsweep's results by routes of its own.
//!
//! [`gap_tallies`] counts the gap method's candidates exactly, and shares no code with the solver.
//! [`check`] puts a results file through that and every other check. From the solver it calls only
//! the reference path and the paper's method, never the enumeration, the scan or the fast path.
//!
//! ```
//! use pellsweep_solver::{Control, Range};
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
mod paper;
mod random;
mod tally;

pub use check::{Options, Stage, check};
pub use findings::{Fault, Findings, MethodFindings, Problem};
pub use tally::gap_tallies;
