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
    let (title, lines) = (workload.title(), counted(lines, "line"));
    format!("{title}, {}, {lines}", workload.at(range))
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
            let unchecked =
                found.lines - found.given_up - found.recomputed - found.passed_over.len();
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
        write!(f, "verdict: {} ({meaning})", review.verdict_name())?;
        (review.statement().iter()).try_for_each(|statement| write!(f, "\n\nto cite: {statement}"))
    }
}

fn passed_checks(f: &mut Formatter<'_>, found: &WorkloadReview, seed: u64) -> fmt::Result {
    let (workload, sampled) = (&found.total.workload, found.sampled);
    writeln!(
        f,
        "  proved     the lines cover that range, with no hole and no overlap"
    )?;
    if workload.checked_by() == Check::Recount {
        recounts(f, found)?;
    }
    if *workload == Workload::CommonZ {
        writeln!(
            f,
            "  proved     every pair of Bennett's family in that range is listed"
        )?;
    }
    if let Some(near_misses) = &found.near_misses {
        evidence(f, near_misses)?;
    } else {
        let (rerun, lines) = (found.rerun, counted(found.lines, "line"));
        writeln!(
            f,
            "  rerun      {rerun} of {lines}, by the solver, with the same tally and verdict"
        )?;
    }
    let is_all_rerun = found.rerun + found.given_up == found.lines;
    let noun = workload.words().counted;
    let (cases, how) = match *workload {
        Workload::PAPER => (counted(sampled, "value") + " of b", "by both methods"),
        _ if is_all_rerun && !workload.has_near_misses() => return Ok(()),
        Workload::GAP => (counted(sampled, "candidate"), "on the reference path"),
        _ => (
            counted(sampled, noun.trim_end_matches('s')),
            "by the solver",
        ),
    };
    writeln!(f, "  sampled    {cases}, decided again {how} (seed {seed})")?;
    if workload.checked_by() == Check::Recount && (sampled as u64) < found.total.tally.candidates {
        writeln!(f, "  on trust   the verdicts of the other {noun}")?;
    }
    Ok(())
}

fn recounts(f: &mut Formatter<'_>, found: &WorkloadReview) -> fmt::Result {
    let other = if found.given_up > 0 { "other " } else { "" };
    if !found.passed_over.is_empty() {
        let (counted_lines, all) = (found.recomputed, counted(found.lines, "line"));
        writeln!(
            f,
            "  sampled    {counted_lines} of {all}, with the true tally, counted without the solver"
        )?;
        writeln!(
            f,
            "             (the rest would take too long; --full counts them all)"
        )
    } else if found.in_sums == 0 {
        writeln!(
            f,
            "  proved     every {other}line has the true tally, counted without the solver"
        )
    } else {
        writeln!(
            f,
            "  proved     the {other}lines add up to the true tally, counted without the solver"
        )?;
        writeln!(
            f,
            "             (in blocks of neighbours; --full counts each line alone)"
        )
    }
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
