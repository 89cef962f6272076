//! Ranges of b, and their limits.

use std::fmt;

use super::method::Method;
use crate::unit::MAX_UNIT_B;

/// The largest b of the gap method, 10³⁰. Its theorem fails at 10³¹.
pub const MAX_B: u128 = 10u128.pow(30);

/// The last b of a *narrow* range, 9·10¹⁸. It is below 2⁶³, and so fits a `bigint`. The paper's
/// method and [`pair`](crate::wide::pair) end there too.
pub const MAX_NARROW_B: u128 = 9 * 10u128.pow(18);

/// The largest b of the paper's method, which needs the unit of each b.
const MAX_PAPER_B: u128 = MAX_UNIT_B;

/// Why a number or a pair of numbers is no valid input.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RangeError {
    /// The named coefficient is 0.
    #[error("{0} must be at least 1, not 0")]
    Zero(&'static str),
    /// b is above [`MAX_B`].
    #[error(
        "b = {0} is past the limit of 10^30, where the gap theorem ends; \
         beyond it only one a at a time can be settled, as a system of two equations"
    )]
    PastLimit(u128),
    /// b is above [`MAX_NARROW_B`], and the method is the paper's.
    #[error(
        "b = {0} is past the limit of 9·10^18 for the paper's method; \
         the gap method goes to 10^30"
    )]
    PastPaperLimit(u128),
    /// The named coefficient of a pair is above [`MAX_NARROW_B`].
    #[error(
        "{0} = {1} is past the limit of 9·10^18 for one pair; \
         the gap method settles every a at once for b up to 10^30"
    )]
    PastPairLimit(&'static str, u128),
    /// b is above [`common_z::MAX_B`](crate::common_z::MAX_B), and the system is that with a common z.
    #[error(
        "b = {0} is past the limit of 10^16 for the system with a common z; \
         beyond it only one a at a time can be settled, as a system of two equations"
    )]
    PastCommonZLimit(u128),
    /// The range ends before it starts.
    #[error("the range is reversed: it starts at {0} and ends at {1}")]
    Reversed(u128, u128),
}

/// Whether this method takes this b.
pub(crate) fn check(method: Method, b: u128) -> Result<(), RangeError> {
    match method {
        _ if b == 0 => Err(RangeError::Zero("b")),
        Method::Paper if b > MAX_PAPER_B => Err(RangeError::PastPaperLimit(b)),
        Method::Gap if b > MAX_B => Err(RangeError::PastLimit(b)),
        _ => Ok(()),
    }
}

/// The values of b from one end to the other, both included. Never empty, never out of bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Range {
    from: u128,
    to: u128,
}

impl Range {
    /// The range `from ≤ b ≤ to`, if `1 ≤ from ≤ to ≤ MAX_B`.
    pub fn new(from: u128, to: u128) -> Result<Self, RangeError> {
        Self::for_method(Method::Gap, from, to)
    }

    /// The range `from ≤ b ≤ to`, if this method can sweep it.
    pub fn for_method(method: Method, from: u128, to: u128) -> Result<Self, RangeError> {
        check(method, from)?;
        check(method, to)?;
        if from > to {
            return Err(RangeError::Reversed(from, to));
        }
        Ok(Self { from, to })
    }

    /// The least b.
    pub fn from(self) -> u128 {
        self.from
    }

    /// The greatest b.
    pub fn to(self) -> u128 {
        self.to
    }

    /// How many values of b it holds.
    pub fn count(self) -> u128 {
        self.to - self.from + 1
    }

    /// How many values of b it holds that are not squares.
    pub fn non_squares(self) -> u128 {
        self.count() - (self.to.isqrt() - (self.from - 1).isqrt())
    }

    /// Piece number `index`, when the range is cut into pieces of `size` values.
    pub(crate) fn chunk(self, index: u64, size: u128) -> Self {
        let from = self.from + u128::from(index) * size;
        Self {
            from,
            to: self.to.min(from + (size - 1)),
        }
    }

    /// Whether it holds `b`.
    pub fn contains(self, b: u128) -> bool {
        (self.from..=self.to).contains(&b)
    }

    /// Whether it ends at or before [`MAX_NARROW_B`].
    pub fn is_narrow(self) -> bool {
        self.to <= MAX_NARROW_B
    }

    /// The part up to [`MAX_NARROW_B`], and the part past it.
    pub fn split_at_narrow_limit(self) -> (Option<Self>, Option<Self>) {
        (
            Self::new(self.from, self.to.min(MAX_NARROW_B)).ok(),
            Self::new(self.from.max(MAX_NARROW_B + 1), self.to).ok(),
        )
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} to {}", self.from, self.to)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_method_ends_at_its_own_limit() {
        for (method, limit, remedy) in [
            (Method::Paper, MAX_NARROW_B, "the gap method goes to 10^30"),
            (Method::Gap, MAX_B, "one a at a time"),
        ] {
            assert!(Range::for_method(method, 1, limit).is_ok());
            let refusal = Range::for_method(method, 1, limit + 1).unwrap_err();
            assert!(refusal.to_string().contains(remedy), "{refusal}");
        }
        assert_eq!(Range::new(0, 5), Err(RangeError::Zero("b")));
        assert_eq!(Range::new(6, 5), Err(RangeError::Reversed(6, 5)));
    }

    #[test]
    fn a_square_at_either_end_is_left_out_of_the_non_squares() {
        let count = |(from, to)| Range::new(from, to).unwrap().non_squares();
        assert_eq!([(1, 1), (3, 8), (4, 9), (5, 8)].map(count), [0, 5, 4, 4]);
    }

    #[test]
    fn it_holds_its_ends_and_nothing_beyond() {
        let range = Range::new(5, 8).unwrap();
        assert_eq!(
            [4, 5, 8, 9].map(|b| range.contains(b)),
            [false, true, true, false]
        );
    }

    #[test]
    fn a_split_loses_no_b() {
        const EDGE: u128 = MAX_NARROW_B;
        let range = |from, to| Range::new(from, to).ok();
        for (whole, parts) in [
            (range(2, EDGE), (range(2, EDGE), None)),
            (range(EDGE + 1, MAX_B), (None, range(EDGE + 1, MAX_B))),
            (
                range(EDGE, EDGE + 1),
                (range(EDGE, EDGE), range(EDGE + 1, EDGE + 1)),
            ),
        ] {
            assert_eq!(whole.unwrap().split_at_narrow_limit(), parts);
            assert_eq!(whole.unwrap().is_narrow(), parts.1.is_none());
        }
    }
}
