//! What checking a file found.

use std::fmt;

use pellsweep_results::{Entry, Place};
use pellsweep_solver::wide::{Exception, Method, Range, Tally, Undecided, Verdict};

use crate::near_misses::Evidence;

/// The outcome of [`check`](crate::check).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Findings {
    /// What was checked, for each method in the file.
    pub methods: Vec<MethodFindings>,
    /// Everything that is wrong with the file.
    pub problems: Vec<Problem>,
}

impl Findings {
    /// The file's own verdict, if it has one and no check failed.
    pub fn verdict(&self) -> Option<Verdict> {
        let verdicts = self
            .methods
            .iter()
            .map(|found| Verdict::of_cases(&found.exceptions, &found.undecided));
        verdicts.max().filter(|_| self.problems.is_empty())
    }

    /// How many lines had neither evidence nor a rerun.
    pub fn lines_on_trust(&self) -> usize {
        self.methods.iter().map(|found| found.on_trust.len()).sum()
    }

    /// The name of that verdict, or `rejected`.
    pub fn verdict_name(&self) -> &'static str {
        self.verdict().map_or("rejected", Verdict::name)
    }
}

/// What the lines of one method claim, and how much of it was checked.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MethodFindings {
    /// The method.
    pub method: Method,
    /// The values of b that the lines had to cover.
    pub range: Range,
    /// How many lines it has.
    pub lines: usize,
    /// How many of them only [give up](pellsweep_results::Record::is_given_up) on a b.
    pub given_up: usize,
    /// The sum of their tallies.
    pub tally: Tally,
    /// How many lines had their tally computed again.
    pub recomputed: usize,
    /// How many of those were checked only by their sum with some neighbours.
    pub in_sums: usize,
    /// What the near misses show. `None` for the paper's method, which has none.
    pub near_misses: Option<NearMissFindings>,
    /// How many candidates (gap) or values of b (paper) were drawn and decided again.
    pub sampled: usize,
    /// The lines that have no near misses and were not run again, in order of b.
    pub on_trust: Vec<Trusted>,
    /// The exceptions that exact arithmetic confirms.
    pub exceptions: Vec<Exception>,
    /// The cases that the file leaves open.
    pub undecided: Vec<Undecided>,
}

/// A line with nothing to show that its candidates were examined.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trusted {
    /// Where it stands.
    pub place: Place,
    /// The values of b that it covers.
    pub range: Range,
}

impl Trusted {
    pub(crate) fn of(entry: &Entry) -> Self {
        Self {
            place: entry.place(),
            range: entry.record.range,
        }
    }
}

/// What the near misses of the gap method's lines show.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NearMissFindings {
    /// The sum over the lines that have near misses, and no false one.
    pub evidence: Evidence,
    /// How many such lines there are.
    pub lines: usize,
    /// The ranges whose lines say nothing of near misses, joined where they touch.
    pub no_evidence: Vec<Range>,
}

/// One thing that is wrong, and where. `Display` writes it on one line.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Problem {
    /// The lines at fault. For a hole, the lines next to it.
    pub places: Vec<Place>,
    /// The values of b at fault, if the line names any.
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Fault {
    /// It has no finished range.
    Empty,
    /// Its last line is cut short.
    Torn,
    /// No line covers some b.
    Hole,
    /// Two lines cover one b.
    Overlap,
    /// A tally is not the true one.
    Tally,
    /// A claimed exception is none.
    FalseException,
    /// A b that the file settles, or a line's largest bounds, came out otherwise when run again.
    Rerun,
    /// A near miss is false, repeated or out of place, or the list does not fit the count.
    FalseNearMiss,
    /// There are too few near misses for the candidates to have been examined.
    Shortfall,
}

impl Fault {
    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::Torn => "torn",
            Self::Hole => "hole",
            Self::Overlap => "overlap",
            Self::Tally => "tally",
            Self::FalseException => "false_exception",
            Self::Rerun => "rerun",
            Self::FalseNearMiss => "false_near_miss",
            Self::Shortfall => "shortfall",
        }
    }

    pub(crate) fn in_line(self, entry: &Entry, message: String) -> Problem {
        self.at([entry.place()], Some(entry.record.range), message)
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
