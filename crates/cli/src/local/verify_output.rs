//! What `verify` found: what it proved, what it only sampled, and what is wrong.

use std::fmt::{self, Formatter};

use pellsweep_results::{
    describe_exception, describe_undecided,
    json::{self, Digits, ExceptionJson, RangeJson, UndecidedJson},
};
use pellsweep_solver::{Method, Verdict};
use pellsweep_verify::{Findings, MethodFindings, Problem};
use serde::Serialize;

use crate::output::counted;

const REJECTED: &str = "rejected";

pub struct Text<'a> {
    pub findings: &'a Findings,
    pub seed: u64,
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let verdict = self.findings.verdict();
        for found in &self.findings.methods {
            let lines = counted(found.lines, "line");
            writeln!(f, "{} method, b = {}, {lines}", found.method, found.range)?;
            writeln!(
                f,
                "  claimed    {} candidates with checksum {}",
                found.tally.candidates, found.tally.checksum
            )?;
            if verdict.is_some() {
                passed_checks(f, found, self.seed)?;
            }
            for case in &found.undecided {
                writeln!(f, "  undecided  {}", describe_undecided(case))?;
            }
            for exception in &found.exceptions {
                writeln!(f, "  EXCEPTION  {}", describe_exception(exception))?;
            }
            writeln!(f)?;
        }
        for problem in &self.findings.problems {
            writeln!(f, "{problem}")?;
        }
        let meaning = match verdict {
            None => &counted(self.findings.problems.len(), "problem"),
            Some(Verdict::Settled) => "the file passed every check",
            Some(Verdict::Undecided) => "the file passed every check, and leaves some b open",
            Some(Verdict::Exception) => "two solutions exist, confirmed in exact arithmetic",
        };
        write!(
            f,
            "verdict: {} ({meaning})",
            verdict.map_or(REJECTED, Verdict::name)
        )
    }
}

fn passed_checks(f: &mut Formatter<'_>, found: &MethodFindings, seed: u64) -> fmt::Result {
    let MethodFindings {
        lines,
        recomputed,
        sampled,
        ..
    } = *found;
    writeln!(
        f,
        "  proved     the lines cover that range, with no hole and no overlap"
    )?;
    if found.method == Method::Gap {
        writeln!(
            f,
            "  proved     every line has the true tally, counted without the solver"
        )?;
        writeln!(
            f,
            "  sampled    {}, decided again on the reference path (seed {seed})",
            counted(sampled, "candidate")
        )?;
        if (sampled as u64) < found.tally.candidates {
            writeln!(f, "  on trust   the verdicts of the other candidates")?;
        }
    } else {
        writeln!(
            f,
            "  rerun      {recomputed} of {}, by the solver, with the same tally and verdict",
            counted(lines, "line")
        )?;
        writeln!(
            f,
            "  sampled    {} of b, decided again by both methods (seed {seed})",
            counted(sampled, "value")
        )?;
        if recomputed < lines {
            writeln!(
                f,
                "  on trust   the tallies and verdicts of the other lines; --full runs them all"
            )?;
        }
    }
    Ok(())
}

#[derive(Serialize)]
pub struct Json<'a> {
    verdict: &'static str,
    seed: Digits<u64>,
    methods: Vec<MethodJson>,
    problems: Vec<ProblemJson<'a>>,
}

impl<'a> Json<'a> {
    pub fn new(findings: &'a Findings, seed: u64) -> Self {
        Self {
            verdict: findings.verdict().map_or(REJECTED, Verdict::name),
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
    candidates: Digits<u64>,
    checksum: Digits<u64>,
    recomputed: usize,
    sampled: usize,
    exceptions: Vec<ExceptionJson>,
    undecided: Vec<UndecidedJson>,
}

impl From<&MethodFindings> for MethodJson {
    fn from(found: &MethodFindings) -> Self {
        Self {
            method: found.method.name(),
            range: (&found.range).into(),
            lines: found.lines,
            candidates: Digits(found.tally.candidates),
            checksum: Digits(found.tally.checksum),
            recomputed: found.recomputed,
            sampled: found.sampled,
            exceptions: json::list(&found.exceptions),
            undecided: json::list(&found.undecided),
        }
    }
}

#[derive(Serialize)]
struct ProblemJson<'a> {
    kind: &'static str,
    lines: &'a [u64],
    #[serde(flatten)]
    range: Option<RangeJson>,
    message: &'a str,
}

impl<'a> From<&'a Problem> for ProblemJson<'a> {
    fn from(problem: &'a Problem) -> Self {
        Self {
            kind: problem.fault.name(),
            lines: &problem.lines,
            range: problem.range.as_ref().map(Into::into),
            message: &problem.message,
        }
    }
}
