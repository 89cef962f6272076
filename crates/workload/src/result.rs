//! The result for one range, and the rules for a valid one.

use std::ops::AddAssign;

use pellsweep_solver::wide::{Bounds, Largest, MAX_NARROW_B, NearMisses, Tally, Verdict};

use crate::{Case, Counts, Expectation, OpenCase, Range, RangeError, Workload};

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
    /// What a family counts beside those.
    pub counts: Option<Counts>,
    /// Every claimed finding, in order.
    pub findings: Vec<Case>,
    /// Every open case, in order.
    pub undecided: Vec<OpenCase>,
    /// The largest bounds, if the workload has bounds.
    pub largest: Option<Largest>,
    /// The bounds for each value, if they were asked for.
    pub bounds: Vec<Bounds>,
    /// The evidence of a workload that has near misses. The first release kept none.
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
            counts: workload.family().map(|family| Counts {
                met: vec![0; family.expectations().len()],
                ..Counts::default()
            }),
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

        let counts = self.counts.as_ref();
        require(
            counts.map(|it| it.met.len()) == workload.family().map(|it| it.expectations().len()),
            "its counts are not those of its workload",
        )?;
        require(
            (counts.iter().flat_map(|it| it.to_list())).all(|count| count >> 63 == 0),
            "a count is not below 2^63",
        )?;
        let is_repeat = |pair: &[Case]| pair[0] == pair[1];
        require(
            !(workload.lists_every_finding() && self.findings.windows(2).any(is_repeat)),
            "it lists a finding twice",
        )?;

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

        let may_have = workload.has_near_misses() || self.near_misses.is_none();
        require(
            may_have,
            "it has near misses, which its workload does not find",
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
        let has_evidence = self.near_misses.is_some() || !self.workload.has_near_misses();
        let is_excused =
            self.workload == Workload::GAP && self.range.to() <= LAST_B_WITHOUT_EVIDENCE;
        require(has_evidence || is_excused, "the near misses are missing")?;
        let has_bounds =
            self.largest.is_some() || self.values_with_bounds() <= self.undecided.len();
        require(has_bounds, "the largest bounds are missing")
    }

    /// Each expectation of a family, and how often it was met.
    pub fn expectations(&self) -> impl Iterator<Item = (&Expectation, u64)> {
        let expected = self.workload.family().into_iter();
        let met = self.counts.iter().flat_map(|it| it.met.iter().copied());
        expected.flat_map(|family| family.expectations()).zip(met)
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

    /// Whether it claims that there is no such finding. At a value that it leaves open it claims nothing.
    pub fn rules_out(&self, finding: &Case) -> bool {
        let is_it = |listed: &Case| match self.workload.lists_every_finding() {
            true => listed == finding,
            false => listed.at == finding.at,
        };
        self.range.contains(finding.at)
            && !self.findings.iter().any(is_it)
            && self.undecided.iter().all(|open| open.case.at != finding.at)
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
        if let Some((own, others)) = self.counts.as_mut().zip(other.counts.as_ref()) {
            *own += others;
        }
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
