//! The interface at the crate's root, whose b has 64 bits. It is a thin layer over [`crate::wide`],
//! and never changes.

use std::fmt;

use rug::Integer;

use crate::{
    answer::{Bounds, Candidate, Largest, PaperBounds, Tally, Unit, Verdict},
    pair::Pair,
    question::{Method, Options},
    threads::{Cancelled, Control},
    wide,
};

/// The largest a or b accepted here. It fits a `bigint`. [`wide`] goes further.
pub const MAX_B: u64 = wide::MAX_NARROW_B as u64;

/// Why a number or a pair of numbers is no valid input.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RangeError {
    /// The named coefficient is 0.
    #[error("{0} must be at least 1, not 0")]
    Zero(&'static str),
    /// The named coefficient is above [`MAX_B`].
    #[error("{0} = {1} is past the limit of 9·10^18")]
    PastLimit(&'static str, u64),
    /// The range ends before it starts.
    #[error("the range is reversed: it starts at {0} and ends at {1}")]
    Reversed(u64, u64),
}

fn check(name: &'static str, value: u64) -> Result<(), RangeError> {
    match value {
        0 => Err(RangeError::Zero(name)),
        1..=MAX_B => Ok(()),
        _ => Err(RangeError::PastLimit(name, value)),
    }
}

/// The values of b from one end to the other, both included. Never empty, never out of bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Range {
    from: u64,
    to: u64,
}

impl Range {
    /// The range `from ≤ b ≤ to`, if `1 ≤ from ≤ to ≤ MAX_B`.
    pub fn new(from: u64, to: u64) -> Result<Self, RangeError> {
        check("b", from)?;
        check("b", to)?;
        if from > to {
            return Err(RangeError::Reversed(from, to));
        }
        Ok(Self { from, to })
    }

    /// The least b.
    pub fn from(self) -> u64 {
        self.from
    }

    /// The greatest b.
    pub fn to(self) -> u64 {
        self.to
    }

    /// How many values of b it holds.
    pub fn count(self) -> u64 {
        self.to - self.from + 1
    }

    /// How many values of b it holds that are not squares.
    pub fn non_squares(self) -> u64 {
        self.widened().non_squares() as u64
    }

    /// Whether it holds `b`.
    pub fn contains(self, b: u64) -> bool {
        self.widened().contains(b.into())
    }

    fn widened(self) -> wide::Range {
        wide::Range::new(self.from.into(), self.to.into()).expect("the wide limit is higher")
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} to {}", self.from, self.to)
    }
}

impl Verdict {
    /// The verdict that follows from what was found and what was left open.
    pub fn of(exceptions: &[Exception], undecided: &[Undecided]) -> Self {
        Self::of_lists(exceptions, undecided)
    }
}

/// A claim that x₁ < x₂ both solve the system for this b and one a.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exception {
    /// The coefficient of the second equation.
    pub b: u64,
    /// The smaller solution.
    pub x1: Integer,
    /// The larger solution.
    pub x2: Integer,
}

impl Exception {
    /// The largest a that both solutions can share: gcd(x₁² − 1, x₂² − 1).
    /// The others are its quotients by squares.
    pub fn a(&self) -> Integer {
        wide::Exception::from(self.clone()).a()
    }

    /// Checks the whole claim in exact arithmetic.
    pub fn is_confirmed(&self) -> bool {
        wide::Exception::from(self.clone()).is_confirmed()
    }
}

/// A case that was neither ruled out nor shown to be an exception.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Undecided {
    /// The b left open.
    pub b: u64,
    /// The candidate at fault, if the work got that far.
    pub x: Option<Integer>,
    /// Which limit was met.
    pub reason: String,
}

/// The result for one range. It is the same on every machine and for any number of threads.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    /// The method used.
    pub method: Method,
    /// The values of b covered.
    pub range: Range,
    /// The tally of the candidates.
    pub tally: Tally,
    /// Every exception, in order of b.
    pub exceptions: Vec<Exception>,
    /// Every open case, in order of b.
    pub undecided: Vec<Undecided>,
    /// The largest bounds. `None` for the gap method, and for a range of squares alone.
    pub largest: Option<Largest>,
    /// With [`Options::keep_bounds`](crate::Options) and the paper's method, one row for each
    /// non-square b, in order. A b that is undecided before its bounds are known has none.
    pub bounds: Vec<Bounds>,
}

impl Report {
    /// `Settled` only if there is no exception and no open case.
    pub fn verdict(&self) -> Verdict {
        Verdict::of(&self.exceptions, &self.undecided)
    }
}

/// Everything that one method found for one b.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The coefficient of the second equation.
    pub b: u64,
    /// The method used.
    pub method: Method,
    /// The least solution of the second equation. `None` exactly when b is a square.
    pub unit: Option<Unit>,
    /// The paper's bounds. `None` for the gap method, for a square, and if they stayed undecided.
    pub paper: Option<PaperBounds>,
    /// Every value that the smaller of two solutions could take, in order.
    pub candidates: Vec<Candidate>,
    /// Every exception.
    pub exceptions: Vec<Exception>,
    /// Every open case.
    pub undecided: Vec<Undecided>,
}

impl Solution {
    /// `Settled` only if there is no exception and no open case.
    pub fn verdict(&self) -> Verdict {
        Verdict::of(&self.exceptions, &self.undecided)
    }
}

/// Settles a range. Blocks, and runs its own threads.
pub fn sweep(
    method: Method,
    range: Range,
    options: Options,
    control: &Control,
) -> Result<Report, Cancelled> {
    match wide::sweep(method, range.into(), options, control) {
        Ok(report) => Ok(report.try_into().expect(STAYS_NARROW)),
        Err(wide::SweepError::Cancelled) => Err(Cancelled),
        Err(wide::SweepError::Range(error)) => unreachable!("{STAYS_NARROW}: {error}"),
    }
}

/// The full working for one b. Takes well under a second for any b.
pub fn solve(method: Method, b: u64) -> Result<Solution, RangeError> {
    check("b", b)?;
    let solution = wide::solve(method, b.into()).expect(STAYS_NARROW);
    Ok(Solution {
        b,
        method,
        unit: solution.unit,
        paper: solution.paper,
        candidates: solution.candidates,
        exceptions: narrow_each(solution.exceptions).expect(STAYS_NARROW),
        undecided: narrow_each(solution.undecided).expect(STAYS_NARROW),
    })
}

/// All solutions in positive integers of x² − a·y² = 1, z² − b·x² = 1.
///
/// ```
/// let found = pellsweep_solver::pair(2, 24)?;
/// assert_eq!(found.solutions, [(99.into(), 70.into(), 485.into())]);
/// # Ok::<(), pellsweep_solver::RangeError>(())
/// ```
pub fn pair(a: u64, b: u64) -> Result<Pair, RangeError> {
    check("a", a)?;
    check("b", b)?;
    Ok(wide::pair(a.into(), b.into()).expect(STAYS_NARROW))
}

/// Decides one candidate of the gap method on the reference path alone.
/// `None` if (b, x, z) is no candidate.
pub fn reference_verdict(b: u64, x: u64, z: u64) -> Option<Verdict> {
    check("b", b).ok()?;
    wide::reference_verdict(b.into(), x, z.into())
}

/// Whether n is a perfect square. A square b has no solution, and gets no row of bounds.
pub fn is_square(n: u64) -> bool {
    wide::is_square(n.into())
}

/// Estimates of running time, in seconds of one nominal core. No verdict rests on them.
pub mod cost {
    use super::{Method, Range, STAYS_NARROW, wide};

    /// The time to sweep the range in one piece, fixed pass included.
    pub fn seconds(method: Method, range: Range) -> f64 {
        wide::cost::seconds(method, range.into())
    }

    /// The work in the range, without the fixed pass. It adds up however the range is cut.
    pub fn work(method: Method, range: Range) -> f64 {
        wide::cost::work(method, range.into())
    }

    /// The first part of the range that takes about this long. At least one b. A gap range is
    /// never cut so short that the fixed pass would make up most of it.
    pub fn carve(method: Method, range: Range, seconds: f64) -> Range {
        let part = wide::cost::carve(method, range.into(), seconds);
        part.try_into().expect(STAYS_NARROW)
    }
}

const STAYS_NARROW: &str = "every b lies within the range that was asked for";

/// A b past [`MAX_B`] does not fit the types at the crate's root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("b = {0} is past the limit of 9·10^18")]
pub struct TooWide(u128);

fn narrow(b: u128) -> Result<u64, TooWide> {
    (u64::try_from(b).ok().filter(|&b| b <= MAX_B)).ok_or(TooWide(b))
}

fn narrow_each<T: TryInto<U>, U>(list: Vec<T>) -> Result<Vec<U>, T::Error> {
    list.into_iter().map(T::try_into).collect()
}

impl From<Range> for wide::Range {
    fn from(range: Range) -> Self {
        range.widened()
    }
}

impl TryFrom<wide::Range> for Range {
    type Error = TooWide;

    fn try_from(range: wide::Range) -> Result<Self, TooWide> {
        Ok(Self {
            from: narrow(range.from())?,
            to: narrow(range.to())?,
        })
    }
}

impl From<Exception> for wide::Exception {
    fn from(Exception { b, x1, x2 }: Exception) -> Self {
        Self {
            b: b.into(),
            x1,
            x2,
        }
    }
}

impl TryFrom<wide::Exception> for Exception {
    type Error = TooWide;

    fn try_from(wide::Exception { b, x1, x2 }: wide::Exception) -> Result<Self, TooWide> {
        narrow(b).map(|b| Self { b, x1, x2 })
    }
}

impl From<Undecided> for wide::Undecided {
    fn from(Undecided { b, x, reason }: Undecided) -> Self {
        Self {
            b: b.into(),
            x,
            reason,
        }
    }
}

impl TryFrom<wide::Undecided> for Undecided {
    type Error = TooWide;

    fn try_from(wide::Undecided { b, x, reason }: wide::Undecided) -> Result<Self, TooWide> {
        narrow(b).map(|b| Self { b, x, reason })
    }
}

/// The wide report says nothing of near misses.
impl From<Report> for wide::Report {
    fn from(report: Report) -> Self {
        Self {
            method: report.method,
            range: report.range.into(),
            tally: report.tally,
            exceptions: report.exceptions.into_iter().map(Into::into).collect(),
            undecided: report.undecided.into_iter().map(Into::into).collect(),
            largest: report.largest,
            bounds: report.bounds,
            near_misses: None,
        }
    }
}

/// The near misses are dropped.
impl TryFrom<wide::Report> for Report {
    type Error = TooWide;

    fn try_from(report: wide::Report) -> Result<Self, TooWide> {
        Ok(Self {
            method: report.method,
            range: report.range.try_into()?,
            tally: report.tally,
            exceptions: narrow_each(report.exceptions)?,
            undecided: narrow_each(report.undecided)?,
            largest: report.largest,
            bounds: report.bounds,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_report_keeps_its_findings_in_both_widths() {
        let range = Range::new(20, 30).unwrap();
        let report = Report {
            exceptions: vec![Exception {
                b: 24,
                x1: 3.into(),
                x2: 99.into(),
            }],
            undecided: vec![Undecided {
                b: 26,
                x: Some(10.into()),
                reason: "planted".into(),
            }],
            ..sweep(Method::Gap, range, Options::default(), &Control::default()).unwrap()
        };
        let mut widened = wide::Report::from(report.clone());
        assert_eq!(widened.clone().try_into(), Ok(report));

        let past = wide::MAX_NARROW_B + 1;
        widened.undecided[0].b = past;
        assert_eq!(Report::try_from(widened), Err(TooWide(past)));
    }

    #[test]
    fn a_range_holds_its_ends_and_nothing_beyond() {
        let range = Range::new(20, 30).unwrap();
        assert!((1..40).filter(|&b| range.contains(b)).eq(20..=30));
        assert_eq!(
            cost::work(Method::Gap, range),
            wide::cost::work(Method::Gap, range.into())
        );
    }
}
