//! What checking a file found, for programs.

use pellsweep_results::Place;
use pellsweep_results::json::{self, CaseJson, Digits, ExceptionJson, RangeJson, UndecidedJson};
use pellsweep_workload::Range;
use serde::Serialize;

use crate::{NearMissReview, Problem, Review, WorkloadReview};

/// What `verify --json` prints.
#[derive(Serialize)]
pub struct ReviewJson<'a> {
    verdict: &'static str,
    seed: Digits<u64>,
    methods: Vec<WorkloadJson>,
    problems: Vec<ProblemJson<'a>>,
}

impl<'a> ReviewJson<'a> {
    /// For a review whose samples were drawn with this seed.
    pub fn new(review: &'a Review, seed: u64) -> Self {
        Self {
            verdict: review.verdict_name(),
            seed: Digits(seed),
            methods: json::list(&review.workloads),
            problems: json::list(&review.problems),
        }
    }
}

#[derive(Serialize)]
struct WorkloadJson {
    #[serde(flatten)]
    name: NameJson,
    #[serde(flatten)]
    range: RangeJson,
    lines: usize,
    given_up: usize,
    #[serde(flatten)]
    count: CountJson,
    checksum: Digits<u64>,
    recomputed: usize,
    in_sums: usize,
    near_misses: Option<NearMissesJson>,
    sampled: usize,
    on_trust: Vec<TrustedJson>,
    #[serde(flatten)]
    cases: CasesJson,
}

/// Here and in the next two, the keys are those of the workload's lines.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum NameJson {
    Method(String),
    Workload(String),
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum CountJson {
    Candidates(Digits<u64>),
    Count(Digits<u64>),
}

#[derive(Serialize)]
#[serde(untagged)]
enum CasesJson {
    Main {
        exceptions: Vec<ExceptionJson>,
        undecided: Vec<UndecidedJson>,
    },
    Other {
        findings: Vec<CaseJson>,
        undecided: Vec<CaseJson>,
    },
}

impl From<&WorkloadReview> for WorkloadJson {
    fn from(found: &WorkloadReview) -> Self {
        let total = &found.total;
        let (name, count) = (total.workload.to_string(), Digits(total.tally.candidates));
        let (name, count, cases) = if let Some(report) = total.to_report() {
            let (exceptions, undecided) = (
                json::list(&report.exceptions),
                json::list(&report.undecided),
            );
            (
                NameJson::Method(name),
                CountJson::Candidates(count),
                CasesJson::Main {
                    exceptions,
                    undecided,
                },
            )
        } else {
            let [findings, undecided] = CaseJson::lists(total);
            (
                NameJson::Workload(name),
                CountJson::Count(count),
                CasesJson::Other {
                    findings,
                    undecided,
                },
            )
        };
        Self {
            name,
            range: (&total.range).into(),
            lines: found.lines,
            given_up: found.given_up,
            count,
            checksum: Digits(total.tally.checksum),
            recomputed: found.recomputed,
            in_sums: found.in_sums,
            near_misses: found.near_misses.as_ref().map(Into::into),
            sampled: found.sampled,
            on_trust: json::list(&found.on_trust),
            cases,
        }
    }
}

#[derive(Serialize)]
struct TrustedJson {
    line: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    #[serde(flatten)]
    range: RangeJson,
}

impl From<&(Place, Range)> for TrustedJson {
    fn from((place, range): &(Place, Range)) -> Self {
        Self {
            line: place.line,
            file: place.file.as_deref().map(Into::into),
            range: range.into(),
        }
    }
}

#[derive(Serialize)]
struct NearMissesJson {
    count: Digits<u64>,
    expected: f64,
    listed: u64,
    listed_expected: f64,
    no_evidence: Vec<RangeJson>,
}

impl From<&NearMissReview> for NearMissesJson {
    fn from(found: &NearMissReview) -> Self {
        Self {
            count: Digits(found.evidence.count),
            expected: found.evidence.expected,
            listed: found.evidence.listed,
            listed_expected: found.evidence.listed_expected,
            no_evidence: json::list(&found.no_evidence),
        }
    }
}

#[derive(Serialize)]
struct ProblemJson<'a> {
    kind: &'static str,
    lines: Vec<u64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    files: Vec<&'a str>,
    #[serde(flatten)]
    range: Option<RangeJson>,
    message: &'a str,
}

impl<'a> From<&'a Problem> for ProblemJson<'a> {
    fn from(problem: &'a Problem) -> Self {
        Self {
            kind: problem.fault.name(),
            lines: problem.places.iter().map(|place| place.line).collect(),
            files: problem
                .places
                .iter()
                .filter_map(|place| place.file.as_deref())
                .collect(),
            range: problem.range.as_ref().map(Into::into),
            message: &problem.message,
        }
    }
}
