//! One lane, for any processor.

use super::{Lanes, Mask, Twin, entry};

impl Mask for bool {
    const WIDTH: usize = 1;

    #[inline(always)]
    fn bits(self) -> u64 {
        self.into()
    }
}

impl Lanes for f64 {
    type Group = Twin<Twin<Self>>;
    type Mask = bool;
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
    fn store(self, out: &mut [f64]) {
        out[0] = self;
    }

    #[inline(always)]
    fn lookup<const N: usize>(self, table: &[[f64; 2]; N]) -> [Self; 2] {
        *entry(self, table)
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self::mul_add(self, factor, term)
    }

    #[inline(always)]
    fn loose_mul_add(self, factor: Self, term: Self) -> Self {
        // Without the instruction, a fused step is a library call.
        self * factor + term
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
    fn minus_bits(self, other: Self) -> Self {
        Self::from_bits(self.to_bits().wrapping_sub(other.to_bits()))
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self::from_bits(self.to_bits() | other.to_bits())
    }

    #[inline(always)]
    fn all_have(self, bits: u64) -> bool {
        self.to_bits() & bits == bits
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
    fn below(self, other: Self) -> bool {
        self < other
    }

    #[inline(always)]
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
        if self < other { then } else { otherwise }
    }
}
