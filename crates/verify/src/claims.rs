//! The lines of one method, and the checks on them that need no solver.

use pellsweep_input::excerpt;
use pellsweep_results::{Entry, coverage};
use pellsweep_solver::wide::{Exception, Integer, Method, Range, Tally, Verdict};

use crate::{Fault, Problem, random::Random};

/// The lines of one method, in order of b.
pub(crate) struct Claims<'a> {
    pub(crate) method: Method,
    pub(crate) entries: Vec<&'a Entry>,
}

impl<'a> Claims<'a> {
    /// `None` if there is no such line.
    pub(crate) fn of(method: Method, entries: &'a [Entry]) -> Option<Self> {
        let mut entries: Vec<_> = entries
            .iter()
            .filter(|entry| entry.record.method == method)
            .collect();
        entries.sort_by_key(|entry| entry.record.range);
        (!entries.is_empty()).then_some(Self { method, entries })
    }

    /// Those that claim to have swept something, which may be none. The others give up on a b.
    pub(crate) fn swept(&self) -> Self {
        let mut entries = self.entries.clone();
        entries.retain(|entry| !entry.record.is_given_up());
        Self { entries, ..*self }
    }

    pub(crate) fn ranges(&self) -> Vec<Range> {
        self.entries
            .iter()
            .map(|entry| entry.record.range)
            .collect()
    }

    /// From the least to the greatest b of the lines, and of the sweeps that they say they are part of.
    pub(crate) fn extent(&self) -> Range {
        coverage::extents(self.entries.iter().map(|entry| &entry.record))[&self.method]
    }

    /// The line that covers b, given that lines do not overlap.
    pub(crate) fn covering(&self, b: u128) -> Option<&'a Entry> {
        let after = self
            .entries
            .partition_point(|entry| entry.record.range.from() <= b);
        self.entries[..after]
            .last()
            .copied()
            .filter(|entry| entry.record.range.contains(b))
    }

    /// The range of a line, each line being as likely as any other. Lines hold like amounts of work.
    pub(crate) fn draw_range(&self, random: &mut Random) -> Option<Range> {
        let count = Some(self.entries.len() as u64).filter(|&count| count > 0)?;
        Some(self.entries[random.below(count) as usize].record.range)
    }

    pub(crate) fn holes(&self, expected: Range) -> Vec<Problem> {
        let problem = |hole: Range| {
            let beside = [hole.from() - 1, hole.to() + 1].map(|b| self.covering(b));
            let message = format!("hole: no {} line covers b = {hole}", self.method);
            Fault::Hole.at(
                beside.into_iter().flatten().map(Entry::place),
                Some(hole),
                message,
            )
        };
        coverage::holes(expected, self.ranges())
            .into_iter()
            .map(problem)
            .collect()
    }

    pub(crate) fn overlaps(&self) -> Vec<Problem> {
        let problem = |found: coverage::Overlap| {
            let lines = [found.first, found.second].map(|position| self.entries[position].place());
            let ranges = [found.first, found.second].map(|at| self.entries[at].record.range);
            let is_mendable = ranges[0] == ranges[1] || found.shared.count() == 1;
            let remedy = if is_mendable {
                "; `pellsweep merge` counts it once"
            } else {
                ""
            };
            let message = format!("overlap: both cover b = {}{remedy}", found.shared);
            Fault::Overlap.at(lines, Some(found.shared), message)
        };
        coverage::overlaps(&self.ranges())
            .into_iter()
            .map(problem)
            .collect()
    }

    /// The true exceptions, and a problem for each false one.
    pub(crate) fn exceptions(&self) -> (Vec<Exception>, Vec<Problem>) {
        let (mut confirmed, mut problems) = (Vec::new(), Vec::new());
        for entry in &self.entries {
            for claim in &entry.record.exceptions {
                let Some(flaw) = flaw(claim) else {
                    confirmed.push(claim.clone());
                    continue;
                };
                let [x1, x2] = [&claim.x1, &claim.x2].map(|x| excerpt(&x.to_string()));
                let message = format!(
                    "false exception: b = {}, x1 = {x1}, x2 = {x2}: {flaw}",
                    claim.b
                );
                problems.push(Fault::FalseException.at([entry.place()], just(claim.b), message));
            }
        }
        (confirmed, problems)
    }

    /// A problem if the file does not admit to a verdict that running b again gave.
    pub(crate) fn contradiction(&self, b: u128, verdict: Verdict, how: &str) -> Option<Problem> {
        let entry = self.covering(b)?;
        let is_admitted = verdict == Verdict::Settled
            || entry
                .record
                .exceptions
                .iter()
                .any(|exception| exception.b == b)
            || (verdict == Verdict::Undecided
                && entry.record.undecided.iter().any(|case| case.b == b));
        let message =
            format!("b = {b} comes out as '{verdict}' {how}, and the line does not say so");
        (!is_admitted).then(|| Fault::Rerun.at([entry.place()], just(b), message))
    }
}

pub(crate) fn just(b: u128) -> Option<Range> {
    Range::new(b, b).ok()
}

/// A problem unless the line has this tally.
pub(crate) fn wrong_tally(entry: &Entry, recomputed: Tally) -> Option<Problem> {
    let (range, claimed) = (entry.record.range, entry.record.tally);
    let message = format!(
        "wrong tally: b = {range} has {} candidates with checksum {}, not {} with {}",
        recomputed.candidates, recomputed.checksum, claimed.candidates, claimed.checksum
    );
    (claimed != recomputed).then(|| Fault::Tally.at([entry.place()], Some(range), message))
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
    use pellsweep_results::Record;
    use pellsweep_solver::wide::Undecided;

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

    #[test]
    fn a_rerun_that_does_not_settle_contradicts_a_line_that_does() {
        let mut record = Record::new(
            Method::Gap,
            Range::new(2, 99).unwrap(),
            Tally::default(),
            "0",
        );
        record.undecided.push(Undecided {
            b: 30,
            x: None,
            reason: "planted".into(),
        });
        let entries = [Entry {
            file: None,
            line: 7,
            record,
        }];
        let claims = Claims::of(Method::Gap, &entries).unwrap();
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
