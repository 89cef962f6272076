//! θ, φ and the limit on t, with θ in three doubles. `docs/common-z.md` proves their errors.

use super::logs::{Logs, UNIT};
use crate::{
    common_z::theorem::LIMIT_FACTOR,
    lanes::{Double, Lanes, ROUNDOFF},
    line_test::Slope,
    real::Rough,
};

/// The errors are proved for a D above this.
const LEAST_D: f64 = 1.0 / (1u64 << 30) as f64;

/// θ is within this times (1 + θ)/D.
const THETA_ERROR: f64 = 12.1 * UNIT;

/// φ is within this times the excess of x, over D.
const PHI_ERROR: f64 = 15.0 * ROUNDOFF;

/// Covers the rounding of T.
const LIMIT_ROOM: f64 = 1.0 + 16.0 * ROUNDOFF;

/// Adding it rounds a double below 2⁻⁴⁵ to a multiple of 2⁻⁹⁶.
const TO_MIDDLE_LIMB: f64 = 1.5 / (1u64 << 44) as f64;

/// What all the lines of one row share.
#[derive(Clone, Copy, Debug)]
pub(in crate::common_z) struct Shared {
    pub of_y: Logs,
    /// T/D.
    limit_factor: f64,
}

impl Shared {
    pub fn new(b: u128, y: u128) -> Self {
        Self {
            of_y: Logs::of(y),
            limit_factor: Rough::near(b as f64).ln().upper() * LIMIT_FACTOR * LIMIT_ROOM,
        }
    }
}

/// Whether ‖t·θ + φ‖ is tiny for some 1 ≤ t ≤ `limit`.
#[derive(Clone, Copy, Debug)]
pub(in crate::common_z) struct FineLine<V> {
    /// θ modulo 1 is their sum. The second is at most half a last place of the first.
    pub theta: [V; 3],
    pub phi: V,
    pub theta_error: V,
    pub phi_error: V,
    pub limit: V,
}

impl<V: Lanes> FineLine<V> {
    /// The lines of x and y, and a bit for each lane in which D is large enough for them to count.
    #[inline(always)]
    pub fn draw(of_x: Logs<V>, shared: &Shared) -> (Self, u64) {
        let (of_y, least) = (shared.of_y.splat::<V>(), V::splat(LEAST_D));
        let ([a0, a1, a2], [b0, b1, b2]) = (of_x.limbs, of_y.limbs);
        let (Double { hi, lo: d1 }, d2) = (Double::ordered_sum(b0 - a0, b1 - a1), b2 - a2);
        // A lane that does not count gets a harmless line, so that it holds up no search.
        let d0 = least.if_less(hi, hi, least);
        let inverse = d0.recip();

        // Three digits of A/D. The first remainder is exact in two doubles, and the rest is tiny.
        let first = a0 / d0;
        let cut = first.mul_add(d1, V::splat(TO_MIDDLE_LIMB)) - V::splat(TO_MIDDLE_LIMB);
        let remainder = Double::ordered_sum(a1 - cut, first.neg_mul_add(d0, a0));
        let second = remainder.hi * inverse;
        let tiny = first.neg_mul_add(d2, a2 + remainder.lo) - first.mul_sub(d1, cut);
        let rest = second.neg_mul_add(d1, second.neg_mul_add(d0, remainder.hi) + tiny);

        let (theta, doubled) = (first + first, inverse + inverse);
        let Double { hi: high, lo: low } = Double::ordered_sum(theta.fraction(), second + second);
        let unit_error = inverse * V::splat(THETA_ERROR);
        let line = Self {
            theta: [high, low, rest * doubled],
            phi: (of_x.excess - of_y.excess) * inverse,
            theta_error: theta.loose_mul_add(unit_error, unit_error),
            phi_error: of_x.excess * inverse * V::splat(PHI_ERROR),
            limit: d0 * V::splat(shared.limit_factor),
        };
        (line, least.less(hi))
    }

    #[inline(always)]
    pub(super) fn parts(self) -> [V; 7] {
        let [high, low, lowest] = self.theta;
        let errors = (self.theta_error, self.phi_error);
        [high, low, lowest, self.phi, errors.0, errors.1, self.limit]
    }
}

impl<V: Lanes> Slope<V> for FineLine<V> {
    const IS_LONG: bool = true;

    #[inline(always)]
    fn limit(&self) -> V {
        self.limit
    }

    /// Where D is tiny, the last part is larger than the second.
    #[inline(always)]
    fn rough(&self) -> V {
        self.theta[0] + self.theta[2]
    }

    /// For |q| ≤ 2⁵³ it is off by at most 2⁻⁵³·(four times its size + three
    /// times that of q·θ's last part).
    #[inline(always)]
    fn multiple(&self, q: V) -> V {
        let [high, low, lowest] = self.theta;
        q.mul_add(lowest, q.mul_add(low, q.mul_sub(high, (q * high).round())))
    }
}

impl<V> From<[V; 7]> for FineLine<V> {
    #[inline(always)]
    fn from([high, low, lowest, phi, theta_error, phi_error, limit]: [V; 7]) -> Self {
        Self {
            theta: [high, low, lowest],
            phi,
            theta_error,
            phi_error,
            limit,
        }
    }
}
