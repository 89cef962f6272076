//! What checking a file found, for programs.

use pellsweep_results::json::{self, Digits, ExceptionJson, RangeJson, UndecidedJson};
use serde::Serialize;

use crate::{Findings, MethodFindings, NearMissFindings, Problem, Trusted};

/// What `verify --json` prints.
#[derive(Serialize)]
pub struct FindingsJson<'a> {
    verdict: &'static str,
    seed: Digits<u64>,
    methods: Vec<MethodJson>,
    problems: Vec<ProblemJson<'a>>,
}

impl<'a> FindingsJson<'a> {
    /// For findings whose samples were drawn with this seed.
    pub fn new(findings: &'a Findings, seed: u64) -> Self {
        Self {
            verdict: findings.verdict_name(),
            seed: Digits(seed),
            methods: json::list(&findings.methods),
            problems: json::list(&findings.problems),
        }
    }
}

#[derive(Serialize)]
struct MethodJson {
    method: &'static str,
    #[serde(flatten)]
    range: RangeJson,
    lines: usize,
    given_up: usize,
    candidates: Digits<u64>,
    checksum: Digits<u64>,
    recomputed: usize,
    in_sums: usize,
    near_misses: Option<NearMissesJson>,
    sampled: usize,
    on_trust: Vec<TrustedJson>,
    exceptions: Vec<ExceptionJson>,
    undecided: Vec<UndecidedJson>,
}

impl From<&MethodFindings> for MethodJson {
    fn from(found: &MethodFindings) -> Self {
        Self {
            method: found.method.name(),
            range: (&found.range).into(),
            lines: found.lines,
            given_up: found.given_up,
            candidates: Digits(found.tally.candidates),
            checksum: Digits(found.tally.checksum),
            recomputed: found.recomputed,
            in_sums: found.in_sums,
            near_misses: found.near_misses.as_ref().map(Into::into),
            sampled: found.sampled,
            on_trust: json::list(&found.on_trust),
            exceptions: json::list(&found.exceptions),
            undecided: json::list(&found.undecided),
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

impl From<&Trusted> for TrustedJson {
    fn from(trusted: &Trusted) -> Self {
        Self {
            line: trusted.place.line,
            file: trusted.place.file.as_deref().map(Into::into),
            range: (&trusted.range).into(),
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

impl From<&NearMissFindings> for NearMissesJson {
    fn from(found: &NearMissFindings) -> Self {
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
