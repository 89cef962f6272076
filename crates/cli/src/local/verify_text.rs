//! What `verify` found: what it proved, what it only sampled, and what is wrong.

use std::fmt::{self, Formatter};

use pellsweep_results::describe_cases;
use pellsweep_verify::{NearMissReview, Review, WorkloadReview};
use pellsweep_workload::{Check, Range, Verdict, Workload};

use crate::output::counted;

/// How many lines on trust are named.
const NAMED: usize = 10;

pub struct Text<'a>(pub &'a Review);

/// Such as "gap method, b = 2 to 99, 3 lines".
pub fn heading(workload: &Workload, range: Range, lines: usize) -> String {
    let (noun, lines) = (workload.words().noun, counted(lines, "line"));
    format!("{workload} {noun}, {}, {lines}", workload.at(range))
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let review = self.0;
        let verdict = review.verdict();
        for found in &review.workloads {
            let (workload, tally) = (&found.total.workload, found.total.tally);
            writeln!(f, "{}", heading(workload, found.total.range, found.lines))?;
            let (count, what, checksum) =
                (tally.candidates, workload.words().counted, tally.checksum);
            writeln!(f, "  claimed    {count} {what} with checksum {checksum}")?;
            if found.given_up > 0 {
                let (values, axis) = (counted(found.given_up, "value"), workload.axis());
                writeln!(
                    f,
                    "  given up   {values} of {axis}, for which no tally is claimed or checked"
                )?;
            }
            let unchecked = found.lines - found.given_up - found.recomputed;
            if verdict.is_some() {
                passed_checks(f, found, review.seed)?;
                lines_on_trust(f, found)?;
            } else if workload.checked_by() == Check::Recount && unchecked > 0 {
                let left = counted(unchecked, "line");
                writeln!(
                    f,
                    "  unchecked  the tallies of {left}; mend the file, and check it again"
                )?;
            }
            for (label, case) in describe_cases(&found.total) {
                writeln!(f, "  {label:10} {case}")?;
            }
            writeln!(f)?;
        }
        for problem in &review.problems {
            writeln!(f, "{problem}")?;
        }
        let passed = match review.lines_on_trust() {
            0 => "the file passed every check".into(),
            lines => format!(
                "the file is taken on trust for {} with neither evidence nor a rerun",
                counted(lines, "line")
            ),
        };
        let totals = review.workloads.iter().map(|found| &found.total);
        let worst = totals.max_by_key(|total| total.verdict());
        let meaning = match verdict.zip(worst.map(|total| &total.workload)) {
            None => &counted(review.problems.len(), "problem"),
            Some((Verdict::Settled, _)) => &passed,
            Some((Verdict::Undecided, of)) => {
                &format!("{passed}, and leaves some {} open", of.axis())
            }
            Some((Verdict::Exception, of)) => of.words().exception,
        };
        write!(f, "verdict: {} ({meaning})", review.verdict_name())
    }
}

fn passed_checks(f: &mut Formatter<'_>, found: &WorkloadReview, seed: u64) -> fmt::Result {
    let WorkloadReview {
        lines,
        recomputed,
        sampled,
        ..
    } = *found;
    writeln!(
        f,
        "  proved     the lines cover that range, with no hole and no overlap"
    )?;
    if found.total.workload.checked_by() == Check::Recount {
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
        if (sampled as u64) < found.total.tally.candidates {
            writeln!(f, "  on trust   the verdicts of the other candidates")?;
        }
    } else {
        writeln!(
            f,
            "  rerun      {recomputed} of {}, by the solver, with the same tally and verdict",
            counted(lines, "line")
        )?;
    }
    if found.total.workload == Workload::PAPER {
        writeln!(
            f,
            "  sampled    {} of b, decided again by both methods (seed {seed})",
            counted(sampled, "value")
        )?;
    }
    Ok(())
}

fn lines_on_trust(f: &mut Formatter<'_>, found: &WorkloadReview) -> fmt::Result {
    if found.on_trust.is_empty() {
        return Ok(());
    }
    let workload = &found.total.workload;
    let (lack, remedy) = match workload.checked_by() {
        Check::Recount => (
            "no near misses",
            "remove such lines, and sweep again with --out",
        ),
        Check::Audit => (
            "not run again",
            "check the file with --full, which runs every line",
        ),
    };
    for (place, range) in found.on_trust.iter().take(NAMED) {
        writeln!(f, "  on trust   {place}, {}: {lack}", workload.at(range))?;
    }
    if let more @ 1.. = found.on_trust.len().saturating_sub(NAMED) {
        writeln!(f, "             and {more} more, which --json names")?;
    }
    writeln!(f, "  to do      {remedy}")
}

fn evidence(f: &mut Formatter<'_>, found: &NearMissReview) -> fmt::Result {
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
