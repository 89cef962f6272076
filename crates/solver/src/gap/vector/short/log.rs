//! log γ(n) to 83 bits after the point, which is all that a short line needs.
//!
//! The leading part is a multiple of 2⁻⁴⁶, so such parts add up exactly, with no further work.

use std::sync::LazyLock;

use crate::{
    gap::{
        fixed::UNIT,
        vector::acosh::{ANCHORS, anchor_of, at_anchor, exponent_of, log_of_anchor},
    },
    lanes::{Double, Lanes, SHIFT},
    real::fixed_log::{POINT, ln},
};

/// Bits after the point in a leading part.
const LEADING_BITS: u32 = 46;

/// Each entry is a leading part and a rest.
pub(super) struct Table {
    anchors: [[f64; 2]; ANCHORS],
    ln2: [f64; 2],
}

pub(super) static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let parts = |fixed: u128| {
        let rest = fixed % (1 << (POINT - LEADING_BITS));
        [fixed - rest, rest].map(|part| part as f64 * UNIT)
    };
    Table {
        anchors: std::array::from_fn(|number| parts(log_of_anchor(number))),
        ln2: parts(ln(2)),
    }
});

impl Table {
    /// log γ(x) for an integer from 2¹⁸ to 2²⁸, and x⁻².
    #[inline(always)]
    pub fn of_x<V: Lanes>(&self, x: V) -> (Double<V>, V) {
        let (Double { hi, lo }, y) = (self.of_twice(x, None), V::splat(1.0) / (x * x));
        let lo = y.neg_mul_add(y.mul_add(V::splat(3.0 / 32.0), V::splat(0.25)), lo);
        (Double { hi, lo }, y)
    }

    /// log γ(z) for an integer from 2⁴¹ to 2⁷⁸, where log 2z is near enough.
    #[inline(always)]
    pub fn of_z<V: Lanes>(&self, z: Double<V>) -> Double<V> {
        self.of_twice(z.hi, Some(z.lo))
    }

    /// log 2n = log 2a + 2·atanh s, with the anchor a of n and s = (n − a)/(n + a).
    #[inline(always)]
    fn of_twice<V: Lanes>(&self, n: V, low_part: Option<V>) -> Double<V> {
        let [log_anchor, log_anchor_lo] = at_anchor(n, &self.anchors);
        let (anchor, exponent, two) = (anchor_of(n), exponent_of(n), V::splat(2.0));
        let (offset, inverse) = (n - anchor, V::splat(1.0) / (n + anchor));

        let shift = V::splat(SHIFT / (2u64 << LEADING_BITS) as f64);
        let s = offset.mul_add(inverse, shift) - shift;
        // The anchor has 12 bits, so the inner step is exact.
        let remainder = s.neg_mul_add(offset, s.neg_mul_add(anchor + anchor, offset));
        let s_lo = match low_part {
            Some(low) => (remainder + s.neg_mul_add(low, low)) * inverse,
            None => remainder * inverse,
        };

        let whole = s + s_lo;
        let square = whole * whole;
        let series = square.mul_add(V::splat(0.4), V::splat(2.0 / 3.0));
        let rest = exponent.mul_add(V::splat(self.ln2[1]), s_lo.mul_add(two, log_anchor_lo));
        Double {
            hi: exponent.mul_add(V::splat(self.ln2[0]), s.mul_add(two, log_anchor)),
            lo: (square * whole).mul_add(series, rest),
        }
    }
}

#[cfg(test)]
mod tests {
    use rug::Float;

    use super::*;
    use crate::{Kernel, lanes::Job, testing::wide_spread};

    struct Log(u128);

    impl Job for Log {
        type Output = [f64; 2];

        #[inline(always)]
        fn run<V: Lanes>(self) -> [f64; 2] {
            let Double { hi, lo } = Double::of_fixed(self.0 as i128, 0);
            let (hi, lo, mut out) = (V::splat(hi), V::splat(lo), [[0.0; 8]; 2]);
            let ours = if self.0 < 1 << 41 {
                TABLE.of_x(hi).0
            } else {
                TABLE.of_z(Double { hi, lo })
            };
            ours.hi.store(&mut out[0]);
            ours.lo.store(&mut out[1]);
            [out[0][0], out[1][0]]
        }
    }

    #[test]
    fn the_short_logarithm_stays_inside_its_error() {
        let mut rng = fastrand::Rng::with_seed(36);
        let rows = (1024..2048).flat_map(|row| {
            [
                row << 8,
                (row << 9) - 1,
                row << 31,
                row << 49,
                (row << 67) - 1,
            ]
        });
        let random = (0..4000).map(|i| {
            let (from, to) = [(1 << 18, 1 << 28), (1 << 41, 1 << 78)][i % 2];
            wide_spread(&mut rng, from, to)
        });
        for n in rows.chain(random) {
            let truth = Float::with_val(256, n).acosh();
            for kernel in Kernel::available() {
                let [hi, lo] = kernel.run(Log(n));
                assert!((truth.clone() - hi - lo).abs() << 83u32 < 0.8, "{n}");
                assert_eq!((hi * 2f64.powi(46)).fract(), 0.0, "{n}");
                assert!(lo.abs() < 2f64.powi(-36), "{n}");
            }
        }
    }
}
