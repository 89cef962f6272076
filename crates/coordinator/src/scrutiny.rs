//! What the coordinator's own arithmetic makes of a result, before the store sees it.

use pellsweep_store::{Delivery, Key};
use pellsweep_verify::near_misses;
use pellsweep_workload::RangeResult;

/// Checks each claimed finding and near miss, which takes a while if there are many.
pub(crate) fn scrutinize(key: Key, result: RangeResult, seconds: f64) -> Delivery {
    let evidence = near_misses::evidence(&result).unwrap_or_else(|flaw| {
        tracing::error!(range = %result.range, %flaw, "a report has a false near miss");
        None
    });
    let confirmed = Vec::from_iter(
        result
            .findings
            .iter()
            .map(|case| result.workload.confirms(case)),
    );
    Delivery {
        key,
        result,
        seconds,
        confirmed,
        evidence,
    }
}
