//! What `verify` found: what it proved, what it only sampled, and what is wrong.

use std::fmt::{self, Formatter};

use pellsweep_results::{describe_exception, describe_undecided};
use pellsweep_solver::wide::{Method, Verdict};
use pellsweep_verify::{Findings, MethodFindings, NearMissFindings};

use crate::output::counted;

/// How many lines on trust are named.
const NAMED: usize = 10;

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
            if found.given_up > 0 {
                let values = counted(found.given_up, "value");
                writeln!(
                    f,
                    "  given up   {values} of b, for which no tally is claimed or checked"
                )?;
            }
            let unchecked = found.lines - found.given_up - found.recomputed;
            if verdict.is_some() {
                passed_checks(f, found, self.seed)?;
                lines_on_trust(f, found)?;
            } else if found.method == Method::Gap && unchecked > 0 {
                let left = counted(unchecked, "line");
                writeln!(
                    f,
                    "  unchecked  the tallies of {left}; mend the file, and check it again"
                )?;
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
        let passed = match self.findings.lines_on_trust() {
            0 => "the file passed every check".into(),
            lines => format!(
                "the file is taken on trust for {} with neither evidence nor a rerun",
                counted(lines, "line")
            ),
        };
        let meaning = match verdict {
            None => &counted(self.findings.problems.len(), "problem"),
            Some(Verdict::Settled) => &passed,
            Some(Verdict::Undecided) => &format!("{passed}, and leaves some b open"),
            Some(Verdict::Exception) => "two solutions exist, confirmed in exact arithmetic",
        };
        write!(f, "verdict: {} ({meaning})", self.findings.verdict_name())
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
        let other = if found.given_up > 0 { "other " } else { "" };
        if found.in_sums == 0 {
            writeln!(
                f,
                "  proved     every {other}line has the true tally, counted without the solver"
            )?;
        } else {
            writeln!(
                f,
                "  proved     the {other}lines add up to the true tally, counted without the solver"
            )?;
            writeln!(
                f,
                "             (in blocks of neighbours; --full counts each line alone)"
            )?;
        }
        if let Some(near_misses) = &found.near_misses {
            evidence(f, near_misses)?;
        }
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
    }
    Ok(())
}

fn lines_on_trust(f: &mut Formatter<'_>, found: &MethodFindings) -> fmt::Result {
    if found.on_trust.is_empty() {
        return Ok(());
    }
    let (lack, remedy) = match found.method {
        Method::Gap => (
            "no near misses",
            "remove such lines, and sweep again with --out",
        ),
        Method::Paper => (
            "not run again",
            "check the file with --full, which runs every line",
        ),
    };
    for line in found.on_trust.iter().take(NAMED) {
        writeln!(f, "  on trust   {}, b = {}: {lack}", line.place, line.range)?;
    }
    if let more @ 1.. = found.on_trust.len().saturating_sub(NAMED) {
        writeln!(f, "             and {more} more, which --json names")?;
    }
    writeln!(f, "  to do      {remedy}")
}

fn evidence(f: &mut Formatter<'_>, found: &NearMissFindings) -> fmt::Result {
    if found.lines > 0 {
        let evidence = found.evidence;
        writeln!(
            f,
            "  evidence   near misses: {} found, {:.1} expected; {} listed, and recomputed",
            evidence.count, evidence.expected, evidence.listed
        )?;
    }
    for range in &found.no_evidence {
        writeln!(
            f,
            "  no evidence for b = {range}: the version that swept it kept no near misses"
        )?;
    }
    Ok(())
}
