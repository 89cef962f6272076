//! Lines for a middling x and a large z, which are too long for one double but need only 86 bits
//! of log E. That halves the work.

use super::line::{ETA_ERROR, LongLine};
use crate::{
    gap::{
        theorem::{Scope, Sign},
        vector::{
            acosh::Acosh,
            split_log::{LEAST_Z, split},
        },
    },
    lanes::{Double, Lanes, Mask, ROUNDOFF},
};

/// Below this x, too many lines would stay open. The errors are proved up to the next.
const LEAST_X: f64 = (1 << 13) as f64;
const X_END: f64 = (1 << 22) as f64;

/// The error of θ, over θ/D.
const MIDDLE_THETA_ERROR: f64 = 1.0 / (1u128 << 86) as f64;
/// The part of φ's error that does not depend on η, for the plus sign and the minus sign.
const MIDDLE_PHI_ERRORS: [f64; 2] = [1.0 / (1u128 << 89) as f64, ROUNDOFF];

/// Whether the errors are proved for every lane.
#[inline(always)]
pub(super) fn are_middling<V: Lanes>(x: V, z: V) -> bool {
    let is_outside = x.below(V::splat(LEAST_X)) | V::splat(X_END - 1.0).below(x);
    !(is_outside | z.below(V::splat(LEAST_Z))).any()
}

/// What the two signs have in common.
pub(super) struct MiddleLogs<V> {
    /// log E and log γ, each with a leading part that adds exactly.
    log_e: Double<V>,
    log_gamma: Double<V>,
    /// x²·log γ.
    numerator: Double<V>,
    /// −log γ/2 and −η/4, which over D are the terms of φ.
    phi: Double<V>,
    /// T/D.
    limit_over_d: V,
}

impl<V: Lanes> MiddleLogs<V> {
    #[inline(always)]
    pub fn of(x: V, of_x: Acosh<V>, log_e: Double<V>, scope: Scope) -> Self {
        let (square, log_gamma) = (x * x, split(of_x.value));
        let leading = Double::product(square, of_x.value.hi);
        let difference = (log_e.hi - log_gamma.hi) + (log_e.lo - log_gamma.lo);
        Self {
            log_e,
            log_gamma,
            numerator: Double {
                hi: leading.hi,
                lo: square.mul_add(of_x.value.lo, leading.lo),
            },
            phi: Double {
                hi: of_x.value.hi * V::splat(-0.5),
                lo: of_x.shortfall * V::splat(-0.25),
            },
            limit_over_d: difference * (of_x.inverse_square * V::splat(scope.limit_factor())),
        }
    }

    #[inline(always)]
    pub fn line(&self, sign: Sign) -> LongLine<V> {
        let (a, gamma, numerator) = (self.log_e, self.log_gamma, self.numerator);
        let (d_hi, d_lo) = match sign {
            Sign::Plus => (a.hi - gamma.hi, a.lo - gamma.lo),
            Sign::Minus => (a.hi + gamma.hi, a.lo + gamma.lo),
        };
        let d = d_hi + d_lo;
        let inverse = d.recip();
        let rough = numerator.hi * inverse;
        let remainder = rough.neg_mul_add(d_lo, rough.neg_mul_add(d_hi, numerator.hi));

        let from_eta = self.phi.lo * inverse;
        let least_phi_error = V::splat(MIDDLE_PHI_ERRORS[sign as usize]);
        LongLine {
            theta: Double::ordered_sum(rough.fraction(), (remainder + numerator.lo) * inverse),
            phi: Double {
                hi: match sign {
                    Sign::Plus => V::splat(0.0),
                    Sign::Minus => self.phi.hi * inverse,
                },
                lo: from_eta,
            },
            theta_error: rough * inverse * V::splat(MIDDLE_THETA_ERROR),
            phi_error: from_eta.neg_mul_add(V::splat(ETA_ERROR), least_phi_error),
            limit: self.limit_over_d * d,
        }
    }
}
