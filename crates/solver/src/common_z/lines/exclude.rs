//! Lemma 8 for a vector of lines in three doubles.
//!
//! The second multiplier that the lemma wants may be too long for a double. So the search stops one
//! step short of it, and that step is taken on the slopes.

use super::draw::FineLine;
use crate::{
    common_z::theorem::TARGET,
    lanes::{Lanes, ROUNDOFF},
    line_test::{Segment, Slope, Tolerance},
};

/// The error of a slope is proved for multipliers up to this.
const LARGEST_Q: f64 = (1u64 << 53) as f64;

/// The second slope is off by this much of the two terms that it is the sum of.
const STEP_ERROR: f64 = 5.0 * ROUNDOFF;

/// A bit for each lane whose line is proved to hold no solution and no near miss.
#[inline(always)]
pub(super) fn excluded<V: Lanes>(line: &FineLine<V>, multipliers: [V; 2]) -> u64 {
    let (segments, step_error) = segments(line, multipliers);
    tolerance(line, step_error).excludes(segments)
}

#[inline(always)]
pub(super) fn tolerance<V: Lanes>(line: &FineLine<V>, step_error: V) -> Tolerance<V> {
    let (theta_error, spacing) = (line.theta_error + step_error, line.limit.rough_recip());
    Tolerance::new(theta_error, line.phi_error, line.limit, spacing, TARGET)
}

/// The segments of the first multiplier and of the one after it, and what that step adds to the
/// error of θ.
#[inline(always)]
pub(super) fn segments<V: Lanes>(
    line: &FineLine<V>,
    [ahead, behind]: [V; 2],
) -> ([Segment<V>; 2], V) {
    let (q, before) = (admissible(ahead), admissible(behind));
    let (slope, slope_before) = (line.multiple(q), line.multiple(before));
    let times = (slope_before * slope.rough_recip()).round();
    let size = times.abs().mul_add(q, before);
    let first = Segment {
        size: q,
        slope,
        offset: q * line.phi,
    };
    let second = Segment {
        size,
        slope: times.neg_mul_add(slope, slope_before),
        offset: times.neg_mul_add(q, before) * line.phi,
    };
    let terms = (times * slope).abs() + slope_before.abs();
    let step_error = terms * V::splat(STEP_ERROR) * size.rough_recip();
    ([first, second], step_error)
}

/// Any q will do, once it is an integer from 0 to [`LARGEST_Q`].
#[inline(always)]
fn admissible<V: Lanes>(q: V) -> V {
    q.abs().min(V::splat(LARGEST_Q)).round()
}
