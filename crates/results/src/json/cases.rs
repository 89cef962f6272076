//! A finding or an open case in format 3.

use std::collections::BTreeMap;

use pellsweep_workload::{Case, Integer, OpenCase, RangeResult, Workload};
use serde::{Deserialize, Serialize};

use super::{Digits, Signed};
use crate::RecordError;

/// `{"parameters", "known"}` for a finding, and `{"parameters", "reason"}` for an open case.
#[derive(Serialize, Deserialize)]
pub(super) struct CaseJson {
    parameters: BTreeMap<String, Signed<Integer>>,
    /// The two solutions for a common z. They stand beside the parameters that name the system.
    #[serde(skip_serializing_if = "Option::is_none")]
    z1: Option<Signed<Integer>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    z2: Option<Signed<Integer>>,
    /// The workload decides it, so it is written for people and never read.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    known: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

impl CaseJson {
    fn new(workload: &Workload, case: &Case, reason: Option<&String>) -> Self {
        let named = workload.parameters(case).into_iter();
        let mut parameters =
            BTreeMap::from_iter(named.map(|(name, value)| (name.to_owned(), Digits(value))));
        let [z1, z2] = match workload {
            Workload::CommonZ => ["z1", "z2"].map(|name| parameters.remove(name)),
            _ => [None, None],
        };
        Self {
            parameters,
            z1,
            z2,
            known: reason.is_none().then(|| workload.knows(case)),
            reason: reason.cloned(),
        }
    }

    /// The findings of a result, and its open cases.
    pub(super) fn lists(result: &RangeResult) -> [Vec<Self>; 2] {
        let json = |case, reason| Self::new(&result.workload, case, reason);
        let open = result.undecided.iter();
        [
            Vec::from_iter(result.findings.iter().map(|case| json(case, None))),
            Vec::from_iter(open.map(|it| json(&it.case, Some(&it.reason)))),
        ]
    }

    pub(super) fn case(&self, workload: &Workload) -> Result<Case, RecordError> {
        let beside = |name: &str| match name {
            "z1" => self.z1.as_ref(),
            "z2" => self.z2.as_ref(),
            _ => None,
        };
        let case =
            workload.case(|name| Some(self.parameters.get(name).or(beside(name))?.0.clone()));
        case.ok_or_else(|| {
            RecordError::Malformed(format!("a case has no {} within bounds", workload.axis()))
        })
    }

    pub(super) fn open_case(self, workload: &Workload) -> Result<OpenCase, RecordError> {
        let (case, reason) = (self.case(workload)?, self.reason.unwrap_or_default());
        Ok(OpenCase { case, reason })
    }
}
