//! The portable fast path: θ and φ in 128-bit fixed point. `docs/fast-path.md` proves its errors.

mod exclude;
pub(super) mod log;

pub(super) use exclude::excludes;
use log::{Logs, POINT, SERIES_FROM};

use super::LIMIT_FACTOR;
use crate::lanes::nearest_integer;

/// Covers the error of φ, in units of 2⁻¹²⁸.
pub(super) const PHI_ERROR: u128 = 1 << 12;

/// The question whether ‖t·θ + φ‖ is tiny for some 1 ≤ t ≤ `limit`.
/// Numbers are taken modulo 1, in units of 2⁻¹²⁸.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub theta: u128,
    pub phi: u128,
    pub theta_error: u128,
    pub limit: u64,
}

/// Keeps the logarithms of the last x, because candidates come in runs with one x.
pub(super) struct Fixed {
    x: u64,
    of_x: Logs,
}

impl Fixed {
    pub fn new() -> Self {
        Self {
            x: 2,
            of_x: Logs::of(2),
        }
    }

    /// Whether the candidate is proved to have no larger solution.
    pub fn settles(&mut self, x: u64, z: u64) -> bool {
        self.lines(x, z).is_some_and(excludes)
    }

    /// The lines of the plus sign and the minus sign, unless z is too small for this path.
    #[inline]
    pub fn lines(&mut self, x: u64, z: u64) -> Option<[Line; 2]> {
        if z < SERIES_FROM {
            return None;
        }
        if x != self.x {
            *self = Self {
                x,
                of_x: Logs::of(x),
            };
        }
        let of_z = Logs::of(z);
        let (log_gamma, log_sqrt_b) = (self.of_x.acosh, of_z.root - self.of_x.doubled);
        let (plus, minus) = (of_z.acosh - log_gamma, of_z.acosh + log_gamma);
        let square = x * x;
        let limit_over_d = LIMIT_FACTOR * approximate(plus) / square as i64 as f64;
        Some([plus, minus].map(|d| {
            let inverse = 1.0 / approximate(d);
            let rho = divide(log_gamma, d, inverse);
            let rho_error = ((6.0 + 12.0 * approximate(rho)) * inverse) as i64 as u64 + 3;
            Line {
                theta: (rho << (128 - POINT)).wrapping_mul(square.into()),
                phi: (divide(log_sqrt_b, d, inverse) << (126 - POINT)).wrapping_sub(1 << 126),
                theta_error: u128::from(rho_error << (128 - POINT)) * u128::from(square),
                limit: (limit_over_d * approximate(d)) as i64 as u64,
            }
        }))
    }
}

/// A fixed-point number as a double, from its leading 63 bits.
#[inline]
fn approximate(value: u128) -> f64 {
    (value >> 65) as i64 as f64 / (1u64 << (POINT - 65)) as f64
}

/// n/d within one unit, for n < 32, d > 1/3 and n/d < 60, given 1/d as a double.
///
/// Doubles guess three digits of about 41 bits. The remainder is exact, so a guess that is a little
/// off is put right by the next.
#[inline]
fn divide(n: u128, d: u128, inverse: f64) -> u128 {
    let (mut rest, mut quotient) = (n as i128, 0i128);
    for bits in [40, 41, 41] {
        let scale = inverse / (1u64 << (POINT - 64 - bits)) as f64;
        let digit = nearest_integer((rest >> 64) as i64 as f64 * scale);
        rest = (rest << bits).wrapping_sub(i128::from(digit).wrapping_mul(d as i128));
        quotient = (quotient << bits).wrapping_add(digit.into());
    }
    quotient as u128
}

#[cfg(test)]
mod tests {
    use rug::Integer;

    use super::*;

    #[test]
    fn division_is_within_one_unit() {
        let mut rng = fastrand::Rng::with_seed(10);
        for round in 0..20_000 {
            let d = rng.u128((1 << POINT) / 3 + 1..[1 << 121, 63 << POINT][round % 2]);
            let n = rng.u128(..d.saturating_mul(59).min(32 << POINT)) >> [0, 0, 20][round % 3];
            let miss =
                Integer::from(divide(n, d, 1.0 / approximate(d))) * d - (Integer::from(n) << POINT);
            assert!(miss.abs() < d, "{n} / {d}");
        }
    }
}
