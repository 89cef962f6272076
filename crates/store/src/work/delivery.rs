//! A result as it arrives, with what the coordinator's own arithmetic has made of it.

use pellsweep_workload::{RangeResult, evidence::Evidence};

use crate::{
    Error, Result,
    tables::{
        leases::Lease,
        runs::{Key, Run},
        span::Span,
    },
    trust::withdrawal::Offence,
};

/// A result whose parts agree with each other, as a worker hands it in.
#[derive(Clone)]
pub struct Delivery {
    /// The lease that it answers.
    pub key: Key,
    /// What it says.
    pub result: RangeResult,
    /// How long it took.
    pub seconds: f64,
    /// For each of its findings, whether exact arithmetic confirms it.
    pub confirmed: Vec<bool>,
    /// Whether it rules out a finding that a formula gives.
    pub misses_a_known_finding: bool,
    /// What its near misses show, if it has any and they are true.
    pub evidence: Option<Evidence>,
}

impl Delivery {
    /// The false claim that it makes, if any.
    pub(super) fn false_claim(&self) -> Option<Offence> {
        if self.confirmed.contains(&false) {
            return Some(Offence::FalseException);
        }
        if self.misses_a_known_finding {
            return Some(Offence::MissedException);
        }
        (self.result.near_misses.is_some() && self.evidence.is_none())
            .then_some(Offence::FalseNearMiss)
    }

    /// Whether it has nothing but a summary and true near misses.
    pub(super) fn is_routine(&self) -> bool {
        let result = &self.result;
        result.findings.is_empty()
            && result.undecided.is_empty()
            && result.bounds.is_empty()
            && self.false_claim().is_none()
    }

    /// Fails unless it answers exactly what the lease asked.
    pub(super) fn check_against(&self, lease: &Lease) -> Result<()> {
        let is_complete = match lease.keep_bounds {
            true => self.result.has_all_bounds(),
            false => self.result.bounds.is_empty(),
        };
        let problem = if Span::of(&self.result) != lease.span {
            "the report is not for the range that was leased"
        } else if !is_complete {
            "the rows of bounds are not those asked for"
        } else {
            return Ok(());
        };
        Err(Error::Invalid(problem.into()))
    }

    /// The run to store for it.
    pub(super) fn run<'a>(&'a self, lease: &'a Lease, machine: Option<&'a str>) -> Run<'a> {
        Run {
            origin: lease.origin(machine),
            result: &self.result,
            seconds: self.seconds,
            evidence: self.evidence,
        }
    }
}
