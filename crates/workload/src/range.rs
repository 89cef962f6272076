//! A stretch of an axis.

use std::fmt;

/// The integers from one to another, both included. It is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Range {
    from: i128,
    to: i128,
}

/// Why two ends make no range, or none for some workload.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RangeError {
    /// The first is the greater.
    #[error("the range is reversed: it starts at {0} and ends at {1}")]
    Reversed(i128, i128),
    /// This end is too far from 0.
    #[error("{0} is past the limit of 10^30")]
    TooFar(i128),
    /// It is no range of b for that method.
    #[error(transparent)]
    OfB(#[from] pellsweep_solver::wide::RangeError),
    /// That family cannot be swept there.
    #[error(transparent)]
    OfFamily(#[from] pellsweep_parametric::Refusal),
}

impl Range {
    /// The widest range.
    pub const ALL: Self = Self {
        from: -10i128.pow(30),
        to: 10i128.pow(30),
    };

    /// The range with these ends.
    pub fn new(from: i128, to: i128) -> Result<Self, RangeError> {
        match [from, to].into_iter().find(|&end| !Self::ALL.contains(end)) {
            Some(end) => Err(RangeError::TooFar(end)),
            None if from > to => Err(RangeError::Reversed(from, to)),
            None => Ok(Self { from, to }),
        }
    }

    /// Its least value.
    pub fn from(self) -> i128 {
        self.from
    }

    /// Its greatest value.
    pub fn to(self) -> i128 {
        self.to
    }

    /// How many values it has.
    pub fn count(self) -> i128 {
        self.to - self.from + 1
    }

    /// Whether it has this value.
    pub fn contains(self, value: i128) -> bool {
        (self.from..=self.to).contains(&value)
    }

    /// Its part from `from` to `to`, unless that is empty.
    pub fn clip(self, from: i128, to: i128) -> Option<Self> {
        Self::new(from.max(self.from), to.min(self.to)).ok()
    }

    /// The values that both hold.
    pub fn intersection(self, other: Self) -> Option<Self> {
        self.clip(other.from, other.to)
    }

    /// Its values past the end of another, if it has any.
    pub fn after(self, other: Self) -> Option<Self> {
        self.clip(other.to + 1, self.to)
    }

    /// Its first values: so many, but one at least, and all at most.
    pub fn front(self, count: i128) -> Self {
        let to = self.from + count.clamp(1, self.count()) - 1;
        Self { to, ..self }
    }

    /// The least range that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self {
            from: self.from.min(other.from),
            to: self.to.max(other.to),
        }
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} to {}", self.from, self.to)
    }
}
