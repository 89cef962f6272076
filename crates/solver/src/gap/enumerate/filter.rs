//! A quick test of whether a v can have a root in the range.
//!
//! It has one if c/u² is within `radius`/v of ±`centre`/v, modulo 1. All the terms are added to one
//! large constant, so that the low bits of the sum are its fraction.

use super::{task::Task, window::MARGIN};
use crate::{lanes::Lanes, question::Range};

/// c/u² is below this in size.
const LARGEST_POSITION: f64 = (1 << 30) as f64;

/// The margin in √b for each unit of it, since the reciprocal of v is good to only 2⁻⁴¹.
const RECIPROCAL_MARGIN: f64 = 1.0 / (1u64 << 40) as f64;

/// Covers the roundings of a sum, in its last places.
const SUM_ERROR: f64 = 4.0;

pub(super) struct Filter {
    /// −4/(m·u²).
    scale: f64,
    /// The large constant, with room for rounding added.
    origin: f64,
    /// `radius` − `centre` for the plus root, and their sum for the minus root.
    shifts: [f64; 2],
    /// Takes a sum to its leading power of two plus its fraction.
    fraction: u64,
    /// That power of two plus the width of the window is `diameter`/v + `least_bound`.
    diameter: f64,
    least_bound: f64,
}

impl Filter {
    pub fn new(range: Range, task: Task) -> Self {
        let (low, high) = ((range.from() as f64).sqrt(), (range.to() as f64).sqrt());
        let (m, u) = (f64::from(task.cofactor), f64::from(task.u));
        let margin = MARGIN + high * RECIPROCAL_MARGIN;
        let (centre, radius) = ((high + low) / 2.0 / u, ((high - low) / 2.0 + margin) / u);

        let largest = LARGEST_POSITION + (centre + radius) / f64::from(task.first);
        let power = ((2.001 * largest) as u64).next_power_of_two();
        let last_place = power as f64 * f64::EPSILON;
        let slack = SUM_ERROR * last_place;
        Self {
            scale: -4.0 / (m * u * u),
            origin: 1.5 * power as f64 + slack,
            shifts: [radius - centre, radius + centre],
            fraction: (u64::MAX << 52) | ((1 << 52) / power - 1),
            diameter: 2.0 * radius,
            least_bound: power as f64 + 2.0 * slack,
        }
    }

    /// For the v with this p, c/u² plus the large constant is the first times v, plus the second.
    #[inline(always)]
    pub fn coefficients(&self, p: f64) -> [f64; 2] {
        let weight = p * p * self.scale;
        [weight * p, self.origin - 1.5 * weight]
    }

    /// For the plus root and the minus root, a bit for each v that might have one in the range.
    #[inline(always)]
    pub fn hits<V: Lanes>(&self, v: V, [slope, intercept]: [V; 2]) -> [u64; 2] {
        let (position, inverse) = (slope.loose_mul_add(v, intercept), v.rough_recip());
        let bound = inverse.loose_mul_add(V::splat(self.diameter), V::splat(self.least_bound));
        let mut hits = [0; 2];
        for (hits, shift) in hits.iter_mut().zip(self.shifts) {
            let sum = inverse.loose_mul_add(V::splat(shift), position);
            *hits = sum.and(V::pattern(self.fraction)).less(bound);
        }
        hits
    }
}
