//! The main system: the solver's types as ours and back, and the rules for its rows of bounds.

use std::collections::BTreeSet;

use pellsweep_solver::wide::{
    self, Bounds, Cancelled, Control, Exception, Largest, Method, Options, Report, SweepError,
    Undecided, is_square,
};

use crate::{Case, Invalid, OpenCase, Range, RangeResult, Workload, result::require};

pub(crate) fn range(method: Method, from: i128, to: i128) -> Result<wide::Range, wide::RangeError> {
    wide::Range::for_method(method, from.max(0) as u128, to.max(0) as u128)
}

pub(crate) fn run(
    method: Method,
    range: Range,
    options: Options,
    control: &Control,
) -> Result<RangeResult, Cancelled> {
    let range = range.of_b().expect("the range must suit the workload");
    match wide::sweep(method, range, options, control) {
        Ok(report) => Ok(report.into()),
        Err(SweepError::Cancelled) => Err(Cancelled),
        Err(error) => panic!("the range must suit the workload: {error}"),
    }
}

impl From<wide::Range> for Range {
    fn from(range: wide::Range) -> Self {
        Self::new(range.from() as i128, range.to() as i128).expect("b has the same limit")
    }
}

impl Range {
    /// The same as values of b, if all are positive.
    pub fn of_b(self) -> Option<wide::Range> {
        range(Method::Gap, self.from(), self.to()).ok()
    }
}

/// A b that is too large for any range stays so.
fn on_axis(b: u128) -> i128 {
    b.try_into().unwrap_or(i128::MAX)
}

impl From<Exception> for Case {
    fn from(Exception { b, x1, x2 }: Exception) -> Self {
        let (at, others) = (on_axis(b), vec![x1, x2]);
        Self { at, others }
    }
}

impl Case {
    /// A finding of the main system, as the solver has it.
    pub fn exception(&self) -> Option<Exception> {
        let [x1, x2] = self.others.clone().try_into().ok()?;
        let b = self.at.try_into().ok()?;
        Some(Exception { b, x1, x2 })
    }
}

impl From<Undecided> for OpenCase {
    fn from(Undecided { b, x, reason }: Undecided) -> Self {
        let (at, others) = (on_axis(b), Vec::from_iter(x));
        let case = Case { at, others };
        Self { case, reason }
    }
}

impl From<&OpenCase> for Undecided {
    fn from(OpenCase { case, reason }: &OpenCase) -> Self {
        Self {
            b: case.at as u128,
            x: case.others.first().cloned(),
            reason: reason.clone(),
        }
    }
}

impl From<Report> for RangeResult {
    fn from(report: Report) -> Self {
        Self {
            workload: Workload::Main(report.method),
            range: report.range.into(),
            tally: report.tally,
            counts: None,
            findings: report.exceptions.into_iter().map(Into::into).collect(),
            undecided: report.undecided.into_iter().map(Into::into).collect(),
            largest: report.largest,
            bounds: report.bounds,
            near_misses: report.near_misses,
        }
    }
}

impl RangeResult {
    /// A result for the main system as the solver has it, which is what the released formats hold.
    pub fn to_report(&self) -> Option<Report> {
        let Workload::Main(method) = self.workload else {
            return None;
        };
        Some(Report {
            method,
            range: self.range.of_b()?,
            tally: self.tally,
            exceptions: self.findings.iter().filter_map(Case::exception).collect(),
            undecided: self.undecided.iter().map(Into::into).collect(),
            largest: self.largest,
            bounds: self.bounds.clone(),
            near_misses: self.near_misses.clone(),
        })
    }

    /// How many of its values have bounds. For a square b there is nothing to bound.
    pub(crate) fn values_with_bounds(&self) -> usize {
        let range = self.range.of_b().filter(|_| self.workload.has_bounds());
        range.map_or(0, |range| range.non_squares() as usize)
    }

    /// The values that were left undecided before their bounds were known.
    pub fn undecided_without_bounds(&self) -> BTreeSet<i128> {
        let has_no_row =
            |b: &i128| (self.bounds.binary_search_by_key(b, |row| row.b.into())).is_err();
        let open = self.undecided.iter().map(|open| open.case.at);
        open.filter(|&b| !is_square(b as u128))
            .filter(has_no_row)
            .collect()
    }

    /// Whether each value has its row of bounds, if it can.
    pub fn has_all_bounds(&self) -> bool {
        self.bounds.len() + self.undecided_without_bounds().len() == self.values_with_bounds()
    }

    /// Checks that its rows of bounds, if it has any, agree with the rest.
    pub(crate) fn check_bounds(&self) -> Result<(), Invalid> {
        let rows = &self.bounds;
        if rows.is_empty() {
            return Ok(());
        }
        let is_in_order = rows.is_sorted_by(|left, right| left.b < right.b);
        require(is_in_order, "the rows of bounds are out of order")?;
        let belongs = |row: &Bounds| self.range.contains(row.b.into()) && !is_square(row.b.into());
        require(
            rows.iter().all(belongs),
            "a row of bounds is for a square, or lies outside the range",
        )?;
        let follows = |row: &Bounds| row.verdict == self.verdict_at(row.b.into());
        require(
            rows.iter().all(follows),
            "a row's verdict does not follow from the report",
        )?;
        let largest = rows.iter().map(Bounds::limits).reduce(Largest::max);
        require(
            largest == self.largest,
            "the largest bounds are not the rows'",
        )?;
        let candidates: u64 = rows.iter().map(|row| u64::from(row.candidates)).sum();
        require(
            candidates == self.tally.candidates,
            "the rows' candidates do not add up to the tally",
        )
    }
}
