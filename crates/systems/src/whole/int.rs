//! An integer that needs no memory of its own while it fits 128 bits.

use std::{cmp::Ordering, fmt};

use rug::{Integer, integer::MiniInteger};

use super::Whole;

/// A machine integer that moves to GMP when it overflows, and back when it fits again. Its arithmetic
/// is that of [`Whole`].
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Form);

/// The first that fits.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Short(i64),
    /// The halves of an `i128`, which as a whole would need more room.
    Word(u64, i64),
    Long(Integer),
}

impl Whole for Int {
    #[inline(always)]
    fn short(&self) -> Option<i64> {
        match self.0 {
            Form::Short(n) => Some(n),
            _ => None,
        }
    }

    #[inline(always)]
    fn word(&self) -> Option<i128> {
        match self.0 {
            Form::Short(n) => Some(n.into()),
            Form::Word(low, high) => Some(i128::from(high) << 64 | i128::from(low)),
            Form::Long(_) => None,
        }
    }

    #[inline]
    fn with_long<T>(&self, work: impl FnOnce(&Integer) -> T) -> T {
        match &self.0 {
            Form::Long(n) => work(n),
            _ => work(MiniInteger::from(self.word().unwrap_or_default()).borrow_excl()),
        }
    }

    fn of_long(n: &Integer) -> Self {
        n.into()
    }

    #[inline(always)]
    fn of(n: i64) -> Self {
        Self(Form::Short(n))
    }

    #[inline(always)]
    fn is(&self, n: i64) -> bool {
        self.short() == Some(n)
    }
}

impl From<i128> for Int {
    #[inline(always)]
    fn from(n: i128) -> Self {
        Self(
            n.try_into()
                .map_or_else(|_| Form::Word(n as u64, (n >> 64) as i64), Form::Short),
        )
    }
}

macro_rules! from_words {
    ($($word:ty),*) => {$(
        impl From<$word> for Int {
            #[inline(always)]
            fn from(n: $word) -> Self {
                i128::from(n).into()
            }
        }
    )*};
}
from_words!(i32, i64, u64);

impl From<Integer> for Int {
    fn from(n: Integer) -> Self {
        n.to_i128().map_or(Self(Form::Long(n)), Self::from)
    }
}

impl From<&Integer> for Int {
    fn from(n: &Integer) -> Self {
        (n.to_i128()).map_or_else(|| Self(Form::Long(n.clone())), Self::from)
    }
}

impl Default for Int {
    #[inline]
    fn default() -> Self {
        Self::of(0)
    }
}

impl Ord for Int {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        #[cold]
        fn by_gmp(a: &Int, b: &Int) -> Ordering {
            a.with_long(|a| b.with_long(|b| a.cmp(b)))
        }
        match (self.word(), other.word()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => by_gmp(self, other),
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
