//! The integers that the solver of Pell equations is generic over.
//!
//! Each operation is done in 64 or 128 bits if its operands offer them and the result fits, and
//! otherwise by GMP. So none can fail. [`Int`] offers them whenever it can. GMP's own [`Integer`]
//! never does, which gives the tests the same solver with no machine arithmetic.

mod dispatch;
mod int;
#[cfg(test)]
mod tests;
pub mod word;

use std::{fmt::Debug, hash::Hash};

use dispatch::{binary, look, unary, wide};
pub use int::Int;
use rug::{Complete, Integer, ops::DivRounding, ops::RemRounding};

/// An integer of any size.
pub trait Whole: Clone + Debug + Default + Hash + Ord + From<i128> + From<Integer> {
    /// Its value, if arithmetic on 64 bits is to be used on it.
    fn short(&self) -> Option<i64>;

    /// Its value, if machine arithmetic is to be used on it.
    fn word(&self) -> Option<i128>;

    /// Lends it to GMP.
    fn with_long<T>(&self, work: impl FnOnce(&Integer) -> T) -> T;

    /// The same number as GMP's.
    fn of_long(n: &Integer) -> Self;

    /// A small number.
    fn of(n: i64) -> Self;

    /// The same number as another type.
    #[inline]
    fn to<Z: Whole>(&self) -> Z {
        self.word()
            .map_or_else(|| self.with_long(Z::of_long), Z::from)
    }

    /// The same number, for GMP.
    fn to_integer(&self) -> Integer {
        self.with_long(Integer::clone)
    }

    /// The sum.
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        binary(
            [self, other],
            i64::checked_add,
            i128::checked_add,
            |a, b| (a + b).complete(),
        )
    }

    /// The difference.
    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        binary(
            [self, other],
            i64::checked_sub,
            i128::checked_sub,
            |a, b| (a - b).complete(),
        )
    }

    /// The product.
    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        binary([self, other], i64::checked_mul, word::product, |a, b| {
            (a * b).complete()
        })
    }

    /// The square.
    #[inline(always)]
    fn squared(&self) -> Self {
        self.times(self)
    }

    /// The quotient, rounded towards 0.
    #[inline(always)]
    fn over(&self, other: &Self) -> Self {
        binary([self, other], i64::checked_div, word::quotient, |a, b| {
            (a / b).complete()
        })
    }

    /// The quotient by a positive number, rounded down.
    #[inline(always)]
    fn floor_over(&self, other: &Self) -> Self {
        let floor = |a, b| Some(word::divide(a, b)?.0);
        binary([self, other], i64::checked_div_euclid, floor, |a, b| {
            a.div_euc(b).complete()
        })
    }

    /// The quotient by a positive number, rounded up.
    #[inline(always)]
    fn ceiling_over(&self, other: &Self) -> Self {
        self.negated().floor_over(other).negated()
    }

    /// The quotient, if it is whole. `other` must not be 0.
    #[inline]
    fn exactly_over(&self, other: &Self) -> Option<Self> {
        if let (Some(a), Some(b)) = (self.word(), other.word())
            && let Some((quotient, rest)) = word::divide(a, b)
        {
            return (rest == 0).then(|| quotient.into());
        }
        let is_whole = self.with_long(|a| other.with_long(|b| a.is_divisible(b)));
        is_whole.then(|| self.over(other))
    }

    /// The remainder, from 0 up.
    #[inline(always)]
    fn modulo(&self, other: &Self) -> Self {
        let rest = |a, b| Some(word::divide(a, b)?.1);
        binary([self, other], i64::checked_rem_euclid, rest, |a, b| {
            a.rem_euc(b).complete()
        })
    }

    /// The greatest common divisor, from 0 up.
    #[inline(always)]
    fn gcd(&self, other: &Self) -> Self {
        wide([self, other], word::gcd, |a, b| a.gcd_ref(b).complete())
    }

    /// The inverse modulo a positive number to which it is prime, and otherwise 0.
    fn inverse(&self, modulus: &Self) -> Self {
        wide([self, modulus], word::inverse, |a, modulus| {
            a.invert_ref(modulus).map(Integer::from).unwrap_or_default()
        })
    }

    /// The negative.
    #[inline(always)]
    fn negated(&self) -> Self {
        unary(self, i64::checked_neg, i128::checked_neg, |a| {
            (-a).complete()
        })
    }

    /// The absolute value.
    #[inline(always)]
    fn size(&self) -> Self {
        unary(self, i64::checked_abs, i128::checked_abs, |a| {
            a.abs_ref().complete()
        })
    }

    /// Itself, or its negative if `other` is below 0.
    #[inline(always)]
    fn with_sign_of(self, other: &Self) -> Self {
        if other.is_negative() {
            self.negated()
        } else {
            self
        }
    }

    /// Half, rounded down.
    #[inline(always)]
    fn half(&self) -> Self {
        unary(
            self,
            |a| Some(a >> 1),
            |a| Some(a >> 1),
            |a| (a >> 1u32).complete(),
        )
    }

    /// The product with 2^`bits`.
    #[inline(always)]
    fn shifted(&self, bits: u32) -> Self {
        let short = |a: i64| a.checked_mul((bits < 63).then(|| 1 << bits)?);
        let word = |a| (bits < 127 && word::bits(a) + bits < 128).then(|| a << bits);
        unary(self, short, word, |a| (a << bits).complete())
    }

    /// The square root of a number that is not negative, rounded down.
    #[inline(always)]
    fn root(&self) -> Self {
        unary(self, word::short_root, word::root, |a| {
            a.sqrt_ref().complete()
        })
    }

    /// The square root, if it is a square.
    #[inline]
    fn exact_root(&self) -> Option<Self> {
        match self.word() {
            Some(a) => word::exact_root(a).map(Self::from),
            None => (self.with_long(Integer::is_perfect_square)).then(|| self.root()),
        }
    }

    /// The length of the absolute value in bits.
    #[inline(always)]
    fn bits(&self) -> u32 {
        let short = |a: i64| u64::BITS - a.unsigned_abs().leading_zeros();
        look(self, short, word::bits, Integer::significant_bits)
    }

    /// The remainder modulo 2⁶⁴.
    #[inline(always)]
    fn low_bits(&self) -> u64 {
        look(self, |a| a as u64, |a| a as u64, Integer::to_u64_wrapping)
    }

    /// Whether it is below 0.
    #[inline(always)]
    fn is_negative(&self) -> bool {
        look(
            self,
            i64::is_negative,
            i128::is_negative,
            Integer::is_negative,
        )
    }

    /// Whether it is above 0.
    #[inline(always)]
    fn is_positive(&self) -> bool {
        look(
            self,
            i64::is_positive,
            i128::is_positive,
            Integer::is_positive,
        )
    }

    /// Whether it is 0.
    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.is(0)
    }

    /// Whether it is this small number.
    fn is(&self, n: i64) -> bool;
}

impl Whole for Integer {
    #[inline]
    fn short(&self) -> Option<i64> {
        None
    }

    #[inline]
    fn word(&self) -> Option<i128> {
        None
    }

    #[inline]
    fn with_long<T>(&self, work: impl FnOnce(&Integer) -> T) -> T {
        work(self)
    }

    fn of_long(n: &Integer) -> Self {
        n.clone()
    }

    fn of(n: i64) -> Self {
        n.into()
    }

    fn is(&self, n: i64) -> bool {
        *self == n
    }
}
