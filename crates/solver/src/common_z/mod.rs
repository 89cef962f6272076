//! The system with a common z: x² − a·z² = 1, y² − b·z² = 1, for a range of b and every 2 ≤ a < b.
//!
//! Some pairs have two solutions. Yuan conjectured that all of them are in Bennett's family, and a
//! sweep finds every such pair of its range. `docs/common-z.md` has the method, which is this
//! project's own work and not peer-reviewed. `docs/proof.md` says what Coq has checked.
//!
//! ```
//! use pellsweep_solver::{Control, Options, Verdict, common_z};
//!
//! let range = common_z::range(2, 1000)?;
//! let report = common_z::sweep(range, Options::default(), &Control::default())?;
//! assert_eq!(report.verdict(), Verdict::Settled);
//!
//! let found = &report.findings[0];
//! assert_eq!((found.a, found.b), (3, 783));
//! assert!(found.z1 == 1 && found.z2 == 56 && found.is_known());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod cost;
mod judge;
mod lines;
mod listing;
mod one_b;
mod probe;
mod reference;
mod report;
mod small_j;
mod sweep;
#[cfg(test)]
mod tests;
mod theorem;

pub use one_b::{Candidate, Power, Working, solve};
pub(crate) use probe::self_test;
pub use reference::Outcome;
pub use report::{Finding, Report, Undecided};
pub use sweep::sweep;
pub use theorem::{MAX_B, expected_near_misses, range};

/// Rises when the candidates, the tally, the findings or the near misses are defined anew, so that
/// reports from before and after cannot be compared.
pub const VERSION: u32 = 1;
