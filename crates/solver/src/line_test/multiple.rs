//! The rows of the search for multipliers, where those fit doubles.

use super::euclid::Row;
use crate::lanes::Lanes;

/// A multiplier, and about q·θ modulo 1.
#[derive(Clone, Copy)]
pub(crate) struct Multiple<V> {
    pub q: V,
    remainder: V,
}

impl<V: Lanes> Multiple<V> {
    /// The multipliers 0 and 1.
    #[inline(always)]
    pub fn first_two(theta: V) -> [Self; 2] {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        [
            Self {
                q: zero,
                remainder: one,
            },
            Self {
                q: one,
                remainder: theta,
            },
        ]
    }
}

impl<V: Lanes> Row<V> for Multiple<V> {
    const IS_CHEAP_TO_REFRESH: bool = true;

    #[inline(always)]
    fn remainder(&self) -> V {
        self.remainder
    }

    #[inline(always)]
    fn with_remainder(self, remainder: V) -> Self {
        Self { remainder, ..self }
    }

    #[inline(always)]
    fn plus(self, times: V, other: Self) -> Self {
        Self {
            q: times.mul_add(other.q, self.q),
            remainder: times.mul_add(other.remainder, self.remainder),
        }
    }

    #[inline(always)]
    fn if_less(left: V, right: V, then: Self, otherwise: Self) -> Self {
        Self {
            q: left.if_less(right, then.q, otherwise.q),
            remainder: left.if_less(right, then.remainder, otherwise.remainder),
        }
    }
}
