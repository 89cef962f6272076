//! One lane, for any processor.

use super::Lanes;

impl Lanes for f64 {
    type Group = Self;
    const WIDTH: usize = 1;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn load(values: &[f64]) -> Self {
        values[0]
    }

    #[inline(always)]
    fn load_bits(values: &[u64]) -> Self {
        Self::from_bits(values[0])
    }

    #[inline(always)]
    fn store(self, out: &mut [f64]) {
        out[0] = self;
    }

    #[inline(always)]
    fn lookup<const N: usize>(self, table: &[f64; N]) -> Self {
        table[self.to_bits() as usize % N]
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self::mul_add(self, factor, term)
    }

    #[inline(always)]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        Self::mul_add(self, factor, -term)
    }

    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        Self::mul_add(-self, factor, term)
    }

    #[inline(always)]
    fn round(self) -> Self {
        // From 2⁵² on every double is an integer. This avoids a library call on plain x86-64.
        const SHIFT: f64 = (1u64 << 52) as f64;
        if self.abs() < SHIFT {
            (self.abs() + SHIFT - SHIFT).copysign(self)
        } else {
            self
        }
    }

    #[inline(always)]
    fn rough_recip(self) -> Self {
        1.0 / self
    }

    #[inline(always)]
    fn guess_negated_quotient(self, divisor: Self) -> Self {
        Lanes::round(-self / divisor)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self::from_bits(self.to_bits() & other.to_bits())
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self::from_bits(self.to_bits() ^ other.to_bits())
    }

    #[inline(always)]
    fn shift_right(self, count: i32) -> Self {
        Self::from_bits(self.to_bits() >> count)
    }

    #[inline(always)]
    fn less(self, other: Self) -> u64 {
        (self < other).into()
    }

    #[inline(always)]
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
        if self < other { then } else { otherwise }
    }
}
