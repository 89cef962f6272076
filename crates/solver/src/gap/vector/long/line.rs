//! θ, φ and the limit on t for a vector of candidates, each with its proved error.

use crate::{
    gap::{
        theorem::{Scope, Sign},
        vector::acosh::{Acosh, SERIES_FROM},
    },
    lanes::{Double, Lanes, PAIR_ROUNDOFF, ROUNDOFF},
    line_test::Line,
};

/// The part of φ's error that does not depend on its size, 2⁻⁹⁰.
pub(super) const LEAST_PHI_ERROR: f64 = 1.0 / (1u128 << 90) as f64;

/// The rest of φ's error, relative to η/(4D).
pub(super) const ETA_ERROR: f64 = 12.0 * ROUNDOFF;

/// The relative error of θ in units of U, without that of D: for an x from the table, and for one
/// from the series.
const TABLE_THETA_ERROR: f64 = 21.0;
const SERIES_THETA_ERROR: f64 = 29.0;

/// The error of D in units of U: so many times log E, so many times log γ, and a constant.
const D_ERROR_PER_LOG_E: f64 = 3.0;
const D_ERROR_PER_LOG_GAMMA: f64 = 5.0;
const LEAST_D_ERROR: f64 = 20.0;

/// θ has |hi| < 1, and hi is a multiple of a power of two that is at least 2·|lo|.
/// φ has |hi| < 32, and its parts may overlap.
pub(in crate::gap) type LongLine<V> = Line<Double<V>, V>;

impl<V> LongLine<V> {
    #[inline(always)]
    pub fn parts(self) -> [V; 7] {
        [
            self.theta.hi,
            self.theta.lo,
            self.phi.hi,
            self.phi.lo,
            self.theta_error,
            self.phi_error,
            self.limit,
        ]
    }
}

impl<V> From<[V; 7]> for LongLine<V> {
    #[inline(always)]
    fn from(
        [
            theta_hi,
            theta_lo,
            phi_hi,
            phi_lo,
            theta_error,
            phi_error,
            limit,
        ]: [V; 7],
    ) -> Self {
        Self {
            theta: Double {
                hi: theta_hi,
                lo: theta_lo,
            },
            phi: Double {
                hi: phi_hi,
                lo: phi_lo,
            },
            theta_error,
            phi_error,
            limit,
        }
    }
}

/// η = log E − log γ − log √b, from log 2x − log γ and y = z⁻².
#[inline(always)]
pub(super) fn eta<V: Lanes>(shortfall: V, y: V) -> V {
    y.mul_add(y.mul_add(V::splat(5.0 / 32.0), V::splat(0.25)), shortfall)
}

/// What the two signs have in common.
pub(super) struct VectorLogs<V> {
    x: V,
    log_e: Double<V>,
    of_x: Acosh<V>,
    /// η = log E − log γ − log √b.
    eta: V,
    /// T/D.
    limit_over_d: V,
}

impl<V: Lanes> VectorLogs<V> {
    /// Lanes with z below [`SERIES_FROM`] hold nonsense.
    #[inline(always)]
    pub fn of(x: V, of_x: Acosh<V>, of_z: Acosh<V>, scope: Scope) -> Self {
        Self {
            x,
            log_e: of_z.value,
            of_x,
            eta: eta(of_x.shortfall, of_z.inverse_square),
            limit_over_d: (of_z.value.hi - of_x.value.hi)
                * V::splat(scope.limit_factor())
                * of_x.inverse_square,
        }
    }

    #[inline(always)]
    pub fn line(&self, sign: Sign) -> LongLine<V> {
        let (log_e, log_gamma, sign) = (self.log_e, self.of_x.value, f64::from(sign.value()));
        let start = Double {
            hi: log_e.hi,
            lo: log_gamma.lo.neg_mul_add(V::splat(sign), log_e.lo),
        };
        let d = start
            .plus_smaller(log_gamma.hi * V::splat(-sign))
            .normalised();

        // ρ = log γ / D.
        // One correction makes the quotient as good as a rounded one, so its remainder is exact.
        let inverse = d.hi.recip();
        let rough = log_gamma.hi * inverse;
        let rho = rough
            .neg_mul_add(d.hi, log_gamma.hi)
            .mul_add(inverse, rough);
        let rho_lo =
            rho.neg_mul_add(d.lo, rho.neg_mul_add(d.hi, log_gamma.hi) + log_gamma.lo) * inverse;

        let square = Double::product(self.x, self.x);
        let whole = Double::product(square.hi, rho);
        let whole_lo = square.hi.mul_add(rho_lo, square.lo.mul_add(rho, whole.lo));
        let theta = Double::sum(whole.hi.fraction(), whole_lo.fraction());

        let from_steps = (self.x).if_less(
            V::splat(SERIES_FROM as f64),
            V::splat(TABLE_THETA_ERROR),
            V::splat(SERIES_THETA_ERROR),
        );
        let from_d = (log_e.hi).mul_add(
            V::splat(D_ERROR_PER_LOG_E),
            log_gamma
                .hi
                .mul_add(V::splat(D_ERROR_PER_LOG_GAMMA), V::splat(LEAST_D_ERROR)),
        );
        let relative_error = from_d.mul_add(inverse, from_steps) * V::splat(PAIR_ROUNDOFF);

        // φ = −η/(4D), and for the minus sign ρ/2 less.
        let share = V::splat((sign - 1.0) / 4.0);
        let from_eta = self.eta * inverse * V::splat(-0.25);
        LongLine {
            theta: Double {
                hi: theta.hi.fraction(),
                lo: theta.lo,
            },
            phi: Double {
                hi: rho * share,
                lo: rho_lo.mul_add(share, from_eta),
            },
            theta_error: whole.hi * relative_error,
            phi_error: from_eta.neg_mul_add(V::splat(ETA_ERROR), V::splat(LEAST_PHI_ERROR)),
            limit: self.limit_over_d * d.hi,
        }
    }
}
