//! What checking a file found.

use std::fmt;

use pellsweep_results::{Entry, Place};
use pellsweep_workload::{Range, RangeResult, Verdict};

use crate::near_misses::Evidence;

/// The outcome of [`check`](crate::check). Its JSON is what `verify --json` prints.
#[derive(Clone, Debug, PartialEq)]
pub struct Review {
    /// What fixed the samples.
    pub seed: u64,
    /// The hash of each file, which whoever read them fills in for the [statement](Self::statement).
    pub sha256: Vec<[u8; 32]>,
    /// What was checked, for each workload in the file.
    pub workloads: Vec<WorkloadReview>,
    /// Everything that is wrong with the file.
    pub problems: Vec<Problem>,
}

impl Review {
    /// The file's own verdict, if it has one and no check failed.
    pub fn verdict(&self) -> Option<Verdict> {
        let verdicts = self.workloads.iter().map(|found| found.total.verdict());
        verdicts.max().filter(|_| self.problems.is_empty())
    }

    /// How many lines had neither evidence nor a rerun.
    pub fn lines_on_trust(&self) -> usize {
        self.workloads
            .iter()
            .map(|found| found.on_trust.len())
            .sum()
    }

    /// The name of that verdict, or `rejected`.
    pub fn verdict_name(&self) -> &'static str {
        self.verdict().map_or("rejected", Verdict::name)
    }
}

/// What the lines of one workload claim, and how much of it was checked.
#[derive(Clone, Debug, PartialEq)]
pub struct WorkloadReview {
    /// Their sum, with only the findings that exact arithmetic confirms. Its range is the one that
    /// the lines had to cover.
    pub total: RangeResult,
    /// How many lines it has.
    pub lines: usize,
    /// How many of them only [give up](RangeResult::is_given_up) on a value.
    pub given_up: usize,
    /// How many lines had their tally computed again.
    pub recomputed: usize,
    /// How many of those were checked only by their sum with some neighbours.
    pub in_sums: usize,
    /// The ranges of the lines whose tallies were too costly to count, and not in the sample, in order.
    pub passed_over: Vec<Range>,
    /// How many lines the solver ran again.
    pub rerun: usize,
    /// What the near misses show, if the workload has any.
    pub near_misses: Option<NearMissReview>,
    /// How many candidates, systems or (for the paper's method) values of b were drawn and decided again.
    pub sampled: usize,
    /// The lines that show no evidence of their work and were not run again, in order.
    pub on_trust: Vec<(Place, Range)>,
}

/// What the near misses of a workload's lines show.
#[derive(Clone, Debug, PartialEq)]
pub struct NearMissReview {
    /// The sum over the lines that have near misses, and no false one.
    pub evidence: Evidence,
    /// How many such lines there are.
    pub lines: usize,
    /// The ranges whose lines say nothing of near misses, joined where they touch.
    pub no_evidence: Vec<Range>,
}

/// One thing that is wrong, and where. `Display` writes it on one line.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Problem {
    /// The lines at fault. For a hole, the lines next to it.
    pub places: Vec<Place>,
    /// The values at fault, if the line names any.
    pub range: Option<Range>,
    /// Which check failed.
    pub fault: Fault,
    /// The particulars.
    pub message: String,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let beside = if self.fault == Fault::Hole {
            "next to "
        } else {
            ""
        };
        if !self.places.is_empty() {
            write!(f, "{beside}{}: ", Place::list(&self.places))?;
        }
        f.write_str(&self.message)
    }
}

/// The checks that a file can fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Fault {
    /// It has no finished range.
    Empty,
    /// Its last line is cut short.
    Torn,
    /// No line covers some value.
    Hole,
    /// Two lines cover one value.
    Overlap,
    /// A tally is not the true one.
    Tally,
    /// A claimed finding is none.
    FalseException,
    /// A value that the file settles, or a line's largest bounds, came out otherwise when run again.
    Rerun,
    /// A near miss is false, repeated or out of place, or the list does not fit the count.
    FalseNearMiss,
    /// There are too few near misses for the candidates to have been examined.
    Shortfall,
    /// A finding that is known to lie in a line's range is not listed.
    MissedFinding,
}

impl Fault {
    pub(crate) fn in_line(self, entry: &Entry, message: String) -> Problem {
        self.at([entry.place()], Some(entry.range()), message)
    }

    pub(crate) fn at(
        self,
        places: impl IntoIterator<Item = Place>,
        range: Option<Range>,
        message: String,
    ) -> Problem {
        Problem {
            places: Vec::from_iter(places),
            range,
            fault: self,
            message,
        }
    }
}
