//! The findings that a sweep must make, since a formula gives them.

use pellsweep_workload::{Case, RangeResult, Workload};

use crate::common_z::bennett_pairs;

/// The first of them that a result rules out. For a common z they are the pairs of Bennett's family.
pub fn missed_finding(result: &RangeResult) -> Option<Case> {
    let pairs = match result.workload {
        Workload::CommonZ => bennett_pairs(result.range),
        _ => &[],
    };
    let mut cases = pairs.iter().map(|pair| Case {
        at: pair.b.into(),
        others: vec![pair.a.into(), pair.z1.into(), pair.z2.into()],
    });
    cases.find(|case| result.rules_out(case))
}
