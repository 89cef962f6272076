//! Which roots of one task lie in the range.
//!
//! With x = m·u·v and p·v ≡ 1 (mod u), the roots are z = m·v²·w ∓ 1 with w = n·u² ± c, where
//! c = (2/m)·(3p² − 2p³v) is 2/(m·v²) modulo u². So √b is within 1 of uv·(n ± c/u²). Doubles find
//! the n that put b in the range, and integers decide where an end of the range is too near to tell.

use ruint::aliases::U256;

use super::task::Task;
use crate::{
    gap::batch::{HIGH_UNIT, Progression},
    lanes::{Double, Lanes, Mask},
    question::Range,
};

/// The margin in √b: 1 for the approximation, 1 for rounding, and 1 to spare.
pub(super) const MARGIN: f64 = 3.0;

/// The range, as one task sees it.
pub(super) struct Window {
    range: Range,
    m: f64,
    u: f64,
    /// The last v that can have a root in the range.
    pub last: u32,
    /// Bounds on v·(n ± c/u²), from below and from above. No root outside the outer two is in the
    /// range, and every root between the inner two is.
    outer: [f64; 2],
    inner: [f64; 2],
}

/// The roots of one sign in the range, for a vector of v. All are exact integers.
#[derive(Clone, Copy)]
pub(super) struct Roots<V> {
    pub x: V,
    /// The first z, and the step to the next, each as a high and a low part.
    pub z: [V; 2],
    pub step: [V; 2],
    pub count: V,
    /// The lanes whose first or last roots may lie just outside the range.
    pub unsure: u64,
}

impl Window {
    pub fn new(range: Range, task: Task) -> Self {
        let (low, high) = ((range.from() as f64).sqrt(), (range.to() as f64).sqrt());
        let (m, u) = (f64::from(task.cofactor), f64::from(task.u));
        Self {
            range,
            m,
            u,
            // Every root is at least m·v² − 1.
            last: task.last.min(((high + MARGIN) * u) as u32),
            outer: [(low - MARGIN) / u, (high + MARGIN) / u],
            inner: [(low + MARGIN) / u, (high - MARGIN) / u],
        }
    }

    /// The roots of the sign that v is given with.
    #[inline(always)]
    pub fn roots<V: Lanes>(&self, signed_v: V, p: V) -> Roots<V> {
        let (v, square) = (signed_v.abs(), V::splat(self.u * self.u));
        let (zero, one, half) = (V::splat(0.0), V::splat(1.0), V::splat(0.5));
        let per_square = V::splat(1.0 / (self.u * self.u));

        // ±c, reduced modulo u². Its two factors are below 2³⁰.
        let c = Double::product(p * p * V::splat(2.0 / self.m), V::splat(3.0) - (p + p) * v);
        let c = ((c.hi * per_square).round().neg_mul_add(square, c.hi) + c.lo).times_sign(signed_v);

        let (inverse, position) = (one / v, c * per_square);
        let (up, down) = (half - position, zero - half - position);
        let first = inverse.mul_add(V::splat(self.outer[0]), up).round();
        let last = inverse.mul_add(V::splat(self.outer[1]), down).round();
        let sure_first = inverse.mul_add(V::splat(self.inner[0]), up).round();
        let sure_last = inverse.mul_add(V::splat(self.inner[1]), down).round();
        let unsure = first.below(sure_first) | sure_last.below(last);
        let unsure = if unsure.any() { unsure.bits() } else { 0 };
        let count = V::splat(f64::from(self.last)).if_less(v, zero, last - first + one);
        // For x = 2 the two roots are one.
        let count = (signed_v + one).abs().if_less(half, zero, count);

        // z = (m·v)·(v·w) ∓ 1, where v·w < 2⁶⁵ for a root that is near the range.
        let (mv, x) = (v * V::splat(self.m), v * V::splat(self.m * self.u));
        let vw = Double::product(v, first.mul_add(square, c));
        let z = Double::product(mv, vw.hi);
        let step = Double::product(x, v * V::splat(self.u));
        Roots {
            x,
            z: split(z.hi, mv.mul_add(vw.lo, z.lo) - one.times_sign(signed_v)),
            step: split(step.hi, step.lo),
            count,
            unsure,
        }
    }

    /// Drops the terms at either end whose b is outside the range.
    #[cold]
    pub fn trim(
        &self,
        Progression {
            x,
            z,
            step,
            mut count,
        }: Progression,
    ) -> Progression {
        let whole = |[high, low]: [f64; 2]| high as i128 * HIGH_UNIT as i128 + low as i128;
        let (x, mut z, step) = (x as u64, whole(z), whole(step));
        let bound = |b: u128| U256::from(b) * U256::from(x * x) + U256::from(1);
        let square = |z: i128| U256::from(z.max(0)) * U256::from(z.max(0));
        while count > 0 && square(z) < bound(self.range.from()) {
            (z, count) = (z + step, count - 1);
        }
        while count > 0 && square(z + i128::from(count - 1) * step) > bound(self.range.to()) {
            count -= 1;
        }
        Progression::of(x, z.max(0) as u128, step as u128, count)
    }
}

/// The high and the low part of `large + small`, for |small| < 2³⁹.
#[inline(always)]
fn split<V: Lanes>(large: V, small: V) -> [V; 2] {
    let high = (large * V::splat(1.0 / HIGH_UNIT)).round();
    [high, high.neg_mul_add(V::splat(HIGH_UNIT), large) + small]
}
