//! log γ(n) = log(n + √(n² − 1)) for a vector of integers, to about 106 bits.
//!
//! With a near n taken from a table, log n = log a + 2·atanh((n − a)/(n + a)). Then a series in
//! n⁻² leads from log 2n to log γ(n). Errors are in units of U = 2⁻¹⁰⁶, as in `docs/fast-path.md`.

use std::sync::LazyLock;

use crate::{
    lanes::{Double, Lanes},
    real::fixed_log::{FixedLogs, POINT, ln},
};

/// From here on the series are used. Smaller x are tabulated, and smaller z are not handled.
pub(super) const SERIES_FROM: usize = 1 << 14;

pub(super) const ANCHORS: usize = 1 << 10;

pub(super) struct Tables {
    /// log 2a for the middle a of each interval [1 + i/1024, 1 + (i + 1)/1024).
    anchors: Box<[[f64; 2]; ANCHORS]>,
    /// log γ(x) in two parts; and log 2x − log γ(x), with x⁻².
    small: [Box<[[f64; 2]; SERIES_FROM]>; 2],
    /// log 2 in three parts. The first two have 46 bits, so their multiples by an exponent are exact.
    ln2: [f64; 3],
}

pub(super) static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    fn column<const N: usize>(entry: impl Fn(u128) -> [f64; 2]) -> Box<[[f64; 2]; N]> {
        (0..N as u128)
            .map(entry)
            .collect::<Vec<_>>()
            .try_into()
            .expect("it has N entries")
    }
    let real = |fixed: i128| fixed as f64 / (1u128 << POINT) as f64;
    let parts = |fixed: u128| {
        let Double { hi, lo } = Double::of_fixed(fixed as i128, POINT);
        [hi, lo]
    };
    let anchor = |i: u128| parts(log_of_anchor(i as usize));
    let small = |x: u128| {
        let logs = FixedLogs::of(x.max(2));
        let shortfall = real((logs.doubled - logs.acosh) as i128);
        [parts(logs.acosh), [shortfall, 1.0 / x.max(2).pow(2) as f64]]
    };
    let small = Vec::from_iter((0..SERIES_FROM as u128).map(small));
    let ln2 = ln(2) as i128;
    let (first, second) = (ln2 >> 75 << 75, ln2 >> 29 << 29);
    Tables {
        anchors: column(anchor),
        small: [0, 1].map(|part| column(|x| small[x as usize][part])),
        ln2: [first, second - first, ln2 - second].map(real),
    }
});

#[derive(Clone, Copy)]
pub(super) struct Acosh<V> {
    /// log γ(n), within (its size + 20)·U. From the table, within 1.01 times its size.
    pub value: Double<V>,
    /// log 2n − log γ(n), to a relative 6·2⁻⁵³.
    pub shortfall: V,
    /// n⁻², to a relative 4·2⁻⁵³.
    pub inverse_square: V,
}

impl Tables {
    /// For integers 2 ≤ x < 2²⁸.
    #[inline(always)]
    pub fn acosh_of_any<V: Lanes>(&self, x: V) -> Acosh<V> {
        let edge = V::splat(SERIES_FROM as f64);
        let small = x.less(edge);
        if small == V::ALL {
            return self.acosh_of_small(x);
        }
        let large = self.acosh(Double {
            hi: x,
            lo: V::splat(0.0),
        });
        if small == 0 {
            return large;
        }
        let Acosh {
            value,
            shortfall,
            inverse_square,
        } = self.acosh_of_small(x);
        Acosh {
            value: Double {
                hi: x.if_less(edge, value.hi, large.value.hi),
                lo: x.if_less(edge, value.lo, large.value.lo),
            },
            shortfall: x.if_less(edge, shortfall, large.shortfall),
            inverse_square: x.if_less(edge, inverse_square, large.inverse_square),
        }
    }

    #[inline(always)]
    fn acosh_of_small<V: Lanes>(&self, x: V) -> Acosh<V> {
        let index = x + V::splat((1u64 << 48) as f64);
        let [hi, lo] = index.lookup(&self.small[0]);
        let [shortfall, inverse_square] = index.lookup(&self.small[1]);
        Acosh {
            value: Double { hi, lo },
            shortfall,
            inverse_square,
        }
    }

    /// For integers from [`SERIES_FROM`] to 2⁷⁸.
    #[inline(always)]
    pub fn acosh<V: Lanes>(&self, n: Double<V>) -> Acosh<V> {
        let [log_anchor, log_anchor_lo] = at_anchor(n.hi, &self.anchors);
        let exponent = exponent_of(n.hi);
        let parts = from_anchor(n, anchor_of(n.hi));
        let small = Double {
            hi: log_anchor,
            lo: log_anchor_lo + exponent.mul_add(V::splat(self.ln2[2]), parts.rest),
        }
        .plus_smaller(parts.twice_s)
        .plus_smaller(parts.cubic)
        .plus_smaller(parts.quarter)
        .plus_smaller(exponent * V::splat(self.ln2[1]));
        let leading = Double {
            hi: exponent * V::splat(self.ln2[0]),
            lo: small.lo,
        };
        Acosh {
            value: leading.plus_smaller(small.hi).normalised(),
            shortfall: parts.shortfall,
            inverse_square: parts.inverse_square,
        }
    }
}

/// log 2a in fixed point, for the middle a of the interval with this number.
pub(super) fn log_of_anchor(number: usize) -> u128 {
    ln((2 * (ANCHORS + number) + 1) as u128) - ln(ANCHORS as u128)
}

/// The entry of a table for the anchor of n.
#[inline(always)]
pub(super) fn at_anchor<V: Lanes>(n: V, table: &[[f64; 2]; ANCHORS]) -> [V; 2] {
    n.shift_right(38).lookup(table)
}

/// ⌊log₂ n⌋, for n ≥ 1.
#[inline(always)]
pub(super) fn exponent_of<V: Lanes>(n: V) -> V {
    let shift = (1u64 << 52) as f64;
    n.shift_right(52).xor(V::splat(shift)) - V::splat(shift + 1023.0)
}

/// n, with its mantissa moved to the middle of one of 1024 intervals.
#[inline(always)]
pub(super) fn anchor_of<V: Lanes>(n: V) -> V {
    n.and(V::pattern(u64::MAX << 42)).xor(V::pattern(1 << 41))
}

/// log γ(n) − log 2a is the sum of the first four, within 0.4·U.
pub(super) struct FromAnchor<V> {
    pub twice_s: V,
    pub cubic: V,
    pub quarter: V,
    /// Below 2⁻⁵⁸.
    pub rest: V,
    shortfall: V,
    pub inverse_square: V,
}

/// For an integer n from [`SERIES_FROM`] to 2⁷⁸, and its anchor.
#[inline(always)]
pub(super) fn from_anchor<V: Lanes>(n: Double<V>, anchor: V) -> FromAnchor<V> {
    let offset = Double::ordered_sum(n.hi - anchor, n.lo);
    let (twice_s, cubic, atanh_rest) = twice_atanh(offset, anchor + anchor);

    // log 2n − log γ(n) = y/4 + 3y²/32 + 5y³/96 + …, with y = n⁻².
    let square = Double::product(n.hi, n.hi);
    // The divider is otherwise idle.
    let y = V::splat(1.0) / square.hi;
    let y_error = y.neg_mul_add(
        (n.hi + n.hi).mul_add(n.lo, square.lo),
        y.neg_mul_add(square.hi, V::splat(1.0)),
    );
    let quarter = y * V::splat(-0.25);
    let higher = y * y * y.mul_add(V::splat(5.0 / 96.0), V::splat(3.0 / 32.0));
    FromAnchor {
        twice_s,
        cubic,
        quarter,
        rest: quarter.mul_add(y_error, atanh_rest) - higher,
        shortfall: higher - quarter,
        inverse_square: y,
    }
}

/// 2·atanh s for s = offset/(base + offset) and |s| ≤ 2⁻¹², in three parts: near 2s, near 2s³/3,
/// and a rest below 2⁻⁶¹.
#[inline(always)]
fn twice_atanh<V: Lanes>(offset: Double<V>, base: V) -> (V, V, V) {
    let divisor = Double::ordered_sum(base, offset.hi);
    let inverse = divisor.hi.recip();
    let s = offset.hi * inverse;
    let rest = s.neg_mul_add(divisor.hi, offset.hi) + offset.lo;
    let s_lo = s.neg_mul_add(divisor.lo + offset.lo, rest) * inverse;
    let twice_s_lo = s_lo + s_lo;

    // 2/3 exceeds the nearest double by 2⁻⁵³/3.
    let factor = Double::product(s, V::splat(2.0 / 3.0));
    let factor_lo = s.mul_add(V::splat(f64::EPSILON / 6.0), factor.lo) + twice_s_lo;
    let square = Double::product(s, s);
    let cubic = Double::product(square.hi, factor.hi);
    let cubic_lo = square
        .hi
        .mul_add(factor_lo, square.lo.mul_add(factor.hi, cubic.lo));
    let higher = square.hi * square.hi.mul_add(V::splat(3.0 / 7.0), V::splat(3.0 / 5.0));
    (
        s + s,
        cubic.hi,
        cubic.hi.mul_add(higher, cubic_lo + twice_s_lo),
    )
}

#[cfg(test)]
mod tests {
    use rug::Float;

    use super::*;
    use crate::{Kernel, lanes::Job, testing::wide_spread};

    /// The instruction sets differ only in reciprocals (see `lanes`), so one lane stands for all.
    #[test]
    fn it_stays_inside_its_errors() {
        let mut rng = fastrand::Rng::with_seed(11);
        let edges = (1..78).flat_map(|e| [(1 << e) - 1, 1 << e, (1 << e) + 1]);
        let rows =
            (1024..2048).flat_map(|row| [row << 4, (row << 49) - 1, row << 49, (row << 67) - 1]);
        let random: Vec<_> = (0..6000)
            .map(|_| wide_spread(&mut rng, 2, 1 << 78))
            .collect();
        for n in edges.chain(rows).chain(random).filter(|&n| n >= 2) {
            let ours = if n < 1 << 28 {
                TABLES.acosh_of_any(n as f64)
            } else {
                TABLES.acosh(Double::of_fixed(n as i128, 0))
            };
            let exact = Float::with_val(256, n);
            let truth = exact.clone().acosh();
            let allowed = if n < SERIES_FROM as u128 {
                1.01 * ours.value.hi
            } else {
                ours.value.hi + 20.0
            };
            assert!(
                (truth.clone() - ours.value.hi - ours.value.lo).abs() << 106u32 < allowed,
                "{n}"
            );
            assert!(ours.value.hi + ours.value.lo == ours.value.hi);
            let shortfall = (exact.clone() * 2u32).ln() - truth;
            assert!(
                (shortfall / ours.shortfall - 1u32).abs() << 53u32 < 6,
                "{n}"
            );
            assert!(
                (exact.square() * ours.inverse_square - 1u32).abs() << 53u32 < 4.01,
                "{n}"
            );
        }
    }

    #[test]
    fn lanes_on_both_sides_of_the_table_do_not_disturb_each_other() {
        struct Mixed([f64; 8]);
        impl Job for Mixed {
            type Output = [[f64; 8]; 3];

            #[inline(always)]
            fn run<V: Lanes>(self) -> Self::Output {
                let mut out = [[0.0; 8]; 3];
                for at in (0..8).step_by(V::WIDTH) {
                    let Acosh {
                        value, shortfall, ..
                    } = TABLES.acosh_of_any(V::load(&self.0[at..]));
                    for (row, part) in out.iter_mut().zip([value.hi, value.lo, shortfall]) {
                        part.store(&mut row[at..]);
                    }
                }
                out
            }
        }
        let x = [
            7.0, 16_384.0, 16_383.0, 1e8, 99_999.0, 2.0, 1000.0, 20_000.0,
        ];
        for kernel in Kernel::available() {
            let ([hi, lo, shortfall], alone) = (kernel.run(Mixed(x)), Kernel::Scalar.run(Mixed(x)));
            assert_eq!((hi, shortfall), (alone[0], alone[2]));
            assert!((0..8).all(|lane| (lo[lane] - alone[1][lane]).abs() < 1e-30));
        }
    }
}
