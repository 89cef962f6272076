//! Formats 1 and 2, which hold the results of the main system. They stay as they are to the byte.

use pellsweep_solver::wide::{
    self, Exception, Integer, Largest, MAX_NARROW_B, Method, Report, Tally, Undecided, Verdict,
};
use pellsweep_workload::{Range, RangeError, Workload};
use serde::{Deserialize, Serialize, ser::SerializeMap};

use super::{Digits, RangeJson, in_digits, list, near_misses::NearMissesJson};
use crate::{Record, RecordError};

/// Every version reads format 1. A line with a greater b has format 2.
const LAST_B_OF_FORMAT_1: i128 = MAX_NARROW_B as i128;

/// The front of a range that may share a line. Values that every version can read are kept apart.
pub fn front_for_old_readers(workload: &Workload, range: Range) -> Range {
    let in_format_1 = range.clip(1, LAST_B_OF_FORMAT_1);
    (in_format_1.filter(|_| Workload::RELEASED.contains(workload))).unwrap_or(range)
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Line {
    from: Digits<u128>,
    to: Digits<u128>,
    method: String,
    verdict: String,
    candidates: Digits<u64>,
    checksum: Digits<u64>,
    exceptions: Vec<ExceptionJson>,
    undecided: Vec<UndecidedJson>,
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    missing: Vec<RangeJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    largest: Option<LargestJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    near_misses: Option<NearMissesJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    part_of: Option<RangeJson>,
    /// In format 1 `part_of` must stop at that format's last b, and this has the whole.
    #[serde(skip_serializing_if = "Option::is_none")]
    wide_part_of: Option<RangeJson>,
    #[serde(skip_deserializing)]
    format: u32,
    solver_version: String,
}

impl Line {
    /// `None` for a record of any other workload.
    pub(crate) fn new(record: &Record, verdict: Verdict, missing: &[Range]) -> Option<Self> {
        let report = record.result.to_report()?;
        let fits = |range: Range| range.to() <= LAST_B_OF_FORMAT_1;
        let is_format_1 = fits(record.result.range);
        let wide_part_of = record.part_of.filter(|&whole| is_format_1 && !fits(whole));
        let part_of = wide_part_of.map_or(record.part_of, |it| it.clip(1, LAST_B_OF_FORMAT_1));
        Some(Self {
            from: Digits(report.range.from()),
            to: Digits(report.range.to()),
            method: report.method.name().into(),
            verdict: verdict.name().into(),
            candidates: Digits(report.tally.candidates),
            checksum: Digits(report.tally.checksum),
            exceptions: list(&report.exceptions),
            undecided: list(&report.undecided),
            missing: list(missing),
            largest: report.largest.map(LargestJson),
            near_misses: report.near_misses.as_ref().map(Into::into),
            part_of: part_of.as_ref().map(Into::into),
            wide_part_of: wide_part_of.as_ref().map(Into::into),
            format: if is_format_1 { 1 } else { 2 },
            solver_version: record.solver_version.clone(),
        })
    }

    /// The record, not yet checked, and the verdict that the line claims.
    pub(crate) fn into_record(self) -> Result<(Record, String), RecordError> {
        let method = self.method.parse::<Method>();
        let method = method.map_err(|error| RecordError::Unknown(error.to_string()))?;
        let range = wide::Range::for_method(method, self.from.0, self.to.0);
        let report = Report {
            method,
            range: range.map_err(RangeError::OfB)?,
            tally: Tally {
                candidates: self.candidates.0,
                checksum: self.checksum.0,
            },
            exceptions: self.exceptions.into_iter().map(Into::into).collect(),
            undecided: self.undecided.into_iter().map(Into::into).collect(),
            largest: self.largest.map(|json| json.0),
            bounds: Vec::new(),
            near_misses: self.near_misses.map(Into::into),
        };
        let part_of = self.wide_part_of.or(self.part_of);
        let record = Record {
            result: report.into(),
            solver_version: self.solver_version,
            part_of: (part_of.map(|it| it.of(&Workload::Main(method)))).transpose()?,
        };
        Ok((record, self.verdict))
    }
}

pub(super) fn write_cases<M: SerializeMap>(
    map: &mut M,
    exceptions: &[Exception],
    undecided: &[Undecided],
) -> Result<(), M::Error> {
    map.serialize_entry("exceptions", &list::<_, ExceptionJson>(exceptions))?;
    map.serialize_entry("undecided", &list::<_, UndecidedJson>(undecided))
}

#[derive(Serialize, Deserialize)]
struct ExceptionJson {
    b: Digits<u128>,
    x1: Digits<Integer>,
    x2: Digits<Integer>,
    /// It follows from x1 and x2, so it is written for people and never read.
    #[serde(skip_deserializing)]
    a: Option<Digits<Integer>>,
}

impl From<&Exception> for ExceptionJson {
    fn from(exception: &Exception) -> Self {
        Self {
            b: Digits(exception.b),
            x1: Digits(exception.x1.clone()),
            x2: Digits(exception.x2.clone()),
            a: Some(Digits(exception.a())),
        }
    }
}

impl From<ExceptionJson> for Exception {
    fn from(json: ExceptionJson) -> Self {
        Self {
            b: json.b.0,
            x1: json.x1.0,
            x2: json.x2.0,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct UndecidedJson {
    b: Digits<u128>,
    x: Option<Digits<Integer>>,
    reason: String,
}

impl From<&Undecided> for UndecidedJson {
    fn from(case: &Undecided) -> Self {
        Self {
            b: Digits(case.b),
            x: case.x.clone().map(Digits),
            reason: case.reason.clone(),
        }
    }
}

impl From<UndecidedJson> for Undecided {
    fn from(json: UndecidedJson) -> Self {
        Self {
            b: json.b.0,
            x: json.x.map(|x| x.0),
            reason: json.reason,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct LargestJson(#[serde(with = "LargestKeys")] Largest);

#[derive(Serialize, Deserialize)]
#[serde(remote = "Largest")]
struct LargestKeys {
    log_epsilon: f64,
    #[serde(with = "in_digits")]
    c_m: u128,
    c_n1: u32,
    c_n2: u32,
}
