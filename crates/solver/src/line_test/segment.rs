//! Lemma 8 of `docs/fast-path.md`: the one test by which every fast path excludes a line.
//!
//! For an integer q, the point q·(t·θ + φ) moves along a segment modulo 1 as t runs from 0 to T.
//! At a solution it is on an integer. So there is none if the segment of some q misses every
//! integer, or if the segments of two q meet their integers at different t.

use super::line::Target;
use crate::lanes::{Lanes, Mask, ROUNDOFF};

/// Covers every rounding that is relative to the error bounds themselves.
const UP: f64 = 1.001;
/// Covers the roundings that are relative to a segment's offset.
const OFFSET_SLACK: f64 = 16.0 * ROUNDOFF;
/// Covers the roundings of a segment's middle and length.
const SLACK: f64 = 32.0 * ROUNDOFF;

/// One multiplier q, applied to a line.
#[derive(Clone, Copy)]
pub(crate) struct Segment<V> {
    /// |q|, to a relative 2⁻⁵⁰.
    pub size: V,
    /// q·θ modulo 1, to a relative 4·2⁻⁵³. Any further error counts as one of θ.
    pub slope: V,
    /// q·φ modulo 1, likewise.
    pub offset: V,
}

/// How near t·θ + φ must come to an integer for a line to stay open: `per_t`·t + `at_0`, with t up
/// to `limit`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tolerance<V> {
    limit: V,
    per_t: V,
    at_0: V,
}

impl<V: Lanes> Tolerance<V> {
    /// Takes in the errors and the target. `spacing` is 1/`limit`, or a little more.
    #[inline(always)]
    pub fn new(theta_error: V, phi_error: V, limit: V, spacing: V, target: Target) -> Self {
        Self {
            limit,
            per_t: (spacing * V::splat(target.window)).loose_mul_add(spacing, theta_error)
                * V::splat(UP),
            at_0: (phi_error + V::splat(target.nearness)) * V::splat(UP),
        }
    }

    /// A bit for each lane in which no t from 1 to the limit comes within the tolerance.
    /// A NaN fails every comparison, so its lane stays open.
    #[inline(always)]
    pub fn excludes(&self, [one, other]: [Segment<V>; 2]) -> u64 {
        let (a, b) = (self.place(one), self.place(other));
        let (a_slope, b_slope) = (a.slope.abs(), b.slope.abs());

        // Without t, the two inequalities |t·slope + offset| ≤ t·per_t + at_0 say apart ≤ t·blur.
        let cross = a.offset * b.slope - b.offset * a.slope;
        let apart = cross.abs() - a.at_0.loose_mul_add(b_slope, b.at_0 * a_slope);
        let blur = a.per_t.loose_mul_add(b_slope, b.per_t * a_slope);
        // Each times the other's per_t, they add up to t·speed ≤ distance.
        let speed = (a.per_t * V::splat(-2.0)).loose_mul_add(b.per_t, blur);
        let distance =
            (a.offset.abs() + a.at_0).loose_mul_add(b.per_t, (b.offset.abs() + b.at_0) * a.per_t);
        let meet_apart = V::splat(0.0).below(speed) & (blur * distance).below(apart * speed);

        let by_both = a.meets_no_other & b.meets_no_other & meet_apart;
        (self.limit.below(V::splat(1.0)) | a.meets_none | b.meets_none | by_both).bits()
    }

    /// The same in half the work, with the tolerance of the last t for every t. It fails where
    /// φ·T is below the window.
    #[inline(always)]
    pub fn excludes_evenly(&self, [one, other]: [Segment<V>; 2]) -> u64 {
        let (a, b, half) = (self.widen(one), self.widen(other), V::splat(0.5));
        let cross = a.middle * other.slope - b.middle * one.slope;
        let blur = (a.width).loose_mul_add(other.slope.abs(), b.width * one.slope.abs());
        let by_both =
            a.half_length.below(half) & b.half_length.below(half) & blur.below(cross.abs());
        (self.limit.below(V::splat(1.0)) | a.half_length.below(a.middle.abs()) | by_both).bits()
    }

    /// The same for a line with φ = 0, by one multiplier of this size and slope. Its segment must
    /// have left 0 behind at t = 1, and not come to the next integer.
    #[inline(always)]
    pub fn excludes_from_0(&self, size: V, slope: V) -> u64 {
        let (drift, speed) = (size * (self.per_t + self.at_0), slope.abs());
        let stays_short = ((speed + drift) * self.limit).below(V::splat(1.0 - SLACK));
        (self.limit.below(V::splat(1.0)) | (drift.below(speed) & stays_short)).bits()
    }

    #[inline(always)]
    fn widen(
        &self,
        Segment {
            size,
            slope,
            offset,
        }: Segment<V>,
    ) -> Strip<V> {
        let half_limit = self.limit * V::splat(0.5);
        let widest = self.per_t.loose_mul_add(self.limit, self.at_0);
        let width = (offset.abs()).loose_mul_add(
            V::splat(OFFSET_SLACK),
            size.loose_mul_add(widest, V::splat(SLACK)),
        );
        Strip {
            middle: slope.loose_mul_add(half_limit, offset).fraction(),
            width,
            half_length: slope.abs().loose_mul_add(half_limit, width),
        }
    }

    #[inline(always)]
    fn place(
        &self,
        Segment {
            size,
            slope,
            offset,
        }: Segment<V>,
    ) -> Placed<V> {
        let half = V::splat(0.5);
        let middle = slope.loose_mul_add(self.limit * half, offset);
        let from_integer = middle.fraction();
        let shifted = offset - (middle - from_integer);
        let per_t = size * self.per_t;
        let at_0 =
            (offset.abs() + shifted.abs()).loose_mul_add(V::splat(OFFSET_SLACK), size * self.at_0);
        let half_length = (slope.abs().loose_mul_add(half, per_t))
            .loose_mul_add(self.limit, at_0 + V::splat(SLACK));
        Placed {
            slope,
            offset: shifted,
            per_t,
            at_0,
            meets_none: half_length.below(from_integer.abs()),
            meets_no_other: (half_length + from_integer.abs()).below(V::splat(1.0)),
        }
    }
}

/// A segment with one tolerance all along it.
struct Strip<V> {
    /// Modulo 1, and at most ½ in size.
    middle: V,
    width: V,
    half_length: V,
}

/// A segment, moved so that the integer nearest to its middle is 0, with its own tolerance.
struct Placed<V: Lanes> {
    slope: V,
    offset: V,
    per_t: V,
    at_0: V,
    /// The lanes in which it meets no integer.
    meets_none: V::Mask,
    /// The lanes in which it meets no integer but 0.
    meets_no_other: V::Mask,
}

#[cfg(test)]
mod tests;
