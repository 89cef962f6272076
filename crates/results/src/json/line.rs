//! Format 3, which holds the results of every workload but those of the main system.

use pellsweep_workload::{Counts, Range, RangeResult, Tally, UnknownWorkload, Verdict, Workload};
use serde::{Deserialize, Serialize};

use super::{Digits, RangeJson, Signed, cases::CaseJson, list, near_misses::NearMissesJson};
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
    /// The count of any workload but a family, which has the next five keys instead.
    #[serde(skip_serializing_if = "Option::is_none")]
    candidates: Option<Digits<u64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    systems: Option<Digits<u64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    solutions: Option<Digits<u64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    skipped: Option<Digits<u64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    not_tuples: Option<Digits<u64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    expectations: Option<Vec<ExpectationJson>>,
    checksum: Digits<u64>,
    findings: Vec<CaseJson>,
    undecided: Vec<CaseJson>,
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    missing: Vec<RangeJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    near_misses: Option<NearMissesJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    part_of: Option<RangeJson>,
    #[serde(skip_deserializing)]
    format: u32,
    solver_version: String,
}

#[derive(Serialize, Deserialize)]
struct ExpectationJson {
    /// The workload names it, so it is written for people and never read.
    #[serde(skip_deserializing)]
    expect: String,
    met: Digits<u64>,
}

fn required<T>(key: &str, value: Option<T>) -> Result<T, RecordError> {
    value.ok_or_else(|| RecordError::Malformed(format!("it lacks the key `{key}`")))
}

impl Line {
    pub(crate) fn new(record: &Record, verdict: Verdict, missing: &[Range]) -> Self {
        let result = &record.result;
        let (count, counts) = (result.tally.candidates, result.counts.as_ref());
        let [findings, undecided] = CaseJson::lists(result);
        let expectations = result.expectations().map(|(it, met)| ExpectationJson {
            expect: it.text.clone(),
            met: Digits(met),
        });
        Self {
            from: Digits(result.range.from()),
            to: Digits(result.range.to()),
            workload: result.workload.to_string(),
            verdict: verdict.name().into(),
            candidates: counts.is_none().then_some(Digits(count)),
            systems: counts.map(|_| Digits(count)),
            solutions: counts.map(|it| Digits(it.solutions)),
            skipped: counts.map(|it| Digits(it.skipped)),
            not_tuples: counts.map(|it| Digits(it.not_tuples)),
            expectations: counts.map(|_| expectations.collect()),
            checksum: Digits(result.tally.checksum),
            findings,
            undecided,
            missing: list(missing),
            near_misses: result.near_misses.as_ref().map(Into::into),
            part_of: record.part_of.as_ref().map(Into::into),
            format: FORMAT,
            solver_version: record.solver_version.clone(),
        }
    }

    /// The record, not yet checked, and the verdict that the line claims.
    pub(crate) fn into_record(self) -> Result<(Record, String), RecordError> {
        let unknown = |error: UnknownWorkload| RecordError::Unknown(error.to_string());
        let workload: Workload = self.workload.parse().map_err(unknown)?;
        if Workload::RELEASED.contains(&workload) {
            let message = format!("a {workload} line has format 1 or 2, not {FORMAT}");
            return Err(RecordError::Unknown(message));
        }
        let mut result = RangeResult::empty(workload.clone(), Range::new(self.from.0, self.to.0)?);
        let count = if workload.family().is_some() {
            let expectations = required("expectations", self.expectations)?;
            result.counts = Some(Counts {
                solutions: required("solutions", self.solutions)?.0,
                skipped: required("skipped", self.skipped)?.0,
                not_tuples: required("not_tuples", self.not_tuples)?.0,
                met: expectations.iter().map(|it| it.met.0).collect(),
            });
            required("systems", self.systems)?
        } else {
            required("candidates", self.candidates)?
        };
        result.tally = Tally {
            candidates: count.0,
            checksum: self.checksum.0,
        };
        result.near_misses = self.near_misses.map(Into::into);
        for json in self.findings {
            result.findings.push(json.case(&workload)?);
        }
        for json in self.undecided {
            result.undecided.push(json.open_case(&workload)?);
        }
        let record = Record {
            result,
            solver_version: self.solver_version,
            part_of: self.part_of.map(|it| it.of(&workload)).transpose()?,
        };
        Ok((record, self.verdict))
    }
}
