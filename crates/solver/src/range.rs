//! Ranges of b and the choice of method.

use std::{fmt, str::FromStr};

/// The largest a or b accepted. It is below 2⁶³, which the gap theorem needs, and fits a `bigint`.
pub const MAX_B: u64 = 9_000_000_000_000_000_000;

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

pub(crate) fn check(name: &'static str, value: u64) -> Result<(), RangeError> {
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
        self.count() - (self.to.isqrt() - (self.from - 1).isqrt())
    }

    /// Piece number `index`, when the range is cut into pieces of `size` values.
    pub(crate) fn chunk(self, index: u64, size: u64) -> Self {
        let from = self.from + index * size;
        Self {
            from,
            to: self.to.min(from + (size - 1)),
        }
    }

    /// Whether it holds `b`.
    pub fn contains(self, b: u64) -> bool {
        (self.from..=self.to).contains(&b)
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} to {}", self.from, self.to)
    }
}

/// How a b is settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Method {
    /// Hilgart and Ziegler's method, one b at a time, extended to every a ≥ 2.
    Paper,
    /// This project's method, for a whole range at once. Model-checked, not peer-reviewed.
    Gap,
}

impl Method {
    /// The name used on the command line, in JSON and in SQL.
    pub fn name(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::Gap => "gap",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that is neither `paper` nor `gap`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown method {0:?}: use paper or gap")]
pub struct UnknownMethod(String);

impl FromStr for Method {
    type Err = UnknownMethod;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        [Self::Paper, Self::Gap]
            .into_iter()
            .find(|method| text.trim().eq_ignore_ascii_case(method.name()))
            .ok_or_else(|| UnknownMethod(text.chars().take(40).collect()))
    }
}
