//! Intervals of doubles, for bounds that need only a few digits. They cost next to nothing.
//!
//! The contract is that of [`Interval`](super::Interval). Each operation rounds to nearest and then
//! steps outward. An undefined result is NaN at both ends, and nothing can be read from it.

use std::{
    f64::consts::LN_2,
    ops::{Add, Div, Mul, Sub},
};

use rug::Integer;

#[derive(Clone, Copy, Debug)]
pub struct Rough {
    lo: f64,
    hi: f64,
}

impl Rough {
    const UNDEFINED: Self = Self {
        lo: f64::NAN,
        hi: f64::NAN,
    };

    /// Encloses all that rounds to a double between these two, in any direction.
    pub fn around(lo: f64, hi: f64) -> Self {
        if lo.is_finite() && hi.is_finite() {
            Self {
                lo: lo.next_down(),
                hi: hi.next_up(),
            }
        } else {
            Self::UNDEFINED
        }
    }

    /// Encloses a decimal constant or a converted integer.
    pub fn near(value: f64) -> Self {
        Self::around(value, value)
    }

    /// log n for an integer n ≥ 1 of any size.
    pub fn ln_of(n: &Integer) -> Self {
        let (mantissa, exponent) = n.to_f64_exp();
        Self::near(mantissa).ln() + Self::ln_2_times(exponent.into())
    }

    /// n·log 2.
    pub fn ln_2_times(n: i64) -> Self {
        Self::near(n as f64) * Self::near(LN_2)
    }

    pub fn ln(self) -> Self {
        if self.lo >= f64::MIN_POSITIVE {
            let ((lo, lo_error), (hi, hi_error)) = (ln(self.lo), ln(self.hi));
            Self::around(lo - lo_error, hi + hi_error)
        } else {
            Self::UNDEFINED
        }
    }

    pub fn sqrt(self) -> Self {
        Self::around(self.lo.sqrt(), self.hi.sqrt())
    }

    /// The upper end, or NaN.
    pub fn upper(self) -> f64 {
        self.hi
    }

    /// An integer that is at least 0, and at least the floor of every enclosed value.
    pub fn floor_above(self) -> Option<u32> {
        (self.hi < f64::from(u32::MAX)).then_some(self.hi as u32)
    }

    #[cfg(test)]
    pub fn encloses(self, value: &rug::Float) -> bool {
        *value >= self.lo && *value <= self.hi
    }
}

/// The error of [`ln`] for each unit of the exponent, and for the mantissa.
const EXPONENT_ERROR: f64 = 2.0 * f64::EPSILON;
const MANTISSA_ERROR: f64 = 8.0 * f64::EPSILON;

/// log `value` and a bound on its error, for a normal double. Unlike the system's logarithm, it is
/// the same on every machine, and its error is proved in `docs/fast-path.md`.
fn ln(value: f64) -> (f64, f64) {
    let exponent = (value.to_bits() >> 52) as f64 - 1023.0;
    let mantissa = f64::from_bits(value.to_bits() << 12 >> 12 | 1f64.to_bits());
    // log m = 2·(s + s³/3 + s⁵/5 + …), with s below 1/3.
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let series = (0..16)
        .rev()
        .fold(0.0, |sum, n| sum * (s * s) + 2.0 / f64::from(2 * n + 1));
    (
        exponent * LN_2 + s * series,
        exponent.abs() * EXPONENT_ERROR + MANTISSA_ERROR,
    )
}

impl Add for Rough {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::around(self.lo + other.lo, self.hi + other.hi)
    }
}

impl Sub for Rough {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::around(self.lo - other.hi, self.hi - other.lo)
    }
}

/// The right operand must be positive.
impl Mul for Rough {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        if other.lo > 0.0 {
            Self::around(
                (self.lo * other.lo).min(self.lo * other.hi),
                (self.hi * other.lo).max(self.hi * other.hi),
            )
        } else {
            Self::UNDEFINED
        }
    }
}

/// The right operand must be positive.
impl Div for Rough {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        if other.lo > 0.0 {
            Self::around(
                (self.lo / other.lo).min(self.lo / other.hi),
                (self.hi / other.lo).max(self.hi / other.hi),
            )
        } else {
            Self::UNDEFINED
        }
    }
}

#[cfg(test)]
mod tests {
    use rug::Float;

    use super::*;
    use crate::{real::Interval, testing};

    #[test]
    fn every_operation_encloses_the_true_value() {
        let mut rng = fastrand::Rng::with_seed(20);
        let mut sample = || {
            let lo = (rng.f64() - 0.25) * 2f64.powi([1, rng.i32(-300..300)][rng.usize(..2)]);
            let hi = if rng.bool() {
                lo
            } else {
                lo + rng.f64() * lo.abs() * 3.0
            };
            (
                Rough { lo, hi },
                [lo, hi].map(|end| Float::with_val(1500, end)),
            )
        };
        for _ in 0..3000 {
            let ((a, ends_a), (b, ends_b)) = (sample(), sample());
            for (x, y) in ends_a
                .iter()
                .flat_map(|x| ends_b.iter().map(move |y| (x, y)))
            {
                assert!((a + b).encloses(&(x.clone() + y)) && (a - b).encloses(&(x.clone() - y)));
                if b.lo > 0.0 {
                    assert!(
                        (a * b).encloses(&(x.clone() * y)) && (a / b).encloses(&(x.clone() / y))
                    );
                    let y = Float::with_val(128, y);
                    assert!(b.ln().encloses(&y.clone().ln()) && b.sqrt().encloses(&y.sqrt()));
                } else {
                    assert!(
                        [a * b, a / b, b.ln(), b.ln() + a]
                            .iter()
                            .all(|result| result.floor_above().is_none())
                    );
                }
            }
        }
    }

    #[test]
    fn logarithms_of_integers_are_enclosed_tightly() {
        let mut rng = fastrand::Rng::with_seed(21);
        for _ in 0..2000 {
            let n = testing::integer(&mut rng, 1..3000) + 2u32;
            let truth = Interval::of(128, &n).ln();
            for ours in [Rough::ln_of(&n), truth.rough()] {
                assert!(ours.encloses(truth.lower()) && ours.hi - ours.lo < 2e-14 * ours.hi);
            }
        }
    }

    #[test]
    fn the_error_allowed_for_a_logarithm_is_that_of_the_proof() {
        for (value, exponent) in [(1.5, 0.0), (0.01, 7.0), (1e30, 99.0)] {
            assert_eq!(ln(value).1, (4.0 * exponent + 16.0) / (1u64 << 53) as f64);
        }
    }

    #[test]
    fn floors_round_up_and_refuse_what_does_not_fit() {
        let floors =
            [-3.0, 6.999, 7.0, 5e9, f64::INFINITY].map(|value| Rough::near(value).floor_above());
        assert_eq!(floors, [Some(0), Some(6), Some(7), None, None]);
        assert!(Rough::around(1.0, f64::INFINITY).ln().upper().is_nan());
    }
}
