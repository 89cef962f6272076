//! Two vectors side by side. Their instructions are independent, which hides each one's latency.

use std::ops::{Add, Div, Mul, Sub};

use super::Lanes;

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
    ($($trait:ident $method:ident),*) => {$(
        impl<V: Lanes> $trait for Twin<V> {
            type Output = Self;
            halfwise!($method(other));
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl<V: Lanes> Lanes for Twin<V> {
    type Group = Self;
    const WIDTH: usize = 2 * V::WIDTH;

    halfwise!(
        mul_add(factor, term),
        mul_sub(factor, term),
        neg_mul_add(factor, term)
    );
    halfwise!(
        round(),
        fraction(),
        rough_recip(),
        guess_negated_quotient(divisor)
    );
    halfwise!(and(other), xor(other), if_less(other, then, otherwise));

    #[inline(always)]
    fn splat(value: f64) -> Self {
        let half = V::splat(value);
        Self(half, half)
    }

    #[inline(always)]
    fn load(values: &[f64]) -> Self {
        Self(V::load(values), V::load(&values[V::WIDTH..]))
    }

    #[inline(always)]
    fn load_bits(values: &[u64]) -> Self {
        Self(V::load_bits(values), V::load_bits(&values[V::WIDTH..]))
    }

    #[inline(always)]
    fn store(self, out: &mut [f64]) {
        self.0.store(out);
        self.1.store(&mut out[V::WIDTH..]);
    }

    #[inline(always)]
    fn lookup<const N: usize>(self, table: &[f64; N]) -> Self {
        Self(self.0.lookup(table), self.1.lookup(table))
    }

    #[inline(always)]
    fn shift_right(self, count: i32) -> Self {
        Self(self.0.shift_right(count), self.1.shift_right(count))
    }

    #[inline(always)]
    fn less(self, other: Self) -> u64 {
        self.0.less(other.0) | self.1.less(other.1) << V::WIDTH
    }
}
