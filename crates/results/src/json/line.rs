//! Format 3, which holds the results of every workload but those of the main system.

use std::collections::BTreeMap;

use pellsweep_workload::{
    Case, Integer, OpenCase, Range, RangeResult, Tally, UnknownWorkload, Verdict, Workload,
};
use serde::{Deserialize, Serialize};

use super::{Digits, RangeJson, Signed, list};
use crate::{Record, RecordError};

/// The newest format. It rises when a key or a tally changes its meaning. A new key does not raise
/// it: readers pass over keys that they do not know.
pub(crate) const FORMAT: u32 = 3;

#[derive(Serialize, Deserialize)]
pub(crate) struct Line {
    from: Signed<i128>,
    to: Signed<i128>,
    workload: String,
    verdict: String,
    count: Digits<u64>,
    checksum: Digits<u64>,
    findings: Vec<CaseJson>,
    undecided: Vec<CaseJson>,
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    missing: Vec<RangeJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    part_of: Option<RangeJson>,
    #[serde(skip_deserializing)]
    format: u32,
    solver_version: String,
}

impl Line {
    pub(crate) fn new(record: &Record, verdict: Verdict, missing: &[Range]) -> Self {
        let result = &record.result;
        let [findings, undecided] = CaseJson::lists(result);
        Self {
            from: Digits(result.range.from()),
            to: Digits(result.range.to()),
            workload: result.workload.to_string(),
            verdict: verdict.name().into(),
            count: Digits(result.tally.candidates),
            checksum: Digits(result.tally.checksum),
            findings,
            undecided,
            missing: list(missing),
            part_of: record.part_of.as_ref().map(Into::into),
            format: FORMAT,
            solver_version: record.solver_version.clone(),
        }
    }

    /// The record, not yet checked, and the verdict that the line claims.
    pub(crate) fn into_record(self) -> Result<(Record, String), RecordError> {
        let unknown = |error: UnknownWorkload| RecordError::Unknown(error.to_string());
        let workload = self.workload.parse().map_err(unknown)?;
        if Workload::RELEASED.contains(&workload) {
            let message = format!("a {workload} line has format 1 or 2, not {FORMAT}");
            return Err(RecordError::Unknown(message));
        }
        let mut result = RangeResult::empty(workload.clone(), Range::new(self.from.0, self.to.0)?);
        result.tally = Tally {
            candidates: self.count.0,
            checksum: self.checksum.0,
        };
        for json in self.findings {
            result.findings.push(json.case(&workload)?);
        }
        for json in self.undecided {
            let (case, reason) = (json.case(&workload)?, json.reason.unwrap_or_default());
            result.undecided.push(OpenCase { case, reason });
        }
        let record = Record {
            result,
            solver_version: self.solver_version,
            part_of: self.part_of.map(|it| it.of(&workload)).transpose()?,
        };
        Ok((record, self.verdict))
    }
}

/// `{"parameters", "known"}` for a finding, and `{"parameters", "reason"}` for an open case.
#[derive(Serialize, Deserialize)]
pub(super) struct CaseJson {
    parameters: BTreeMap<String, Signed<Integer>>,
    /// The workload decides it, so it is written for people and never read.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    known: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

impl CaseJson {
    /// The findings of a result, and its open cases.
    pub(super) fn lists(result: &RangeResult) -> [Vec<Self>; 2] {
        let workload = &result.workload;
        let json = |case, reason: Option<&String>| Self {
            parameters: (workload.parameters(case).into_iter())
                .map(|(name, value)| (name.into(), Digits(value)))
                .collect(),
            known: reason.is_none().then(|| workload.knows(case)),
            reason: reason.cloned(),
        };
        let open = result.undecided.iter();
        [
            Vec::from_iter(result.findings.iter().map(|case| json(case, None))),
            Vec::from_iter(open.map(|it| json(&it.case, Some(&it.reason)))),
        ]
    }

    fn case(&self, workload: &Workload) -> Result<Case, RecordError> {
        let case = workload.case(|name| Some(self.parameters.get(name)?.0.clone()));
        case.ok_or_else(|| {
            RecordError::Malformed(format!("a case has no {} within bounds", workload.axis()))
        })
    }
}
