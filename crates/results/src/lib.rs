//! The results file of pellsweep.
//!
//! A results file has one JSON object a line: a [`Record`] for each finished range. A [`Summary`]
//! adds records up to the answer for a whole sweep. A [`Journal`] is a file that a sweep adds to.
//!
//! This crate is part of the `pellsweep` binary, and its interface may change with any version.
//!
//! ```
//! use pellsweep_results::{Record, Summary};
//! use pellsweep_solver::wide::{Method, Range, Tally, Verdict};
//!
//! let tally = Tally { candidates: 8410, checksum: 7895108714863 };
//! let record = Record::new(Method::Gap, Range::new(2, 10_000)?, tally, "0.1.0");
//! assert_eq!(record.to_string().parse::<Record>()?, record);
//!
//! let summary = Summary::new(Method::Gap, Range::new(2, 20_000)?, [&record]);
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
#[cfg(test)]
mod tests;

pub use allowance::{Allowance, AllowanceError};
pub use file::{Contents, Entry, FileError, Place};
pub use journal::{Journal, JournalError};
pub use merge::{Conflict, Merged, Repair, merge};
pub use record::{FORMAT, Record, RecordError};
pub use shard::{Shard, ShardError};
pub use summary::{Summary, describe_exception, describe_largest, describe_undecided};
