//! The results file of pellsweep.
//!
//! A results file has one JSON object a line: a [`Record`] for each finished range. A [`Summary`]
//! adds records up to the answer for a whole sweep. A [`Journal`] is a file that a sweep adds to.
//!
//! This crate is internal to pellsweep, and its interface may change with any version.
//!
//! ```
//! use pellsweep_results::{Record, Summary};
//! use pellsweep_workload::{Range, RangeResult, Verdict, Workload};
//!
//! let record = Record::from(RangeResult::empty(Workload::GAP, Range::new(2, 10_000)?));
//! assert_eq!(record.to_string().parse::<Record>()?, record);
//!
//! let summary = Summary::new(&Workload::GAP, Range::new(2, 20_000)?, [&record]);
//! assert_eq!(summary.verdict(), Verdict::Undecided);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod allowance;
pub mod certificate;
pub mod coverage;
mod file;
mod job_log;
mod journal;
pub mod json;
mod merge;
mod objects;
mod record;
mod rounding;
mod shard;
mod summary;
mod summary_text;
#[cfg(test)]
mod tests;

pub use allowance::Allowance;
pub use file::{Contents, Entry, FileError, Place};
pub use journal::{Journal, JournalError};
pub use json::released::front_for_old_readers;
pub use merge::{Conflict, Merged, merge};
pub use record::{Record, RecordError};
pub use shard::Shard;
pub use summary::Summary;
pub use summary_text::{describe_cases, describe_largest, describe_open};
