//! Near misses as evidence that candidates were examined. `docs/near-misses.md` defines them.
//!
//! [`evidence`] recomputes those that a result lists, and returns its [`Evidence`]. That adds up over
//! ranges, and can be tested for a [shortfall](Evidence::shortfall).
//!
//! ```
//! use pellsweep_verify::near_misses::{Shortfall, evidence};
//! use pellsweep_workload::{NearMisses, Range, RangeResult, Workload};
//!
//! let mut result = RangeResult::empty(Workload::GAP, Range::new(2, 10i128.pow(12))?);
//! (result.tally.candidates, result.near_misses) = (162_948_876, Some(NearMisses::default()));
//! let idle = evidence(&result)?.unwrap();
//! assert_eq!(idle.shortfall(1e-9), Some(Shortfall::Count));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod definition;
pub(crate) mod file;
mod rate;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use pellsweep_solver::wide::with_default_rounding;
use pellsweep_workload::{NearMiss, NearMisses, RangeResult, Workload};

pub use file::Ledger;
pub use pellsweep_workload::evidence::{Audit, Evidence, Shortfall, forced_audit};

use crate::common_z;

/// A listed closeness may have been cut to four digits, or to ten places as pandas does.
const RELATIVE_TOLERANCE: f64 = 1e-3;
const ABSOLUTE_TOLERANCE: f64 = 1e-10;

/// What is untrue in a report's near misses. Honest work never has one.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Flaw(String);

/// Recomputes each listed near miss with none of the solver's code, and weighs the claim, if the
/// result makes one.
///
/// The evidence rests on the recomputed closeness, so rounding the listed one gains nothing.
pub fn evidence(result: &RangeResult) -> Result<Option<Evidence>, Flaw> {
    let weigh = |claimed| with_default_rounding(|| recompute(result, claimed));
    result.near_misses.as_ref().map(weigh).transpose()
}

fn recompute(result: &RangeResult, claimed: &NearMisses) -> Result<Evidence, Flaw> {
    let (range, tally) = (result.range, result.tally);
    let (true_closeness, expected): (fn(&_) -> _, _) = match result.workload {
        Workload::CommonZ => (common_z::closeness, common_z::expected(range, tally)),
        _ => (definition::closeness, rate::expected(range, tally)),
    };
    let (count, listed) = (claimed.count, claimed.closest.len());
    if listed as u64 != count.min(NearMisses::LISTED as u64) {
        return Err(Flaw(format!(
            "it counts {count} near misses, and lists {listed}"
        )));
    }
    let (mut seen, mut sum) = (BTreeSet::new(), 0u64);
    let (mut last_listed, mut furthest) = (0.0, 0f64);
    for miss in &claimed.closest {
        let NearMiss { b, x, k, .. } = *miss;
        let flaw = |why| {
            Flaw(format!(
                "the near miss with b = {b}, x = {x}, k = {k} {why}"
            ))
        };
        if !b.try_into().is_ok_and(|b| range.contains(b)) {
            return Err(flaw(format!("is outside the range {range}")));
        }
        let closeness =
            true_closeness(miss).map_err(|reason| flaw(format!("is false: {reason}")))?;
        let tolerance = RELATIVE_TOLERANCE * closeness + ABSOLUTE_TOLERANCE;
        if !(0.0..=tolerance).contains(&(miss.closeness - closeness).abs()) {
            let listed = miss.closeness;
            return Err(flaw(format!("has closeness {closeness:e}, not {listed:e}")));
        }
        if !seen.insert((b, x, miss.j, k)) {
            return Err(flaw("is repeated".into()));
        }
        if miss.closeness < last_listed {
            return Err(flaw("is out of order".into()));
        }
        (last_listed, furthest) = (miss.closeness, furthest.max(closeness));
        sum = sum.wrapping_add(k) % (1 << 63);
    }
    if claimed.checksum >> 63 != 0 || (listed as u64 == count && claimed.checksum != sum) {
        let message = "the checksum of its near misses is not the sum of their k modulo 2^63";
        return Err(Flaw(message.into()));
    }
    Ok(Evidence::new(count, furthest, expected))
}
