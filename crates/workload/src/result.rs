//! The result for one range, and the rules for a valid one.

use std::ops::AddAssign;

use pellsweep_solver::wide::{Bounds, Largest, MAX_NARROW_B, NearMisses, Tally, Verdict};

use crate::{Case, Check, OpenCase, Range, RangeError, Workload};

/// The first release kept no near misses, and went no further.
const LAST_B_WITHOUT_EVIDENCE: i128 = MAX_NARROW_B as i128;

/// What a workload gave for a range. One that comes from outside must pass [`checked`](Self::checked).
#[derive(Clone, Debug, PartialEq)]
pub struct RangeResult {
    /// What was swept.
    pub workload: Workload,
    /// Where.
    pub range: Range,
    /// How many cases were met, and their checksum.
    pub tally: Tally,
    /// Every claimed finding, in order.
    pub findings: Vec<Case>,
    /// Every open case, in order.
    pub undecided: Vec<OpenCase>,
    /// The largest bounds, if the workload has bounds.
    pub largest: Option<Largest>,
    /// The bounds for each value, if they were asked for.
    pub bounds: Vec<Bounds>,
    /// The evidence of a workload that is recounted. The first release kept none.
    pub near_misses: Option<NearMisses>,
}

/// Why the parts of a result do not fit together.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Invalid {
    /// Its workload has no such range.
    #[error(transparent)]
    Range(#[from] RangeError),
    /// It lists a case that is not its own.
    #[error("it lists {0} = {1}, which is outside its range of {2}")]
    Outside(String, i128, Range),
    /// It breaks this rule.
    #[error("{0}")]
    Rule(&'static str),
}

pub(crate) fn require(condition: bool, problem: &'static str) -> Result<(), Invalid> {
    condition.then_some(()).ok_or(Invalid::Rule(problem))
}

impl RangeResult {
    /// A result with nothing in it yet.
    pub fn empty(workload: Workload, range: Range) -> Self {
        Self {
            workload,
            range,
            tally: Tally::default(),
            findings: Vec::new(),
            undecided: Vec::new(),
            largest: None,
            bounds: Vec::new(),
            near_misses: None,
        }
    }

    /// How a cluster gives up on the first value of a range.
    pub fn given_up(workload: Workload, range: Range, reason: String) -> Self {
        let (at, others) = (range.from(), Vec::new());
        let case = Case { at, others };
        Self {
            undecided: vec![OpenCase { case, reason }],
            ..Self::empty(workload, range.front(1))
        }
    }

    /// Whether it is such a result. It settles nothing, so its empty tally is no claim.
    pub fn is_given_up(&self) -> bool {
        let like = |open: &OpenCase| {
            Self::given_up(self.workload.clone(), self.range, open.reason.clone())
        };
        matches!(&self.undecided[..], [open] if *self == like(open))
    }

    /// Puts its lists in order, and fails unless its parts fit together.
    pub fn checked(mut self) -> Result<Self, Invalid> {
        self.findings.sort();
        self.undecided.sort();
        let Self {
            workload,
            range,
            tally,
            ..
        } = &self;
        workload.range(range.from(), range.to())?;
        require(tally.checksum >> 63 == 0, "its checksum is not below 2^63")?;
        require(tally.candidates >> 63 == 0, "its count is not below 2^63")?;

        let names = workload.parameter_names();
        let open = self.undecided.iter().map(|open| &open.case);
        if let Some(case) =
            (self.findings.iter().chain(open.clone())).find(|case| !range.contains(case.at))
        {
            return Err(Invalid::Outside(names[0].into(), case.at, *range));
        }
        let is_whole = self
            .findings
            .iter()
            .all(|case| case.others.len() + 1 == names.len());
        let fits = open.clone().all(|case| case.others.len() < names.len());
        require(
            is_whole && fits,
            "a case has the wrong number of parameters",
        )?;

        let may_have = workload.checked_by() == Check::Recount || self.near_misses.is_none();
        require(
            may_have,
            "it has near misses, which only the gap method finds",
        )?;
        let may_have = workload.has_bounds() || (self.largest.is_none() && self.bounds.is_empty());
        require(
            may_have,
            "it has bounds, which only the paper's method gives",
        )?;
        self.check_bounds()?;
        Ok(self)
    }

    /// Fails if it lacks a part that any solver for its range gives. A line of a file is exempt,
    /// since it may be a sum with older lines in it.
    pub fn expect_complete(&self) -> Result<(), Invalid> {
        let has_evidence =
            self.near_misses.is_some() || self.workload.checked_by() != Check::Recount;
        require(
            has_evidence || self.range.to() <= LAST_B_WITHOUT_EVIDENCE,
            "the near misses are missing",
        )?;
        let has_bounds =
            self.largest.is_some() || self.values_with_bounds() <= self.undecided.len();
        require(has_bounds, "the largest bounds are missing")
    }

    /// The findings that are exceptions, if they are true.
    pub fn exceptions(&self) -> impl Iterator<Item = &Case> {
        self.findings
            .iter()
            .filter(|case| !self.workload.knows(case))
    }

    /// The verdict that it claims.
    pub fn verdict(&self) -> Verdict {
        self.verdict_on(|_| true)
    }

    /// The verdict that it claims for one value.
    pub fn verdict_at(&self, at: i128) -> Verdict {
        self.verdict_on(|case| case.at == at)
    }

    fn verdict_on(&self, counts: impl Fn(&Case) -> bool) -> Verdict {
        if self.exceptions().any(&counts) {
            Verdict::Exception
        } else if self.undecided.iter().any(|open| counts(&open.case)) {
            Verdict::Undecided
        } else {
            Verdict::Settled
        }
    }

    /// Whether it claims that there is nothing to find at this value.
    pub fn rules_out(&self, at: i128) -> bool {
        let open = self.undecided.iter().map(|open| &open.case);
        self.range.contains(at) && self.findings.iter().chain(open).all(|case| case.at != at)
    }

    /// Keeps no more digits than a line of a file has. They are few enough to read back unchanged.
    pub fn round_as_in_a_file(&mut self) {
        if let Some(largest) = &mut self.largest {
            largest.log_epsilon = (largest.log_epsilon * 1e4).round() / 1e4;
        }
    }
}

/// Adds the result of the same workload for a later range. The sum has near misses only if both do.
impl AddAssign<&Self> for RangeResult {
    fn add_assign(&mut self, other: &Self) {
        self.range = self.range.hull(other.range);
        self.tally += other.tally;
        self.findings.extend_from_slice(&other.findings);
        self.undecided.extend_from_slice(&other.undecided);
        self.bounds.extend_from_slice(&other.bounds);
        self.largest = (self.largest.into_iter().chain(other.largest)).reduce(Largest::max);
        match (&mut self.near_misses, &other.near_misses) {
            (Some(own), Some(others)) => *own += others,
            (own, _) => *own = None,
        }
    }
}
