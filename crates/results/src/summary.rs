//! The answer for a whole sweep, added up from its ranges.

use std::{collections::BTreeSet, fmt};

use pellsweep_input::printable;
use pellsweep_workload::{
    Check, Largest, NearMisses, OpenCase, Range, RangeResult, Verdict, Workload,
};

use crate::{Record, coverage};

/// What a sweep proved. `Display` writes it for people, and [`to_json`](Self::to_json) for programs.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    total: Record,
    missing: Vec<Range>,
    /// Those of the records that have any. The total has them only if every record does.
    near_misses: NearMisses,
    /// The ranges that were swept with none kept.
    no_evidence: Vec<Range>,
}

impl Summary {
    /// Adds up the records of this workload that touch the range. They must not overlap.
    ///
    /// A tally cannot be split, so a record that sticks out widens the range. A value that no record
    /// covers, or a finding that exact arithmetic does not confirm, is undecided.
    pub fn new<'a>(
        workload: &Workload,
        range: Range,
        records: impl IntoIterator<Item = &'a Record>,
    ) -> Self {
        let mut total = RangeResult::empty(workload.clone(), range);
        total.near_misses = (workload.checked_by() == Check::Recount).then(NearMisses::default);
        let (mut versions, mut covered) = (BTreeSet::new(), Vec::new());
        let (mut near_misses, mut no_evidence) = (NearMisses::default(), Vec::new());
        for record in records {
            let result = &record.result;
            if result.workload != *workload || result.range.intersection(range).is_none() {
                continue;
            }
            total += result;
            versions.insert(record.solver_version.as_str());
            covered.push(result.range);
            match &result.near_misses {
                Some(found) => near_misses += found,
                None if result.is_given_up() => {}
                None => no_evidence.push(result.range),
            }
        }
        for mut case in total.findings.extract_if(.., |it| !workload.confirms(it)) {
            // The last parameter is the one that would make it a finding.
            case.others.pop();
            let reason =
                "an exception was claimed, and exact arithmetic does not confirm it".into();
            total.undecided.push(OpenCase { case, reason });
        }
        total.findings.sort();
        total.undecided.sort();
        Self {
            total: Record {
                result: total,
                solver_version: Vec::from_iter(versions).join(", "),
                part_of: None,
            },
            missing: coverage::holes(range, covered),
            near_misses,
            no_evidence: coverage::union(no_evidence),
        }
    }

    /// `Settled` only if every value was swept, with no exception and no open case.
    pub fn verdict(&self) -> Verdict {
        let covered = if self.missing.is_empty() {
            Verdict::Settled
        } else {
            Verdict::Undecided
        };
        self.total().verdict().max(covered)
    }

    /// The records added up, as one line would give them.
    pub fn total(&self) -> &RangeResult {
        &self.total.result
    }

    /// The parts of the range that no record covers.
    pub fn missing(&self) -> &[Range] {
        &self.missing
    }

    /// One line of JSON. If every value was swept, it is also a valid results file.
    pub fn to_json(&self) -> String {
        self.total.to_json(self.verdict(), &self.missing)
    }

    fn write_near_misses(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let NearMisses {
            count,
            checksum,
            closest,
        } = &self.near_misses;
        if self.no_evidence != [self.total().range] {
            writeln!(f, "near misses {count}, with checksum {checksum}")?;
        }
        if let Some(miss) = closest.first() {
            let (b, x, closeness) = (miss.b, miss.x, miss.closeness);
            writeln!(f, "closest     b = {b}, x = {x}, closeness {closeness:.4e}")?;
        }
        for range in &self.no_evidence {
            writeln!(
                f,
                "no evidence {range} was swept by a version that kept no near misses"
            )?;
        }
        Ok(())
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let total = self.total();
        let (workload, words) = (&total.workload, total.workload.words());
        writeln!(f, "{:11} {}", workload.axis(), total.range)?;
        writeln!(f, "{:11} {workload}", words.noun)?;
        writeln!(f, "{:11} {}", words.counted, total.tally.candidates)?;
        writeln!(f, "checksum    {}", total.tally.checksum)?;
        if workload.checked_by() == Check::Recount {
            self.write_near_misses(f)?;
        }
        if let Some(most) = total.largest {
            writeln!(f, "largest     {}", describe_largest(most))?;
        }
        for hole in &self.missing {
            writeln!(f, "not swept   {hole}")?;
        }
        for (label, case) in describe_cases(total) {
            writeln!(f, "{label:11} {case}")?;
        }
        let meaning = match self.verdict() {
            Verdict::Settled => words.settled,
            Verdict::Undecided => &format!(
                "nothing is proved for the {} listed above; the others are settled",
                workload.axis()
            ),
            Verdict::Exception => words.exception,
        };
        write!(f, "verdict     {}: {meaning}", self.verdict())
    }
}

/// The largest bounds in words, on one line.
pub fn describe_largest(most: Largest) -> String {
    format!(
        "log ε = {:.4}, c_m = {}, c_n1 = {}, c_n2 = {}",
        most.log_epsilon, most.c_m, most.c_n1, most.c_n2
    )
}

/// Each open case and then each finding: a label, and one line.
pub fn describe_cases(result: &RangeResult) -> impl Iterator<Item = (&str, String)> {
    let workload = &result.workload;
    let open = (result.undecided.iter()).map(|open| ("undecided", describe_open(workload, open)));
    open.chain(result.findings.iter().map(|case| {
        let label = if workload.knows(case) {
            "known"
        } else {
            "EXCEPTION"
        };
        (label, workload.describe(case))
    }))
}

/// An open case in words, on one line.
pub fn describe_open(workload: &Workload, OpenCase { case, reason }: &OpenCase) -> String {
    format!("{}: {}", workload.describe(case), printable(reason))
}
