//! A summary for people: a screenful, with a label at the start of each line.

use std::fmt::{self, Formatter};

use pellsweep_input::printable;
use pellsweep_workload::{
    Counts, Form, Largest, MOST_FINDINGS, NearMisses, OpenCase, Parametric, RangeResult, Verdict,
    Workload,
};

use crate::Summary;

/// How many cases of one kind are shown. The main system should have none, and shows all.
const SHOWN: usize = 10;

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let total = self.total();
        let (workload, words) = (&total.workload, total.workload.words());
        writeln!(f, "{:11} {}", workload.axis(), total.range)?;
        writeln!(f, "{:11} {workload}", words.noun)?;
        writeln!(f, "{:11} {}", words.counted, total.tally.candidates)?;
        if let Some(counts) = &total.counts {
            write_counts(f, total, counts)?;
        }
        writeln!(f, "checksum    {}", total.tally.checksum)?;
        if workload.has_near_misses() {
            write_near_misses(f, self)?;
        }
        if let Some(most) = total.largest {
            writeln!(f, "largest     {}", describe_largest(most))?;
        }
        for hole in self.missing() {
            writeln!(f, "not swept   {hole}")?;
        }
        for (label, case) in describe_cases(total) {
            writeln!(f, "{label:11} {case}")?;
        }
        if let Some(family) = workload.family() {
            write_advice(f, self, family)?;
        }
        let meaning = match self.verdict() {
            Verdict::Settled if workload.family().is_some() && total.tally.candidates == 0 => {
                "there is no system to solve in this range; is it as you meant it?"
            }
            Verdict::Settled => &words.settled,
            Verdict::Undecided => &format!(
                "nothing is proved for the {} listed above; the others are settled",
                workload.axis()
            ),
            Verdict::Exception => words.exception,
        };
        write!(f, "verdict     {}: {meaning}", self.verdict())
    }
}

fn write_counts(f: &mut Formatter<'_>, total: &RangeResult, counts: &Counts) -> fmt::Result {
    if let skipped @ 1.. = counts.skipped {
        let why = "elements are not distinct positive integers";
        writeln!(f, "skipped     {skipped}, whose {why}")?;
    }
    if let lacking @ 1.. = counts.not_tuples {
        let what = "of the systems come from elements that lack the property D(n)";
        writeln!(f, "not tuples  {lacking} {what}")?;
    }
    writeln!(f, "solutions   {}", counts.solutions)?;
    for (expected, met) in total.expectations() {
        let text = &expected.text;
        match met {
            0 if !expected.is_typed => {}
            0 => writeln!(f, "expected    {text}: never met; is it as you meant it?")?,
            1 => writeln!(f, "expected    {text}: met once")?,
            _ => writeln!(f, "expected    {text}: met {met} times")?,
        }
    }
    Ok(())
}

fn write_near_misses(f: &mut Formatter<'_>, summary: &Summary) -> fmt::Result {
    let NearMisses {
        count,
        checksum,
        closest,
    } = &summary.near_misses;
    if summary.no_evidence != [summary.total().range] {
        writeln!(f, "near misses {count}, with checksum {checksum}")?;
    }
    if let Some(miss) = closest.first() {
        let (b, x, closeness) = (miss.b, miss.x, miss.closeness);
        writeln!(f, "closest     b = {b}, x = {x}, closeness {closeness:.4e}")?;
    }
    for range in &summary.no_evidence {
        writeln!(
            f,
            "no evidence {range} was swept by a version that kept no near misses"
        )?;
    }
    Ok(())
}

fn write_advice(f: &mut Formatter<'_>, summary: &Summary, family: &Parametric) -> fmt::Result {
    let total = summary.total();
    let open = total.undecided.iter().map(|open| &open.case);
    let listed = total.findings.iter().chain(open).take(SHOWN);
    let command = (listed.map(|case| case.instance()))
        .chain(family.example(total.range.from(), total.range.to()))
        .find_map(|instance| family.command(&instance));
    if let Some(command) = command {
        writeln!(f, "to rerun    {command}")?;
    }
    if summary.has_overflowed {
        let remedy = match family.form() {
            Form::Triples { .. } => "sweep shorter ranges, each into a file of its own",
            _ if total.findings.len() < total.undecided.len() => "see why they are undecided",
            _ => "name the solutions that you expect with --expect",
        };
        let what = "findings and undecided instances";
        writeln!(f, "stopped     past {MOST_FINDINGS} {what}; {remedy}")?;
    }
    Ok(())
}

/// The largest bounds in words, on one line.
pub fn describe_largest(most: Largest) -> String {
    format!(
        "log ε = {:.4}, c_m = {}, c_n1 = {}, c_n2 = {}",
        most.log_epsilon, most.c_m, most.c_n1, most.c_n2
    )
}

/// The open cases, the known findings and the exceptions: for each a label, and one line.
pub fn describe_cases(result: &RangeResult) -> Vec<(&'static str, String)> {
    let workload = &result.workload;
    let most = match workload {
        Workload::Main(_) => usize::MAX,
        _ => SHOWN,
    };
    let mut lines = Vec::new();
    let mut add = |label, count: usize, describe: &dyn Fn(usize) -> String| {
        lines.extend((0..count.min(most)).map(|place| (label, describe(place))));
        if count > most {
            let more = count - most;
            lines.push((label, format!("and {more} more, which --json lists")));
        }
    };
    let open = &result.undecided;
    add("undecided", open.len(), &|place| {
        describe_open(workload, &open[place])
    });
    let (known, exceptions): (Vec<_>, _) =
        result.findings.iter().partition(|it| workload.knows(it));
    for (label, cases) in [("known", known), ("EXCEPTION", exceptions)] {
        add(label, cases.len(), &|place| workload.explain(cases[place]));
    }
    lines
}

/// An open case in words, on one line.
pub fn describe_open(workload: &Workload, OpenCase { case, reason }: &OpenCase) -> String {
    format!("{}: {}", workload.describe(case), printable(reason))
}
