//! Lines for a run of candidates with one small x and nearly one z.
//!
//! A small x needs θ to more bits than pairs of doubles can compute from the logarithms. So fixed
//! point computes it once, at an anchor a, and doubles add only the small change from there:
//! with Δ = log E − log 2a, θ = θ₀ − θ₀·Δ/D.

use super::line::{LEAST_PHI_ERROR, LongLine, eta};
use crate::{
    gap::{
        fixed,
        theorem::{Scope, Sign},
        vector::acosh::{anchor_of, from_anchor},
    },
    lanes::{Double, Lanes, PAIR_ROUNDOFF, ROUNDOFF},
    real::fixed_log::{FixedLogs, POINT, ln},
};

/// Above this x, runs near one anchor are too short to repay it.
pub(super) const MOST_X: f64 = 4096.0;

/// The part of θ's error that does not depend on its size.
const ANCHOR_THETA_ERROR: f64 = 1.75 * PAIR_ROUNDOFF;
/// The error of φ, relative to the terms that the anchor does not give.
const ANCHOR_PHI_ERROR: f64 = 16.0 * ROUNDOFF;

/// All that the candidates near one anchor share.
pub(super) struct Anchor {
    x: f64,
    /// The anchor itself, an integer.
    z: f64,
    /// log 2x − log γ.
    shortfall: f64,
    /// T/((log E − log γ)·D).
    limit_factor: f64,
    /// For the plus sign and the minus sign.
    lines: [AtAnchor; 2],
}

/// A line's numbers, with log 2a in place of log E.
#[derive(Clone, Copy)]
struct AtAnchor {
    d: Double<f64>,
    /// θ₀, whole and modulo 1.
    theta: Double<f64>,
    theta_fraction: Double<f64>,
    /// What ρ₀ adds to φ: nothing for the plus sign, and −ρ₀/2 for the minus sign.
    phi: Double<f64>,
}

impl Anchor {
    /// For 2 ≤ x ≤ [`MOST_X`], and the z of one of its candidates from 2¹⁴ on.
    #[inline(never)]
    pub fn near(x: f64, z: f64, scope: Scope) -> Self {
        assert!(
            (2.0..=MOST_X).contains(&x),
            "x = {x} is too large for an anchor"
        );
        let z = anchor_of(z);
        let (of_x, log_anchor, square) = (FixedLogs::of(x as u128), ln(2 * z as u128), x * x);
        let line = |d: u128, share: f64| {
            let rho = fixed::quotient(of_x.acosh, d);
            let Double { hi, lo } = Double::of_fixed(rho as i128, POINT);
            // x² has at most 25 bits, and the exact product fits.
            let theta = Double::of_fixed(((rho >> 25) * square as u128) as i128, POINT - 25);
            let dropped = (rho % (1 << 25)) as u32;
            AtAnchor {
                d: Double::of_fixed(d as i128, POINT),
                theta: Double::ordered_sum(
                    theta.hi,
                    theta.lo + f64::from(dropped) * square * fixed::UNIT,
                ),
                theta_fraction: Double::of_fixed(
                    (rho << (128 - POINT)).wrapping_mul(square as u128) as i128 >> 1,
                    127,
                ),
                phi: Double {
                    hi: hi * share,
                    lo: lo * share,
                },
            }
        };
        Self {
            x,
            z,
            shortfall: (of_x.doubled - of_x.acosh) as f64 * fixed::UNIT,
            limit_factor: scope.limit_factor() / square,
            lines: [
                line(log_anchor - of_x.acosh, 0.0),
                line(log_anchor + of_x.acosh, -0.5),
            ],
        }
    }

    /// Whether it is the anchor of this candidate.
    #[inline(always)]
    pub fn serves(&self, x: f64, z: f64) -> bool {
        x == self.x && anchor_of(z) == self.z
    }

    /// What the two signs have in common, for candidates that it [`serves`](Self::serves).
    #[inline(always)]
    pub fn offsets<V: Lanes>(&self, z: Double<V>) -> Offsets<V> {
        let parts = from_anchor(z, V::splat(self.z));
        let larger = Double::ordered_sum(parts.twice_s, parts.cubic);
        let sum = Double::sum(larger.hi, parts.quarter);
        let difference = V::splat(self.lines[Sign::Plus as usize].d.hi) + sum.hi;
        Offsets {
            delta: Double {
                hi: sum.hi,
                lo: sum.lo + (larger.lo + parts.rest),
            },
            eta: eta(V::splat(self.shortfall), parts.inverse_square),
            limit_over_d: difference * V::splat(self.limit_factor),
        }
    }

    #[inline(always)]
    pub fn line<V: Lanes>(&self, offsets: &Offsets<V>, sign: Sign) -> LongLine<V> {
        let (
            at,
            Offsets {
                delta,
                eta,
                limit_over_d,
            },
        ) = (&self.lines[sign as usize], *offsets);
        let d = Double {
            hi: V::splat(at.d.hi),
            lo: V::splat(at.d.lo) + delta.lo,
        };
        let d = d.plus_smaller(delta.hi).normalised();

        // r = Δ/D.
        let inverse = d.hi.recip();
        let r = delta.hi * inverse;
        let r_lo = r.neg_mul_add(d.lo, r.neg_mul_add(d.hi, delta.hi) + delta.lo) * inverse;

        let whole = V::splat(-at.theta.hi);
        let change = Double::product(whole, r);
        let change_lo = whole.mul_add(r_lo, r.neg_mul_add(V::splat(at.theta.lo), change.lo));
        let sum = Double::sum(V::splat(at.theta_fraction.hi), change.hi.fraction());
        let low_parts = sum.lo + (V::splat(at.theta_fraction.lo) + change_lo);

        let from_eta = eta * inverse * V::splat(-0.25);
        let from_r = (r + r_lo) * V::splat(-at.phi.hi);
        LongLine {
            theta: Double::sum(sum.hi.fraction(), low_parts),
            phi: Double {
                hi: V::splat(at.phi.hi),
                lo: from_eta + (from_r + V::splat(at.phi.lo)),
            },
            theta_error: inverse.mul_add(
                V::splat(at.theta.hi * PAIR_ROUNDOFF),
                V::splat(ANCHOR_THETA_ERROR),
            ),
            phi_error: (from_r.abs() - from_eta)
                .mul_add(V::splat(ANCHOR_PHI_ERROR), V::splat(LEAST_PHI_ERROR)),
            limit: limit_over_d * d.hi,
        }
    }
}

/// How a vector of candidates differs from their anchor.
#[derive(Clone, Copy)]
pub(super) struct Offsets<V> {
    /// Δ = log E − log 2a.
    delta: Double<V>,
    /// η = log E − log γ − log √b.
    eta: V,
    /// T/D.
    limit_over_d: V,
}
