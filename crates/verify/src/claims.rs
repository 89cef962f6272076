//! The lines of one workload, and the checks on them that need no solver.

use pellsweep_input::excerpt;
use pellsweep_results::{Entry, coverage};
use pellsweep_solver::wide::Exception;
use pellsweep_workload::{Case, Integer, Range, RangeResult, Tally, Verdict, Workload};

use crate::{Fault, Problem, random::Random};

/// The lines of one workload, in order of range.
#[derive(Clone)]
pub(crate) struct Claims<'a> {
    pub(crate) workload: &'a Workload,
    pub(crate) entries: Vec<&'a Entry>,
}

impl<'a> Claims<'a> {
    pub(crate) fn of(workload: &'a Workload, entries: &'a [Entry]) -> Self {
        let mut entries = Vec::from_iter(entries);
        entries.retain(|entry| entry.record.result.workload == *workload);
        entries.sort_by_key(|entry| entry.range());
        Self { workload, entries }
    }

    /// Those that claim to have swept something, which may be none. The others give up on a value.
    pub(crate) fn swept(&self) -> Self {
        let mut entries = self.entries.clone();
        entries.retain(|entry| !entry.record.result.is_given_up());
        Self { entries, ..*self }
    }

    pub(crate) fn ranges(&self) -> Vec<Range> {
        self.entries.iter().map(|entry| entry.range()).collect()
    }

    /// The line that covers a value, given that lines do not overlap.
    pub(crate) fn covering(&self, at: i128) -> Option<&'a Entry> {
        let after = (self.entries).partition_point(|entry| entry.range().from() <= at);
        let last = self.entries[..after].last().copied();
        last.filter(|entry| entry.range().contains(at))
    }

    /// The range of a line, each line being as likely as any other. Lines hold like amounts of work.
    pub(crate) fn draw_range(&self, random: &mut Random) -> Option<Range> {
        let count = Some(self.entries.len() as u64).filter(|&count| count > 0)?;
        Some(self.entries[random.below(count) as usize].range())
    }

    pub(crate) fn holes(&self, expected: Range) -> impl Iterator<Item = Problem> {
        let workload = self.workload;
        let holes = coverage::holes(expected, self.ranges());
        holes.into_iter().map(move |hole| {
            let beside = [hole.from() - 1, hole.to() + 1].map(|at| self.covering(at));
            let beside = beside.into_iter().flatten().map(Entry::place);
            let message = format!("hole: no {workload} line covers {}", workload.at(hole));
            Fault::Hole.at(beside, Some(hole), message)
        })
    }

    /// A problem for each line that starts inside another.
    pub(crate) fn overlaps(&self) -> Vec<Problem> {
        let (mut problems, mut furthest) = (Vec::new(), None::<&Entry>);
        for &second in &self.entries {
            if let Some(first) = furthest
                && let Some(shared) = first.range().intersection(second.range())
            {
                let mut message = format!("overlap: both cover {}", self.workload.at(shared));
                if first.range() == second.range() || shared.count() == 1 {
                    message += "; `pellsweep merge` counts it once";
                }
                let places = [first.place(), second.place()];
                problems.push(Fault::Overlap.at(places, Some(shared), message));
            }
            if furthest.is_none_or(|first| first.range().to() < second.range().to()) {
                furthest = Some(second);
            }
        }
        problems
    }

    /// The sum of the lines, as a result for this range. Each false finding becomes a problem.
    pub(crate) fn total(&self, range: Range, problems: &mut Vec<Problem>) -> RangeResult {
        let mut total = RangeResult::empty(self.workload.clone(), range);
        for entry in &self.entries {
            let mut result = entry.record.result.clone();
            result.findings.retain(|claim| {
                let Some(message) = self.refutation(claim) else {
                    return true;
                };
                problems.push(Fault::FalseException.at([entry.place()], just(claim.at), message));
                false
            });
            total += &result;
        }
        RangeResult { range, ..total }
    }

    /// What is wrong with a claimed finding. One of the main system is checked without the solver.
    fn refutation(&self, claim: &Case) -> Option<String> {
        let flaw = match (self.workload, claim.exception()) {
            (Workload::Main(_), Some(exception)) => flaw(&exception)?,
            (workload, _) if workload.confirms(claim) => return None,
            _ => "exact arithmetic does not confirm it",
        };
        let mut message = format!("false exception: {}", self.workload.at(claim.at));
        let names = self.workload.parameter_names();
        for (name, value) in names[1..].iter().zip(&claim.others) {
            message += &format!(", {name} = {}", excerpt(&value.to_string()));
        }
        Some(format!("{message}: {flaw}"))
    }

    /// A problem if the file does not admit to a verdict that running a value again gave.
    pub(crate) fn contradiction(&self, at: i128, verdict: Verdict, how: &str) -> Option<Problem> {
        let entry = self.covering(at)?;
        (entry.record.result.verdict_at(at) < verdict).then(|| {
            let value = self.workload.at(at);
            let message =
                format!("{value} comes out as '{verdict}' {how}, and the line does not say so");
            Fault::Rerun.at([entry.place()], just(at), message)
        })
    }
}

pub(crate) fn just(at: i128) -> Option<Range> {
    Range::new(at, at).ok()
}

/// The problem of a line whose tally, or whose count of solutions, is not the true one.
pub(crate) fn wrong_tally(entry: &Entry, truth: Tally) -> Problem {
    let (workload, claimed) = (&entry.record.result.workload, entry.record.result.tally);
    let (range, counted) = (workload.at(entry.range()), workload.words().counted);
    let message = if workload.family().is_some() && claimed.candidates == truth.candidates {
        format!("wrong tally: the solutions for {range} are not those that the line counts")
    } else {
        format!(
            "wrong tally: {range} has {} {counted} with checksum {}, not {} with {}",
            truth.candidates, truth.checksum, claimed.candidates, claimed.checksum
        )
    };
    Fault::Tally.in_line(entry, message)
}

/// Why the claim is no exception, in exact arithmetic.
fn flaw(Exception { b, x1, x2 }: &Exception) -> Option<&'static str> {
    let solves_second = |x: &Integer| (x.clone().square() * b + 1u32).is_perfect_square();
    if *x1 < 2 || x1 >= x2 {
        Some("they must have 2 ≤ x1 < x2")
    } else if !share_an_a(x1, x2) {
        Some("no a fits both, since (x1² − 1)(x2² − 1) is no square")
    } else if !(solves_second(x1) && solves_second(x2)) {
        Some("b·x² + 1 is not a square for both")
    } else {
        None
    }
}

fn share_an_a(x1: &Integer, x2: &Integer) -> bool {
    let [first, second] = [x1, x2].map(|x| x.clone().square() - 1u32);
    let a = first.clone().gcd(&second);
    (first / &a).is_perfect_square() && (second / &a).is_perfect_square()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_half_of_an_exception_is_checked() {
        let flaw = |b, x1: u32, x2: u32| {
            flaw(&Exception {
                b,
                x1: x1.into(),
                x2: x2.into(),
            })
            .unwrap()
        };
        // 10 and 99 solve the second equation for b = 24. 3, 17 and 99 solve the first for a = 2.
        assert!(flaw(24, 10, 99).contains("no a fits"));
        assert!(flaw(24, 3, 99).contains("not a square for both"));
        assert!(flaw(32, 3, 17).contains("not a square for both"));
        assert!(flaw(24, 99, 99).contains("x1 < x2"));
        assert!(flaw(24, 1, 99).contains("2 ≤ x1"));
    }

    fn entry(line: u64, from: i128, to: i128) -> Entry {
        let range = Range::new(from, to).unwrap();
        Entry {
            file: None,
            line,
            record: RangeResult::empty(Workload::GAP, range).into(),
        }
    }

    #[test]
    fn a_range_inside_a_longer_one_is_an_overlap() {
        let ends = [(50, 60), (1, 100), (101, 110), (10, 20), (110, 111)];
        let entries = Vec::from_iter(
            (0..)
                .zip(ends)
                .map(|(line, (from, to))| entry(line, from, to)),
        );
        let found = Claims::of(&Workload::GAP, &entries).overlaps();
        assert_eq!(
            Vec::from_iter(found.iter().map(Problem::to_string)),
            [
                "lines 1 and 3: overlap: both cover b = 10 to 20",
                "lines 1 and 0: overlap: both cover b = 50 to 60",
                "lines 2 and 4: overlap: both cover b = 110 to 110; `pellsweep merge` counts it once"
            ]
        );
    }

    #[test]
    fn a_rerun_that_does_not_settle_contradicts_a_line_that_does() {
        let mut entries = [entry(7, 2, 99)];
        entries[0].record.result +=
            &RangeResult::given_up(Workload::GAP, just(30).unwrap(), "planted".into());
        let claims = Claims::of(&Workload::GAP, &entries);
        let lines = |b, verdict| {
            claims
                .contradiction(b, verdict, "")
                .map(|problem| problem.places[0].line)
        };
        assert_eq!(lines(24, Verdict::Settled), None);
        assert_eq!(lines(24, Verdict::Undecided), Some(7));
        assert_eq!(lines(30, Verdict::Undecided), None);
        assert_eq!(lines(30, Verdict::Exception), Some(7));
    }
}
