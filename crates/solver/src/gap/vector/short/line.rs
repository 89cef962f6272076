//! θ, φ and the limit on t for candidates with a large x, each in one double.

use crate::{
    gap::theorem::Scope,
    lanes::{Double, Lanes, ROUNDOFF},
    line_test::Line,
};

/// The error of θ over x², for each sign.
const PLUS_THETA_ERROR: f64 = 1.0 / (1u128 << 80) as f64;
const MINUS_THETA_ERROR: f64 = 1.0 / (1u128 << 82) as f64;

/// The error of the plus sign's φ, times D·x². It is all of φ = −η/(4D), as η < 0.2501/x².
const PLUS_PHI_ERROR: f64 = 0.0626;
/// The error of the minus sign's φ.
const MINUS_PHI_ERROR: f64 = 1.0 / (1u64 << 42) as f64;

/// Its limit is below 2²⁰. θ is at most ½ in size, and φ is 0 for the plus sign.
pub(in crate::gap) type ShortLine<V> = Line<V, V>;

impl<V: Lanes> ShortLine<V> {
    /// The lines of the plus sign and the minus sign, from logarithms as the short table gives them.
    #[inline(always)]
    pub(super) fn both(
        x: V,
        inverse_square: V,
        [log_gamma, log_e]: [Double<V>; 2],
        scope: Scope,
    ) -> [Self; 2] {
        let (square, gamma) = (Double::product(x, x), log_gamma.hi + log_gamma.lo);
        let leading = Double::product(square.hi, log_gamma.hi);
        let numerator = Double {
            hi: leading.hi,
            lo: (square.hi).mul_add(log_gamma.lo, square.lo.mul_add(gamma, leading.lo)),
        };
        let plus = Quotient::of(
            numerator,
            [square.hi, gamma],
            log_e.hi - log_gamma.hi,
            log_e.lo - log_gamma.lo,
        );
        let minus = Quotient::of(
            numerator,
            [square.hi, gamma],
            log_e.hi + log_gamma.hi,
            log_e.lo + log_gamma.lo,
        );
        let limit_over_d = plus.d * (inverse_square * V::splat(scope.limit_factor()));
        let rounding = V::splat(ROUNDOFF);
        [
            Self {
                theta: plus.theta,
                phi: V::splat(0.0),
                theta_error: square.hi.mul_add(V::splat(PLUS_THETA_ERROR), rounding),
                phi_error: inverse_square * V::splat(PLUS_PHI_ERROR) * plus.inverse,
                limit: limit_over_d * plus.d,
            },
            Self {
                theta: minus.theta,
                phi: minus.rho * V::splat(-0.5),
                theta_error: square.hi.mul_add(V::splat(MINUS_THETA_ERROR), rounding),
                phi_error: V::splat(MINUS_PHI_ERROR),
                limit: limit_over_d * minus.d,
            },
        ]
    }

    #[inline(always)]
    pub fn parts(self) -> [V; 5] {
        [
            self.theta,
            self.phi,
            self.theta_error,
            self.phi_error,
            self.limit,
        ]
    }
}

impl<V> From<[V; 5]> for ShortLine<V> {
    #[inline(always)]
    fn from([theta, phi, theta_error, phi_error, limit]: [V; 5]) -> Self {
        Self {
            theta,
            phi,
            theta_error,
            phi_error,
            limit,
        }
    }
}

/// x²·Γ/D modulo 1, and what is found on the way.
struct Quotient<V> {
    theta: V,
    d: V,
    /// 1/D and Γ/D, to about 41 bits.
    inverse: V,
    rho: V,
}

impl<V: Lanes> Quotient<V> {
    /// The numerator is x²·Γ, and is also given as its two factors, each rounded.
    #[inline(always)]
    fn of(numerator: Double<V>, [square, gamma]: [V; 2], d_hi: V, d_lo: V) -> Self {
        let d = d_hi + d_lo;
        let inverse = d.rough_recip();
        let rho = gamma * inverse;
        let rough = square * rho;
        let remainder =
            rough.neg_mul_add(d_hi, numerator.hi) + rough.neg_mul_add(d_lo, numerator.lo);
        Self {
            theta: remainder.mul_add(inverse, rough.fraction()).fraction(),
            d,
            inverse,
            rho,
        }
    }
}
