//! Two vectors side by side. Their instructions are independent, which hides each one's latency.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Sub};

use super::{Lanes, Mask};

#[derive(Clone, Copy)]
pub(crate) struct Twin<V>(V, V);

/// Methods that apply to each half.
macro_rules! halfwise {
    ($($method:ident($($argument:ident),*)),*) => {$(
        #[inline(always)]
        fn $method(self $(, $argument: Self)*) -> Self {
            Self(self.0.$method($($argument.0),*), self.1.$method($($argument.1),*))
        }
    )*};
}

macro_rules! operators {
    ($bound:ident: $($trait:ident $method:ident),*) => {$(
        impl<V: $bound> $trait for Twin<V> {
            type Output = Self;
            halfwise!($method(other));
        }
    )*};
}
operators!(Lanes: Add add, Sub sub, Mul mul, Div div);
operators!(Mask: BitAnd bitand, BitOr bitor);

impl<M: Mask> Mask for Twin<M> {
    const WIDTH: usize = 2 * M::WIDTH;

    #[inline(always)]
    fn bits(self) -> u64 {
        self.0.bits() | self.1.bits() << M::WIDTH
    }

    #[inline(always)]
    fn any(self) -> bool {
        (self.0 | self.1).any()
    }
}

impl<V: Lanes> Lanes for Twin<V> {
    type Group = Self;
    type Mask = Twin<V::Mask>;
    const WIDTH: usize = 2 * V::WIDTH;

    halfwise!(
        mul_add(factor, term),
        loose_mul_add(factor, term),
        mul_sub(factor, term),
        neg_mul_add(factor, term)
    );
    halfwise!(round(), fraction(), rough_recip(), recip());
    halfwise!(
        larger_size(other),
        and(other),
        min(other),
        minus_bits(other),
        or(other),
        xor(other),
        if_less(other, then, otherwise)
    );

    #[inline(always)]
    fn splat(value: f64) -> Self {
        let half = V::splat(value);
        Self(half, half)
    }

    #[inline(always)]
    fn load(values: &[f64]) -> Self {
        // One check of the length serves both halves.
        let values = &values[..Self::WIDTH];
        Self(V::load(values), V::load(&values[V::WIDTH..]))
    }

    #[inline(always)]
    fn store(self, out: &mut [f64]) {
        let out = &mut out[..Self::WIDTH];
        self.0.store(out);
        self.1.store(&mut out[V::WIDTH..]);
    }

    #[inline(always)]
    fn lookup<const N: usize>(self, table: &[[f64; 2]; N]) -> [Self; 2] {
        let (lower, upper) = (self.0.lookup(table), self.1.lookup(table));
        [Self(lower[0], upper[0]), Self(lower[1], upper[1])]
    }

    #[inline(always)]
    fn shift_right(self, count: i32) -> Self {
        Self(self.0.shift_right(count), self.1.shift_right(count))
    }

    #[inline(always)]
    fn all_have(self, bits: u64) -> bool {
        self.0.and(self.1).all_have(bits)
    }

    #[inline(always)]
    fn below(self, other: Self) -> Self::Mask {
        Twin(self.0.below(other.0), self.1.below(other.1))
    }
}
