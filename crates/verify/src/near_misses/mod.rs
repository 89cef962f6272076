//! Near misses as evidence that candidates were examined. `docs/near-misses.md` defines them.
//!
//! [`check`] recomputes those that a report lists, and returns its [`Evidence`]. That adds up over
//! ranges, and can be tested for a [shortfall](Evidence::shortfall).
//!
//! ```
//! use pellsweep_solver::wide::{NearMisses, Range, Tally};
//! use pellsweep_verify::near_misses::{Shortfall, check};
//!
//! let tally = Tally { candidates: 162_948_876, checksum: 6_110_530_059_913_049_128 };
//! let idle = check(Range::new(2, 10u128.pow(12))?, tally, &NearMisses::default())?;
//! assert_eq!(idle.shortfall(1e-9), Some(Shortfall::Count));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod definition;
mod evidence;
pub(crate) mod file;
mod rate;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use pellsweep_solver::wide::{NearMiss, NearMisses, Range, Tally, with_default_rounding};

pub use evidence::{Audit, Evidence, Shortfall, forced_audit};
pub use file::Ledger;
pub use rate::expected;

/// A listed closeness may have been cut to four digits, or to ten places as pandas does.
const RELATIVE_TOLERANCE: f64 = 1e-3;
const ABSOLUTE_TOLERANCE: f64 = 1e-10;

/// What is untrue in a report's near misses. Honest work never has one.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// The list is not as long as the count asks.
    #[error("it counts {count} near misses, and lists {listed}")]
    Length {
        /// The count.
        count: u64,
        /// The length of the list.
        listed: usize,
    },
    /// The checksum cannot be right.
    #[error("the checksum of its near misses is not the sum of their k modulo 2^63")]
    Checksum,
    /// One entry of the list is at fault, for this reason.
    #[error("the near miss with b = {}, x = {}, k = {} {}", .0.b, .0.x, .0.k, .1)]
    Entry(NearMiss, String),
}

/// Recomputes each listed near miss with none of the solver's code, and weighs the claim.
///
/// The evidence rests on the recomputed closeness, so rounding the listed one gains nothing.
pub fn check(range: Range, tally: Tally, claimed: &NearMisses) -> Result<Evidence, Flaw> {
    with_default_rounding(|| recompute(range, tally, claimed))
}

fn recompute(range: Range, tally: Tally, claimed: &NearMisses) -> Result<Evidence, Flaw> {
    let (count, listed) = (claimed.count, claimed.closest.len());
    if listed as u64 != count.min(NearMisses::LISTED as u64) {
        return Err(Flaw::Length { count, listed });
    }
    let (mut seen, mut sum) = (BTreeSet::new(), 0u64);
    let (mut last_listed, mut furthest) = (0.0, 0f64);
    for miss in &claimed.closest {
        let flaw = |reason: String| Flaw::Entry(*miss, reason);
        if !range.contains(miss.b) {
            return Err(flaw(format!("is outside the range {range}")));
        }
        let closeness =
            definition::closeness(miss).map_err(|reason| flaw(format!("is false: {reason}")))?;
        let tolerance = RELATIVE_TOLERANCE * closeness + ABSOLUTE_TOLERANCE;
        if !(0.0..=tolerance).contains(&(miss.closeness - closeness).abs()) {
            let listed = miss.closeness;
            return Err(flaw(format!("has closeness {closeness:e}, not {listed:e}")));
        }
        if !seen.insert((miss.b, miss.x, miss.j, miss.k)) {
            return Err(flaw("is repeated".into()));
        }
        if miss.closeness < last_listed {
            return Err(flaw("is out of order".into()));
        }
        (last_listed, furthest) = (miss.closeness, furthest.max(closeness));
        sum = sum.wrapping_add(miss.k) % (1 << 63);
    }
    if claimed.checksum >> 63 != 0 || (listed as u64 == count && claimed.checksum != sum) {
        return Err(Flaw::Checksum);
    }
    Ok(Evidence::new(count, furthest, expected(range, tally)))
}
