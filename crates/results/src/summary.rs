//! The answer for a whole sweep, added up from its ranges.

use std::collections::BTreeSet;

use pellsweep_workload::{Case, NearMisses, OpenCase, Range, RangeResult, Verdict, Workload};

use crate::{Record, coverage};

/// What a sweep proved. `Display` writes it for people, and [`to_json`](Self::to_json) for programs.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    total: Record,
    missing: Vec<Range>,
    /// Those of the records that have any. The total has them only if every record does.
    pub(crate) near_misses: NearMisses,
    /// The ranges that were swept with none kept.
    pub(crate) no_evidence: Vec<Range>,
    /// Whether the sweep stopped at its limit on findings.
    pub(crate) has_overflowed: bool,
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
        total.near_misses = workload.has_near_misses().then(NearMisses::default);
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
        confirm_and_sort(&mut total);
        Self {
            total: Record {
                result: total,
                solver_version: Vec::from_iter(versions).join(", "),
                part_of: None,
            },
            missing: coverage::holes(range, covered),
            near_misses,
            no_evidence: coverage::union(no_evidence),
            has_overflowed: false,
        }
    }

    /// Marks it as stopped at the limit on findings, and adds those that no record holds.
    pub fn overflowed(mut self, findings: Vec<Case>, undecided: Vec<OpenCase>) -> Self {
        let is_new = |case: &Case| self.missing.iter().any(|hole| hole.contains(case.at));
        let total = &mut self.total.result;
        total.findings.extend(findings.into_iter().filter(is_new));
        (total.undecided).extend(undecided.into_iter().filter(|open| is_new(&open.case)));
        confirm_and_sort(total);
        self.has_overflowed = true;
        self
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
}

fn confirm_and_sort(total: &mut RangeResult) {
    let workload = &total.workload;
    for mut case in total.findings.extract_if(.., |it| !workload.confirms(it)) {
        if workload.family().is_none() {
            // The last parameter is the one that would make it a finding.
            case.others.pop();
        }
        let reason = "an exception was claimed, and exact arithmetic does not confirm it".into();
        total.undecided.push(OpenCase { case, reason });
    }
    total.findings.sort();
    total.undecided.sort();
}
