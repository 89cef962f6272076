//! What a line needs to know of x, and of y.

use std::sync::LazyLock;

use rug::Float;

use crate::{
    lanes::Lanes,
    real::fixed_log::{FixedLogs, POINT, SERIES_FROM},
};

/// The last place of a logarithm.
pub(super) const UNIT: f64 = 1.0 / (1u128 << POINT) as f64;

/// The logarithms of one n ≥ 2, with γ = n + √(n² − 1).
#[derive(Clone, Copy, Debug)]
pub(in crate::common_z) struct Logs<V = f64> {
    /// log γ within 6 units, cut at 2⁻⁴⁶ and at 2⁻⁹⁶.
    pub limbs: [V; 3],
    /// −log(1 − γ⁻²), to a relative 7·2⁻⁵³.
    pub excess: V,
}

static SMALL_EXCESS: LazyLock<Vec<f64>> = LazyLock::new(|| {
    let excess = |n: u128| {
        let gamma = Float::with_val(96, n * n - 1).sqrt() + n;
        -(-gamma.square().recip()).ln_1p().to_f64()
    };
    (2..SERIES_FROM).map(excess).collect()
});

impl Logs {
    /// For 2 ≤ n < 2⁸⁴.
    #[inline]
    pub fn of(n: u128) -> Self {
        let excess = if n < SERIES_FROM {
            SMALL_EXCESS[n as usize - 2]
        } else {
            const WORD: f64 = (1u64 << 48) as f64;
            let n = (n >> 48) as i64 as f64 * WORD + (n % (1 << 48)) as i64 as f64;
            let w = 1.0 / (n * n);
            w * (0.25 + w * (5.0 / 32.0 + w * (11.0 / 96.0)))
        };
        Self::new(FixedLogs::of(n).acosh, excess)
    }

    /// From a logarithm below 64 in fixed point.
    #[inline]
    pub fn new(log: u128, excess: f64) -> Self {
        let limb = |from: u32, to: u32| {
            ((log % (1 << to)) >> from) as i64 as f64 * (UNIT * (1u128 << from) as f64)
        };
        Self {
            limbs: [limb(75, 127), limb(25, 75), limb(0, 25)],
            excess,
        }
    }

    #[inline(always)]
    pub(super) fn splat<V: Lanes>(self) -> Logs<V> {
        let [a, b, c, d] = self.parts();
        [V::splat(a), V::splat(b), V::splat(c), V::splat(d)].into()
    }

    #[inline(always)]
    pub fn parts(self) -> [f64; 4] {
        let [high, middle, low] = self.limbs;
        [high, middle, low, self.excess]
    }
}

impl<V> From<[V; 4]> for Logs<V> {
    #[inline(always)]
    fn from([high, middle, low, excess]: [V; 4]) -> Self {
        Self {
            limbs: [high, middle, low],
            excess,
        }
    }
}
