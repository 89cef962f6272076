//! Checks of the system with a common z, x² − a·z² = 1 and y² − b·z² = 1 with a < b, by routes that
//! share no code with the solver.
//!
//! ```
//! use pellsweep_verify::common_z::{BennettPair, bennett_pairs};
//! use pellsweep_workload::Range;
//!
//! let first = BennettPair { b: 783, a: 3, z1: 1, z2: 56 };
//! assert_eq!(bennett_pairs(Range::new(2, 1000)?), [first]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bennett;
mod near_miss;
mod tally;

pub use bennett::{BennettPair, bennett_pairs};
pub(crate) use near_miss::{closeness, expected};
pub use tally::seconds;
pub(crate) use tally::tallies;

/// No b above this has candidates or pairs here.
const MOST_B: u64 = 10u64.pow(16);

/// Candidates have z below this.
const Z_LIMIT: u64 = 1 << 57;
