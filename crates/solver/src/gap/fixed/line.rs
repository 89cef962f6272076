//! θ, φ and the limit on t for one candidate, in fixed point.

use crate::{
    gap::theorem::{LEAST_Z, Scope},
    lanes::nearest_integer,
    line_test::Line,
    real::fixed_log::{FixedLogs, POINT, SERIES_FROM},
};

const _: () = assert!(LEAST_Z >= SERIES_FROM);

/// The last place of a logarithm.
pub(in crate::gap) const UNIT: f64 = 1.0 / (1u128 << POINT) as f64;

/// The errors of log γ and of D, in units.
const LOG_ERROR: f64 = 6.0;
const D_ERROR: f64 = 12.0;
/// That of a division, with room for computing ρ's error in doubles.
const QUOTIENT_ERROR: f64 = 1.01;
/// Covers the error of φ.
const FIXED_PHI_ERROR: f64 = 64.0 * UNIT;

/// θ and φ are in units of 2⁻¹²⁸.
pub(in crate::gap) type FixedLine = Line<u128>;

impl FixedLine {
    /// A line that nothing can exclude, since t = 1 solves it.
    pub const OPEN: Self = Self {
        theta: 0,
        phi: 0,
        theta_error: 0.0,
        phi_error: 0.0,
        limit: 1.0,
    };
}

/// Keeps the logarithms of the last x, because candidates come in runs with one x.
pub(in crate::gap) struct FixedPath {
    scope: Scope,
    x: u64,
    of_x: FixedLogs,
    limit_factor: f64,
}

impl FixedPath {
    pub fn new(scope: Scope) -> Self {
        Self::at(scope, 2)
    }

    fn at(scope: Scope, x: u64) -> Self {
        let limit_factor = scope.limit_factor() / (x * x) as f64;
        Self {
            scope,
            x,
            of_x: FixedLogs::of(x.into()),
            limit_factor,
        }
    }

    /// The lines of the plus sign and the minus sign, unless z is too small for this path.
    #[inline]
    pub fn lines(&mut self, x: u64, z: u128) -> Option<[FixedLine; 2]> {
        if z < LEAST_Z {
            return None;
        }
        if x != self.x {
            *self = Self::at(self.scope, x);
        }
        let of_z = FixedLogs::of(z);
        let (log_gamma, log_sqrt_b) = (self.of_x.acosh, of_z.root - self.of_x.doubled);
        let (plus, minus) = (of_z.acosh - log_gamma, of_z.acosh + log_gamma);
        let (square, limit_over_d) = (x * x, self.limit_factor * approximate(plus));
        let line = |d: u128| {
            let inverse = 1.0 / approximate(d);
            let rho_error =
                (LOG_ERROR + D_ERROR * approximate(log_gamma) * inverse) * inverse + QUOTIENT_ERROR;
            FixedLine {
                theta: (divide(log_gamma, d, inverse) << (128 - POINT)).wrapping_mul(square.into()),
                phi: (divide(log_sqrt_b, d, inverse) << (126 - POINT)).wrapping_sub(1 << 126),
                theta_error: rho_error * (square as i64 as f64 * UNIT),
                phi_error: FIXED_PHI_ERROR,
                limit: limit_over_d * approximate(d),
            }
        };
        Some([line(plus), line(minus)])
    }
}

/// A fixed-point number as a double, from its leading 63 bits.
#[inline]
fn approximate(value: u128) -> f64 {
    (value >> 65) as i64 as f64 / (1u64 << (POINT - 65)) as f64
}

/// [`divide`], for a caller that has no reciprocal at hand.
pub(in crate::gap) fn quotient(n: u128, d: u128) -> u128 {
    divide(n, d, 1.0 / approximate(d))
}

/// n/d within one unit, for n < 64, 1/3 < d < 127 and n/d < 60, given 1/d as a double.
///
/// Doubles guess three digits of about 41 bits. The remainder is exact, so a guess that is a little
/// off is put right by the next.
#[inline]
fn divide(n: u128, d: u128, inverse: f64) -> u128 {
    let (mut rest, mut quotient) = (n as i128, 0i128);
    for bits in [40, 40, 41] {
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
            let d = rng.u128((1 << POINT) / 3 + 1..[1 << 120, 127 << POINT][round % 2]);
            let n = rng.u128(..d.saturating_mul(59).min(64 << POINT)) >> [0, 0, 20][round % 3];
            let miss = Integer::from(quotient(n, d)) * d - (Integer::from(n) << POINT);
            assert!(miss.abs() < d, "{n} / {d}");
        }
    }
}
