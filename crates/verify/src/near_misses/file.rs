//! The near misses of a whole results file, or of a sweep that is writing one.

use pellsweep_results::{Entry, Place, coverage};
use pellsweep_workload::{Cancelled, Control, Range, RangeResult};

use super::{Evidence, Flaw, Shortfall, evidence};
use crate::{Fault, NearMissReview, Problem, claims::Claims, job::Job, missed_finding};

/// The chance that an honest file is rejected, however many lines it has, is below this.
const LEVEL: f64 = 1e-9;

/// The near misses of some lines, each recomputed, and the known findings that they lack. It is the
/// one test of those that `verify`, `merge` and a sweep on one machine make.
#[derive(Clone, Debug, Default)]
pub struct Ledger {
    /// The lines that have near misses, and no false one.
    lines: Vec<Line>,
    faults: Vec<Problem>,
}

#[derive(Clone, Debug)]
struct Line {
    place: Option<Place>,
    range: Range,
    evidence: Evidence,
}

impl Ledger {
    /// For these lines. Blocks, and runs its own threads; 0 means every core.
    pub fn of(entries: &[&Entry], threads: usize, control: &Control) -> Result<Self, Cancelled> {
        Self::watched(entries, &Job::new(threads, control, |_| {}))
    }

    fn watched(entries: &[&Entry], job: &Job) -> Result<Self, Cancelled> {
        let mut checked = job.find(entries, |&entry| {
            Some((entry, evidence(&entry.record.result)))
        })?;
        // Sums of doubles depend on their order.
        checked.sort_by_key(|(entry, _)| (entry.range(), entry.line));
        let mut ledger = Self::default();
        for (entry, outcome) in checked {
            ledger.enter(Some(entry.place()), &entry.record.result, outcome);
        }
        Ok(ledger)
    }

    /// Adds a result that stands in no file yet.
    pub fn add(&mut self, result: &RangeResult) {
        self.enter(None, result, evidence(result));
    }

    fn enter(
        &mut self,
        place: Option<Place>,
        result: &RangeResult,
        outcome: Result<Option<Evidence>, Flaw>,
    ) {
        let range = result.range;
        if let Some(case) = missed_finding(result) {
            let message = format!(
                "it misses a known finding: {}",
                result.workload.describe(&case)
            );
            (self.faults).push(Fault::MissedFinding.at(place.clone(), Some(range), message));
        }
        match outcome {
            Ok(None) => {}
            Ok(Some(evidence)) => self.lines.push(Line {
                place,
                range,
                evidence,
            }),
            Err(flaw) => {
                let problem = Fault::FalseNearMiss.at(place, Some(range), flaw.to_string());
                self.faults.push(problem);
            }
        }
    }

    /// Each false near miss and missed finding, and each shortfall of a line or else of their sum.
    pub fn problems(&self) -> Vec<Problem> {
        self.total_and_problems().1
    }

    fn total_and_problems(&self) -> (Evidence, Vec<Problem>) {
        let evidence = Vec::from_iter(self.lines.iter().map(|line| line.evidence));
        let (total, shortfalls) = weigh(&evidence);
        let mut problems = self.faults.clone();
        for (position, kind) in shortfalls {
            problems.push(match position {
                Some(position) => short_line(&self.lines[position], kind),
                None => short_file(&self.lines, &total, kind),
            });
        }
        (total, problems)
    }
}

/// Checks every listed near miss, and looks for a shortfall in each line and in their sum.
pub(crate) fn check_lines(
    claims: &Claims,
    job: &Job,
    problems: &mut Vec<Problem>,
) -> Result<NearMissReview, Cancelled> {
    let ledger = Ledger::watched(&claims.entries, job)?;
    let (evidence, found) = ledger.total_and_problems();
    problems.extend(found);
    let silent = claims.entries.iter().map(|entry| &entry.record.result);
    let silent = silent.filter(|result| result.near_misses.is_none());
    Ok(NearMissReview {
        evidence,
        lines: ledger.lines.len(),
        no_evidence: coverage::union(silent.map(|result| result.range)),
    })
}

/// The sum of the lines, and the positions of those that fall short. If only the sum does, that has
/// no position. Half of [`LEVEL`] goes to the sum, and the lines share the other half.
pub(super) fn weigh(lines: &[Evidence]) -> (Evidence, Vec<(Option<usize>, Shortfall)>) {
    let mut total = Evidence::default();
    lines.iter().for_each(|&line| total += line);
    let level = if lines.len() > 1 { LEVEL / 2.0 } else { LEVEL };
    let mut shortfalls = Vec::from_iter(lines.iter().enumerate().filter_map(|(position, line)| {
        Some((Some(position), line.shortfall(level / lines.len() as f64)?))
    }));
    if shortfalls.is_empty() {
        shortfalls.extend(total.shortfall(level).map(|kind| (None, kind)));
    }
    (total, shortfalls)
}

fn short_line(line: &Line, kind: Shortfall) -> Problem {
    let mut message = format!(
        "too few near misses: b = {} has {}",
        line.range,
        describe(&line.evidence, kind)
    );
    if line.place.is_some() {
        message += "; the remedy is a rerun: remove the line and sweep again";
    }
    Fault::Shortfall.at(line.place.clone(), Some(line.range), message)
}

fn short_file(lines: &[Line], total: &Evidence, kind: Shortfall) -> Problem {
    let ranges = lines.iter().map(|line| line.range);
    let message = format!(
        "too few near misses: the lines together have {}; the remedy is a rerun into a new file",
        describe(total, kind)
    );
    Fault::Shortfall.at([], ranges.reduce(Range::hull), message)
}

fn describe(evidence: &Evidence, kind: Shortfall) -> String {
    let (found, what, expected) = match kind {
        Shortfall::Count => (evidence.count, "where", evidence.expected),
        Shortfall::List => (
            evidence.listed,
            "listed, where as close as those",
            evidence.listed_expected,
        ),
    };
    format!(
        "{found} {what} {expected:.1} were expected, which honest work does less than once in 10^9"
    )
}
