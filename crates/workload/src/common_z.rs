//! The system with a common z: the solver's types as ours and back.

use pellsweep_solver::{
    common_z::{self, Finding, Undecided},
    wide::{self, SweepError},
};

use crate::{Cancelled, Case, Control, OpenCase, Options, Range, RangeResult, Workload};

pub(crate) fn range(from: i128, to: i128) -> Result<wide::Range, wide::RangeError> {
    common_z::range(from.max(0) as u128, to.max(0) as u128)
}

pub(crate) fn run(
    range: Range,
    options: Options,
    control: &Control,
) -> Result<RangeResult, Cancelled> {
    let values = range.of_b().expect("the range must suit the workload");
    let report = match common_z::sweep(values, options, control) {
        Ok(report) => report,
        Err(SweepError::Cancelled) => return Err(Cancelled),
        Err(error) => panic!("the range must suit the workload: {error}"),
    };
    let case = |Finding { b, a, z1, z2 }| Case {
        at: b as i128,
        others: vec![a.into(), z1, z2],
    };
    let open_case = |Undecided { b, a, reason }| {
        let (at, others) = (b as i128, Vec::from_iter(a.map(Into::into)));
        let case = Case { at, others };
        OpenCase { case, reason }
    };
    Ok(RangeResult {
        tally: report.tally,
        findings: report.findings.into_iter().map(case).collect(),
        undecided: report.undecided.into_iter().map(open_case).collect(),
        near_misses: Some(report.near_misses),
        ..RangeResult::empty(Workload::CommonZ, range)
    })
}

/// A claimed finding as the solver has it, if it has the right form.
pub(crate) fn finding(case: &Case) -> Option<Finding> {
    let [a, z1, z2] = case.others.clone().try_into().ok()?;
    let (b, a) = (case.at.try_into().ok()?, a.to_u128()?);
    Some(Finding { b, a, z1, z2 })
}
