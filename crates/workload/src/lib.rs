//! A *workload* is anything that can be swept over a range of integers, its *axis*.
//!
//! [`Workload`] knows the mathematics of each, and [`RangeResult`] is what any of them gives for a
//! range. Files, the wire and the database all hold that one type, so resuming, merging and voting
//! work on data alone.
//!
//! This crate is internal to pellsweep, and its interface may change with any version.
//!
//! ```
//! use pellsweep_workload::{Control, Options, Range, Verdict, Workload};
//!
//! let gap: Workload = "gap".parse()?;
//! let run = |from, to| gap.run(Range::new(from, to).unwrap(), Options::default(), &Control::default());
//! let mut result = run(2, 5000)?;
//! result += &run(5001, 10_000)?;
//! assert_eq!((result.verdict(), result.tally.candidates), (Verdict::Settled, 8410));
//! assert_eq!(result.digest(), run(2, 10_000)?.digest());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod case;
mod common_z;
mod cost;
mod counts;
mod digest;
pub mod evidence;
mod family;
mod main_system;
mod pace;
mod range;
mod result;
mod stopped;
#[cfg(test)]
mod tests;
#[cfg(feature = "toy")]
mod toy;
mod words;
mod workload;

pub use case::{Case, OpenCase};
pub use counts::Counts;
pub use pace::Pace;
pub use pellsweep_parametric::{Expectation, Form, Parametric, Refusal, Request};
pub use pellsweep_solver::wide::{
    Bounds, Cancelled, Control, Integer, Largest, NearMiss, NearMisses, Options, Tally, Verdict,
};
pub use range::{Range, RangeError};
pub use result::{Invalid, RangeResult};
pub use stopped::{MOST_FINDINGS, Overflow, Stopped};
pub use words::Words;
pub use workload::{Check, UnknownWorkload, Workload, self_test};
