//! Lemma 8 for a vector of lines in pairs of doubles.

use super::line::LongLine;
use crate::{
    lanes::{Double, Lanes, ROUNDOFF},
    line_test::{Segment, Slope, Target, Tolerance},
};

/// The error of a slope is proved for multipliers up to this.
const LARGEST_Q: f64 = (1u64 << 53) as f64;

/// Up to this size, the rounding of an offset that is not reduced leaves few lanes open.
const LARGEST_UNREDUCED: f64 = (1u64 << 34) as f64;

/// What rounding a multiple of φ's low part adds to its error, relative to that part.
const LOW_PHI_ERROR: f64 = 2.0 * ROUNDOFF;

impl<V: Lanes> Slope<V> for LongLine<V> {
    const IS_LONG: bool = true;

    #[inline(always)]
    fn limit(&self) -> V {
        self.limit
    }

    #[inline(always)]
    fn rough(&self) -> V {
        self.theta.hi
    }

    #[inline(always)]
    fn multiple(&self, q: V) -> V {
        multiple(q, self.theta)
    }
}

/// A bit for each lane whose line is proved to hold no solution and no near miss.
#[inline(always)]
pub(super) fn excluded<V: Lanes>(line: &LongLine<V>, [q, other]: [V; 2], target: Target) -> u64 {
    tolerance(line, target).excludes([segment(q, line), segment(other, line)])
}

/// The same for most of those lanes, in half the work.
#[inline(always)]
pub(super) fn quickly_excluded<V: Lanes>(
    line: &LongLine<V>,
    [q, other]: [V; 2],
    target: Target,
) -> u64 {
    if V::splat(LARGEST_UNREDUCED).any_less(line.phi.hi.abs() * line.limit) {
        return tolerance(line, target).excludes_evenly([segment(q, line), segment(other, line)]);
    }
    tolerance(line, target)
        .excludes_evenly([unreduced_segment(q, line), unreduced_segment(other, line)])
}

/// Whether some lane's φ is lost in the tolerance of its last t, so that [`quickly_excluded`] must fail.
#[inline(always)]
pub(super) fn is_phi_tiny<V: Lanes>(line: &LongLine<V>, target: Target) -> bool {
    let (phi, limit) = ((line.phi.hi + line.phi.lo).abs(), line.limit);
    (phi * limit).any_less(line.theta_error * limit * limit + V::splat(target.window))
}

#[inline(always)]
fn tolerance<V: Lanes>(line: &LongLine<V>, target: Target) -> Tolerance<V> {
    let phi_error = (line.phi.lo.abs()).mul_add(V::splat(LOW_PHI_ERROR), line.phi_error);
    let spacing = V::splat(1.0) / line.limit;
    Tolerance::new(line.theta_error, phi_error, line.limit, spacing, target)
}

/// Any q will do, once it is an integer from 0 to [`LARGEST_Q`].
#[inline(always)]
fn admissible<V: Lanes>(q: V) -> V {
    q.abs().min(V::splat(LARGEST_Q)).round()
}

#[inline(always)]
fn segment<V: Lanes>(q: V, line: &LongLine<V>) -> Segment<V> {
    let q = admissible(q);
    Segment {
        size: q,
        slope: multiple(q, line.theta),
        offset: multiple(q, line.phi),
    }
}

/// The same with q·φ in one double, and not reduced.
#[inline(always)]
fn unreduced_segment<V: Lanes>(q: V, line: &LongLine<V>) -> Segment<V> {
    Segment {
        offset: admissible(q) * (line.phi.hi + line.phi.lo),
        ..segment(q, line)
    }
}

/// q·value modulo 1, off by at most 2⁻⁵³·(twice its size + |q·value.lo|). For θ and an admissible q
/// that is also at most 2⁻⁵³ of thrice its size.
#[inline(always)]
fn multiple<V: Lanes>(q: V, value: Double<V>) -> V {
    q.mul_add(value.lo, q.mul_sub(value.hi, (q * value.hi).round()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_integer_serves_as_q() {
        let half = Double { hi: 0.375, lo: 0.0 };
        let line = LongLine::from([half.hi, half.lo, half.hi, half.lo, 0.0, 0.0, 1.0]);
        let Segment {
            size,
            slope,
            offset,
        } = segment(-0.6, &line);
        assert_eq!([size, slope, offset], [1.0, 0.375, 0.375]);
        assert_eq!(segment(f64::NEG_INFINITY, &line).size, 2f64.powi(53));
    }

    #[test]
    fn an_unreduced_offset_has_both_parts_of_phi() {
        let line = LongLine::from([0.375, 0.0, 0.5, 0.125, 0.0, 0.0, 1.0]);
        assert_eq!(unreduced_segment(3.2, &line).offset, 3.0 * 0.625);
    }

    #[test]
    fn the_rounding_of_the_low_part_is_added_to_the_error_of_phi() {
        let unit = |bits: i32| 0.5f64.powi(bits);
        let line = LongLine::from([0.375, 0.0, 0.5, -unit(30), unit(107), unit(82), 4.0]);
        let (nearness, window) = (unit(89), unit(100));
        let target = Target { nearness, window };
        assert_eq!(
            tolerance(&line, target),
            Tolerance::new(unit(107), unit(81), 4.0, 0.25, target)
        );
    }
}
