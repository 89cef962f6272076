//! A report as it arrives, with what arithmetic alone can say of it.

use pellsweep_solver::wide::{Exception, Report};
use pellsweep_verify::near_misses::{self, Evidence, Flaw};

use crate::{
    Error, Result,
    tables::{
        leases::Lease,
        runs::{self, Key, Run},
        span::Span,
    },
    trust::withdrawal::Offence,
};

/// A report whose parts agree with each other, as a worker hands it in.
#[derive(Clone)]
pub struct Delivery {
    pub(super) key: Key,
    pub(super) report: Report,
    seconds: f64,
    /// For each of the report's exceptions, whether exact arithmetic confirms it.
    pub(super) confirmed: Vec<bool>,
    /// What its near misses show, if it has any and they are true.
    pub(super) evidence: Option<Evidence>,
}

impl Delivery {
    /// Checks each claimed exception and near miss, which takes a while if there are many.
    pub fn new(key: Key, report: Report, seconds: f64) -> Self {
        Self::confirming(Exception::is_confirmed, key, report, seconds)
    }

    /// Like [`new`](Self::new), with another test for exceptions. No true one is known, so this is
    /// the only way to see what becomes of one.
    pub fn confirming(
        is_confirmed: fn(&Exception) -> bool,
        key: Key,
        report: Report,
        seconds: f64,
    ) -> Self {
        let note = |flaw: &Flaw| tracing::error!(range = %report.range, %flaw, "a report has a false near miss");
        let checked = (report.near_misses.as_ref())
            .map(|claimed| near_misses::check(report.range, report.tally, claimed));
        Self {
            key,
            seconds,
            confirmed: report.exceptions.iter().map(is_confirmed).collect(),
            evidence: checked.and_then(|checked| checked.inspect_err(note).ok()),
            report,
        }
    }

    /// The false claim that it makes, if any.
    pub(super) fn false_claim(&self) -> Option<Offence> {
        if self.confirmed.contains(&false) {
            return Some(Offence::FalseException);
        }
        (self.report.near_misses.is_some() && self.evidence.is_none())
            .then_some(Offence::FalseNearMiss)
    }

    /// Whether it has nothing but a summary and true near misses.
    pub(super) fn is_routine(&self) -> bool {
        let Report {
            exceptions,
            undecided,
            bounds,
            ..
        } = &self.report;
        exceptions.is_empty()
            && undecided.is_empty()
            && bounds.is_empty()
            && self.false_claim().is_none()
    }

    /// Fails unless the report answers exactly what the lease asked.
    pub(super) fn check_against(&self, lease: &Lease) -> Result<()> {
        let report = &self.report;
        if Span::of(report) != lease.span {
            return Err(Error::Invalid(
                "the report is not for the range that was leased".into(),
            ));
        }
        let complete = match lease.keep_bounds {
            true => {
                (report.bounds.len() + runs::undecided_without_bounds(report).len()) as u128
                    == report.range.non_squares()
            }
            false => report.bounds.is_empty(),
        };
        complete
            .then_some(())
            .ok_or_else(|| Error::Invalid("the rows of bounds are not those asked for".into()))
    }

    /// Keeps no more digits than a results file does, so that it can agree with a line of one.
    pub(super) fn round_as_in_a_file(&mut self) {
        if let Some(largest) = &mut self.report.largest {
            largest.log_epsilon = (largest.log_epsilon * 1e4).round() / 1e4;
        }
    }

    /// The run to store for it.
    pub(super) fn run<'a>(&'a self, lease: &'a Lease, machine: Option<&'a str>) -> Run<'a> {
        Run {
            origin: lease.origin(machine),
            report: &self.report,
            seconds: self.seconds,
            evidence: self.evidence,
        }
    }
}
