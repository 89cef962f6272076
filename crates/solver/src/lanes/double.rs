//! Numbers held as the sum of two doubles, and the exact operations that make them.

use super::Lanes;

/// `hi + lo`. After [`Double::sum`] or [`Double::ordered_sum`], |lo| ≤ 2⁻⁵³·|hi|.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Double<V> {
    pub hi: V,
    pub lo: V,
}

impl Double<f64> {
    /// value/2^point, with each part rounded to the nearest. |value| must be below 2¹²⁷ − 2⁷³.
    pub fn of_fixed(value: i128, point: u32) -> Self {
        let (hi, unit) = (value as f64, 1.0 / (1u128 << point) as f64);
        Self {
            hi: hi * unit,
            lo: (value - hi as i128) as f64 * unit,
        }
    }
}

impl<V: Lanes> Double<V> {
    /// a + b exactly, if |a| ≥ |b| or a is a multiple of b's last place (Dekker).
    #[inline(always)]
    pub fn ordered_sum(a: V, b: V) -> Self {
        let hi = a + b;
        Self {
            hi,
            lo: b - (hi - a),
        }
    }

    /// a + b exactly (Knuth).
    #[inline(always)]
    pub fn sum(a: V, b: V) -> Self {
        let hi = a + b;
        let from_b = hi - a;
        Self {
            hi,
            lo: (a - (hi - from_b)) + (b - from_b),
        }
    }

    /// a·b exactly.
    #[inline(always)]
    pub fn product(a: V, b: V) -> Self {
        let hi = a * b;
        Self {
            hi,
            lo: a.mul_sub(b, hi),
        }
    }

    /// Adds a term no larger than `hi`. Only the sum of the low parts is rounded.
    #[inline(always)]
    pub fn plus_smaller(self, term: V) -> Self {
        let Self { hi, lo } = Self::ordered_sum(self.hi, term);
        Self {
            hi,
            lo: self.lo + lo,
        }
    }

    #[inline(always)]
    pub fn normalised(self) -> Self {
        Self::ordered_sum(self.hi, self.lo)
    }
}

#[cfg(test)]
mod tests {
    use rug::Float;

    use super::*;

    #[test]
    fn sums_are_exact() {
        let mut rng = fastrand::Rng::with_seed(26);
        for _ in 0..1000 {
            let [a, b] = [(); 2].map(|()| (rng.f64() - 0.5) / 3.0 * 2f64.powi(rng.i32(-40..40)));
            let Double { hi, lo } = Double::sum(a, b);
            assert_eq!(Float::with_val(300, a) + b, Float::with_val(300, hi) + lo);
            assert_eq!(hi, a + b);
        }
    }
}
