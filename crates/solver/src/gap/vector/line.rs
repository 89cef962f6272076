//! θ, φ and the limit on t for a vector of candidates, each with its proved error.

use super::{
    acosh::{Acosh, SERIES_FROM, Tables},
    double::Double,
};
use crate::{
    gap::{LIMIT_FACTOR, fixed},
    lanes::Lanes,
};

/// The unit roundoff, 2⁻⁵³.
pub(super) const ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// The question whether ‖t·θ + φ‖ is tiny for some 1 ≤ t ≤ `limit`. θ and φ count modulo 1.
#[derive(Clone, Copy, Debug)]
pub(in crate::gap) struct Line<V> {
    /// |hi| ≤ 1/2 and |lo| ≤ 2⁻⁵⁴.
    pub theta: Double<V>,
    /// |hi| < 32. The parts may overlap.
    pub phi: Double<V>,
    pub theta_error: V,
    pub phi_error: V,
    pub limit: V,
}

impl<V> Line<V> {
    #[inline(always)]
    pub(super) fn parts(self) -> [V; 7] {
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

    #[inline(always)]
    pub(super) fn from_parts(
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

impl From<fixed::Line> for Line<f64> {
    fn from(line: fixed::Line) -> Self {
        const UNIT: f64 = 0.5 / (1u128 << 127) as f64;
        // The top 53 bits to the nearest, and the next 54 rounded down: off by less than 2⁻¹⁰⁷.
        let split = |value: u128| Double {
            hi: (value.wrapping_add(1 << 74) as i128 >> 75) as i64 as f64 * ROUNDOFF,
            lo: ((value << 53) as i128 >> 74) as i64 as f64 * (ROUNDOFF * ROUNDOFF / 2.0),
        };
        let widened = |error: u128| ((error >> 21) as i64 + 2) as f64 * (UNIT * (1 << 21) as f64);
        Self {
            theta: split(line.theta),
            phi: split(line.phi),
            theta_error: widened(line.theta_error),
            phi_error: widened(fixed::PHI_ERROR),
            // A limit can pass 2⁵³, where doubles are more than 1 apart.
            limit: (line.limit as i64 as f64).next_up(),
        }
    }
}

/// What the two signs have in common.
pub(super) struct Candidates<V> {
    x: V,
    log_e: Double<V>,
    of_x: Acosh<V>,
    /// η = log E − log γ − log √b.
    eta: V,
}

impl<V: Lanes> Candidates<V> {
    /// Lanes with z below [`SERIES_FROM`] hold nonsense.
    #[inline(always)]
    pub fn of(tables: &Tables, x: V, z: Double<V>) -> Self {
        let (of_x, of_z) = (tables.acosh_of_any(x), tables.acosh(z));
        let y = of_z.inverse_square;
        let eta = y.mul_add(
            y.mul_add(V::splat(5.0 / 32.0), V::splat(0.25)),
            of_x.shortfall,
        );
        Self {
            x,
            log_e: of_z.value,
            of_x,
            eta,
        }
    }

    /// The line of D = log E − sign·log γ, for a sign of 1 or −1.
    #[inline(always)]
    pub fn line(&self, sign: f64) -> Line<V> {
        let (log_e, log_gamma) = (self.log_e, self.of_x.value);
        let start = Double {
            hi: log_e.hi,
            lo: log_gamma.lo.neg_mul_add(V::splat(sign), log_e.lo),
        };
        let d = start
            .plus_smaller(log_gamma.hi * V::splat(-sign))
            .normalised();

        // ρ = log γ / D.
        let inverse = V::splat(1.0) / d.hi;
        let rho = log_gamma.hi / d.hi;
        let rho_lo =
            rho.neg_mul_add(d.lo, rho.neg_mul_add(d.hi, log_gamma.hi) + log_gamma.lo) * inverse;

        let square = Double::product(self.x, self.x);
        let whole = Double::product(square.hi, rho);
        let whole_lo = square.hi.mul_add(rho_lo, square.lo.mul_add(rho, whole.lo));
        let theta = Double::sum(whole.hi.fraction(), whole_lo.fraction());

        let from_steps =
            self.x
                .if_less(V::splat(SERIES_FROM as f64), V::splat(21.0), V::splat(29.0));
        let from_d = log_e.hi.mul_add(
            V::splat(3.0),
            log_gamma.hi.mul_add(V::splat(5.0), V::splat(20.0)),
        );
        let theta_error =
            whole.hi * from_d.mul_add(inverse, from_steps) * V::splat(ROUNDOFF * ROUNDOFF);

        // φ = −η/(4D), and for the minus sign ρ/2 less.
        let share = V::splat((sign - 1.0) / 4.0);
        let from_eta = self.eta * inverse * V::splat(-0.25);
        Line {
            theta: Double {
                hi: theta.hi.fraction(),
                lo: theta.lo,
            },
            phi: Double {
                hi: rho * share,
                lo: rho_lo.mul_add(share, from_eta),
            },
            theta_error,
            phi_error: from_eta.neg_mul_add(
                V::splat(12.0 * ROUNDOFF),
                V::splat(ROUNDOFF / (1u64 << 37) as f64),
            ),
            limit: (log_e.hi - log_gamma.hi)
                * V::splat(LIMIT_FACTOR)
                * self.of_x.inverse_square
                * d.hi,
        }
    }
}
