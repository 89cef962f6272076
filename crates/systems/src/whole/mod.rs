//! The integers that the solver of Pell equations is generic over.
//!
//! Each operation is done in machine words if its operands offer them and the result fits, and
//! otherwise by GMP. So none can fail. [`Int`] offers a word whenever it can. GMP's own [`Integer`]
//! never does, which gives the tests the same solver with no machine arithmetic.

mod int;
pub mod word;

use std::{fmt::Debug, hash::Hash};

pub use int::Int;
use rug::{Complete, Integer, ops::DivRounding, ops::RemRounding};

/// An integer of any size.
pub trait Whole: Clone + Debug + Default + Hash + Ord + From<i128> + From<Integer> {
    /// Its value, if machine arithmetic is to be used on it.
    fn word(&self) -> Option<i128>;

    /// Lends it to GMP.
    fn with_long<T>(&self, work: impl FnOnce(&Integer) -> T) -> T;

    /// The same number as GMP's.
    fn of_long(n: &Integer) -> Self;

    /// A small number.
    #[inline]
    fn of(n: i64) -> Self {
        i128::from(n).into()
    }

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
        binary(self, other, i128::checked_add, |a, b| (a + b).complete())
    }

    /// The difference.
    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        binary(self, other, i128::checked_sub, |a, b| (a - b).complete())
    }

    /// The product.
    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        binary(self, other, word::product, |a, b| (a * b).complete())
    }

    /// The square.
    #[inline(always)]
    fn squared(&self) -> Self {
        self.times(self)
    }

    /// The quotient, rounded towards 0.
    #[inline(always)]
    fn over(&self, other: &Self) -> Self {
        binary(self, other, word::quotient, |a, b| (a / b).complete())
    }

    /// The quotient by a positive number, rounded down.
    #[inline(always)]
    fn floor_over(&self, other: &Self) -> Self {
        let floor = |a, b| Some(word::divide(a, b)?.0);
        binary(self, other, floor, |a, b| a.div_euc(b).complete())
    }

    /// The quotient by a positive number, rounded up.
    #[inline(always)]
    fn ceiling_over(&self, other: &Self) -> Self {
        self.negated().floor_over(other).negated()
    }

    /// The quotient, if it is whole. `other` must not be 0.
    #[inline(always)]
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
        binary(self, other, rest, |a, b| a.rem_euc(b).complete())
    }

    /// The greatest common divisor, from 0 up.
    #[inline(always)]
    fn gcd(&self, other: &Self) -> Self {
        binary(self, other, word::gcd, |a, b| a.gcd_ref(b).complete())
    }

    /// The inverse modulo a positive number to which it is prime, and otherwise 0.
    fn inverse(&self, modulus: &Self) -> Self {
        binary(self, modulus, word::inverse, |a, modulus| {
            a.invert_ref(modulus).map(Integer::from).unwrap_or_default()
        })
    }

    /// The negative.
    #[inline(always)]
    fn negated(&self) -> Self {
        unary(self, i128::checked_neg, |a| (-a).complete())
    }

    /// The absolute value.
    #[inline(always)]
    fn size(&self) -> Self {
        unary(self, i128::checked_abs, |a| a.abs_ref().complete())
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
        unary(self, |a| Some(a >> 1), |a| (a >> 1u32).complete())
    }

    /// The product with 2^`bits`.
    #[inline(always)]
    fn shifted(&self, bits: u32) -> Self {
        let short = |a| (bits < 127 && word::bits(a) + bits < 128).then(|| a << bits);
        unary(self, short, |a| (a << bits).complete())
    }

    /// The square root of a number that is not negative, rounded down.
    #[inline(always)]
    fn root(&self) -> Self {
        unary(self, word::root, |a| a.sqrt_ref().complete())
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
        (self.word()).map_or_else(|| self.with_long(Integer::significant_bits), word::bits)
    }

    /// The remainder modulo 2⁶⁴.
    #[inline(always)]
    fn low_bits(&self) -> u64 {
        (self.word()).map_or_else(|| self.with_long(Integer::to_u64_wrapping), |a| a as u64)
    }

    /// Whether it is below 0.
    #[inline(always)]
    fn is_negative(&self) -> bool {
        (self.word()).map_or_else(|| self.with_long(Integer::is_negative), |a| a < 0)
    }

    /// Whether it is above 0.
    #[inline(always)]
    fn is_positive(&self) -> bool {
        (self.word()).map_or_else(|| self.with_long(Integer::is_positive), |a| a > 0)
    }

    /// Whether it is 0.
    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.is(0)
    }

    /// Whether it is this small number.
    #[inline(always)]
    fn is(&self, n: i64) -> bool {
        (self.word()).map_or_else(|| self.with_long(|a| *a == n), |a| a == i128::from(n))
    }
}

#[inline(always)]
fn unary<Z: Whole>(
    a: &Z,
    short: impl FnOnce(i128) -> Option<i128>,
    long: impl FnOnce(&Integer) -> Integer,
) -> Z {
    #[cold]
    #[inline(never)]
    fn by_gmp<Z: Whole>(a: &Z, long: impl FnOnce(&Integer) -> Integer) -> Z {
        a.with_long(long).into()
    }
    match a.word().and_then(short) {
        Some(result) => result.into(),
        None => by_gmp(a, long),
    }
}

#[inline(always)]
fn binary<Z: Whole>(
    a: &Z,
    b: &Z,
    short: impl FnOnce(i128, i128) -> Option<i128>,
    long: fn(&Integer, &Integer) -> Integer,
) -> Z {
    #[cold]
    #[inline(never)]
    fn by_gmp<Z: Whole>(a: &Z, b: &Z, long: fn(&Integer, &Integer) -> Integer) -> Z {
        a.with_long(|a| b.with_long(|b| long(a, b))).into()
    }
    if let (Some(a), Some(b)) = (a.word(), b.word())
        && let Some(result) = short(a, b)
    {
        return result.into();
    }
    by_gmp(a, b, long)
}

impl Whole for Integer {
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
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every result of every operation.
    fn results<Z: Whole>(a: &Integer, b: &Integer) -> Vec<Option<Integer>> {
        let (a, b) = (a.to::<Z>(), b.to::<Z>());
        let positive = b.size().plus(&Z::of(1));
        let flags = [a.is_negative(), a.is_positive(), a.is(-1), a < b, a == b];
        let mut all = vec![
            a.plus(&b),
            a.minus(&b),
            a.times(&b),
            a.over(&positive.negated()),
            a.floor_over(&positive),
            a.ceiling_over(&positive),
            a.modulo(&positive),
            a.modulo(&positive.negated()),
            a.gcd(&b),
            a.inverse(&positive),
            a.negated(),
            a.half(),
            a.shifted(b.bits()),
            a.size().root(),
            Z::of(a.bits().into()),
            Z::of(a.low_bits() as i64),
        ];
        all.extend(flags.map(|flag| Z::of(flag.into())));
        let some = [
            a.exact_root(),
            a.squared().exact_root(),
            a.squared().minus(&Z::of(1)).exact_root(),
            a.exactly_over(&positive),
            a.times(&positive).exactly_over(&positive),
        ];
        let all = all.into_iter().map(Some).chain(some);
        Vec::from_iter(all.map(|n| Some(n?.to_integer())))
    }

    #[test]
    fn machine_words_agree_with_gmp_at_every_border() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut numbers = Vec::new();
        for bits in [
            0u32, 1, 26, 31, 32, 52, 53, 62, 63, 64, 65, 104, 126, 127, 128,
        ] {
            let power = Integer::from(1) << bits;
            let below = Integer::from(random.u128(..)) >> (128 - bits);
            for n in [power.clone() - 1, power.clone() + 1, power, below] {
                numbers.extend([-n.clone(), n]);
            }
        }
        for a in &numbers {
            for b in &numbers {
                assert_eq!(results::<Int>(a, b), results::<Integer>(a, b), "{a}, {b}");
            }
        }
    }
}
