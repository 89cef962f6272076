//! What the coordinator's own arithmetic makes of a result, before the store sees it.

use pellsweep_store::{Delivery, Key};
use pellsweep_verify::{missed_finding, near_misses};
use pellsweep_workload::RangeResult;

/// Checks each claimed finding and near miss and looks for the known findings, which takes a while if there are many.
pub(crate) fn scrutinize(key: Key, result: RangeResult, seconds: f64) -> Delivery {
    let evidence = near_misses::evidence(&result).unwrap_or_else(|flaw| {
        tracing::error!(range = %result.range, %flaw, "a report has a false near miss");
        None
    });
    // One false claim condemns the report, and a family's instance can take seconds to solve again.
    let mut is_sound = true;
    let confirmed = Vec::from_iter(result.findings.iter().map(|case| {
        let is_skipped = !is_sound && result.workload.family().is_some();
        let is_confirmed = !is_skipped && result.workload.confirms(case);
        is_sound &= is_confirmed;
        is_confirmed
    }));
    let missed = missed_finding(&result).inspect(|case| {
        let case = result.workload.describe(case);
        tracing::error!(case, "a report misses a known finding");
    });
    Delivery {
        key,
        result,
        seconds,
        confirmed,
        misses_a_known_finding: missed.is_some(),
        evidence,
    }
}
