//! An integer that needs no memory of its own while it fits 128 bits.

use std::{cmp::Ordering, fmt};

use rug::{Integer, integer::MiniInteger};

use super::Whole;

/// A machine integer that moves to GMP when it overflows, and back when it fits again. Its arithmetic
/// is that of [`Whole`].
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Form);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Word(i128),
    /// Never one that would fit a word.
    Long(Integer),
}

impl Whole for Int {
    #[inline(always)]
    fn word(&self) -> Option<i128> {
        match self.0 {
            Form::Word(n) => Some(n),
            Form::Long(_) => None,
        }
    }

    #[inline]
    fn with_long<T>(&self, work: impl FnOnce(&Integer) -> T) -> T {
        match &self.0 {
            Form::Word(n) => work(MiniInteger::from(*n).borrow_excl()),
            Form::Long(n) => work(n),
        }
    }

    fn of_long(n: &Integer) -> Self {
        n.into()
    }
}

macro_rules! from_words {
    ($($word:ty),*) => {$(
        impl From<$word> for Int {
            #[inline(always)]
            fn from(n: $word) -> Self {
                Self(Form::Word(n.into()))
            }
        }
    )*};
}
from_words!(i32, i64, u64, i128);

impl From<Integer> for Int {
    fn from(n: Integer) -> Self {
        Self(n.to_i128().map_or(Form::Long(n), Form::Word))
    }
}

impl From<&Integer> for Int {
    fn from(n: &Integer) -> Self {
        Self((n.to_i128()).map_or_else(|| Form::Long(n.clone()), Form::Word))
    }
}

impl Default for Int {
    #[inline]
    fn default() -> Self {
        Self(Form::Word(0))
    }
}

impl Ord for Int {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Form::Word(a), Form::Word(b)) => a.cmp(b),
            (Form::Word(_), Form::Long(b)) => b.cmp0().reverse(),
            (Form::Long(a), Form::Word(_)) => a.cmp0(),
            (Form::Long(a), Form::Long(b)) => a.cmp(b),
        }
    }
}

impl PartialOrd for Int {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_long(|n| fmt::Display::fmt(n, f))
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
