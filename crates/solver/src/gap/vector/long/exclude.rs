//! Lemma 8 for a vector of lines in pairs of doubles.

use super::line::LongLine;
use crate::{
    lanes::{Double, Lanes, PAIR_ROUNDOFF, ROUNDOFF},
    line_test::{
        Segment, Target, Tolerance,
        euclid::{MOST_ADVANCES, Multiple, advance, both_at_the_goal, first_remainder},
    },
};

/// Where θ's error times T² is above this, too few lanes would be excluded to repay the search.
const TOO_COARSE: f64 = 0.1;

/// Up to this size, the rounding of an offset that is not reduced leaves few lanes open.
const LARGEST_UNREDUCED: f64 = (1u64 << 34) as f64;

/// What rounding a multiple of θ's low part adds to its error.
const LOW_THETA_ERROR: f64 = PAIR_ROUNDOFF / 2.0;
/// The same for φ, relative to its low part.
const LOW_PHI_ERROR: f64 = 2.0 * ROUNDOFF;

/// Two multipliers for each line, which are 0 where a search would be of no use.
#[inline(always)]
pub(super) fn multipliers<V: Lanes, const N: usize>(lines: &[LongLine<V>; N]) -> [[V; 2]; N] {
    let zero = V::splat(0.0);
    let (mut pairs, mut limits) = ([Multiple::first_two(zero); N], [zero; N]);
    let (mut multipliers, mut least_blur) = ([[zero; 2]; N], V::splat(TOO_COARSE));
    for (i, line) in lines.iter().enumerate() {
        (pairs[i], limits[i]) = (Multiple::first_two(line.theta.hi), line.limit);
        least_blur = (line.theta_error * line.limit * line.limit).min(least_blur);
    }
    if !least_blur.any_less(V::splat(TOO_COARSE)) {
        return multipliers;
    }
    for advances_left in (0..MOST_ADVANCES).rev() {
        if advance(&mut pairs, limits, true) || advances_left == 0 {
            break;
        }
        for ([a, b], line) in pairs.iter_mut().zip(lines) {
            a.remainder = first_remainder(a.q(), multiple(a.q(), line.theta));
            b.remainder = multiple(b.q(), line.theta);
        }
    }
    for (both, pair) in multipliers.iter_mut().zip(pairs) {
        let [ahead, behind] = both_at_the_goal(pair);
        *both = [ahead.q(), behind.q()];
    }
    multipliers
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

#[inline(always)]
fn tolerance<V: Lanes>(line: &LongLine<V>, target: Target) -> Tolerance<V> {
    let theta_error = line.theta_error + V::splat(LOW_THETA_ERROR);
    let phi_error = (line.phi.lo.abs()).mul_add(V::splat(LOW_PHI_ERROR), line.phi_error);
    let spacing = V::splat(1.0) / line.limit;
    Tolerance::new(theta_error, phi_error, line.limit, spacing, target)
}

/// Any q will do, once it is an integer.
#[inline(always)]
fn segment<V: Lanes>(q: V, line: &LongLine<V>) -> Segment<V> {
    let q = q.round();
    Segment {
        size: q.abs(),
        slope: multiple(q, line.theta),
        offset: multiple(q, line.phi),
    }
}

/// The same with q·φ in one double, and not reduced.
#[inline(always)]
fn unreduced_segment<V: Lanes>(q: V, line: &LongLine<V>) -> Segment<V> {
    Segment {
        offset: q.round() * (line.phi.hi + line.phi.lo),
        ..segment(q, line)
    }
}

/// q·value modulo 1, off by at most 2⁻⁵³·(twice its size + |q·value.lo|).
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
        assert_eq!([size, slope, offset], [1.0, -0.375, -0.375]);
    }

    #[test]
    fn an_unreduced_offset_has_both_parts_of_phi() {
        let line = LongLine::from([0.375, 0.0, 0.5, 0.125, 0.0, 0.0, 1.0]);
        assert_eq!(unreduced_segment(3.2, &line).offset, 3.0 * 0.625);
    }

    #[test]
    fn the_roundings_of_the_low_parts_are_added_to_the_errors() {
        let unit = |bits: i32| 0.5f64.powi(bits);
        let line = LongLine::from([0.375, 0.0, 0.5, -unit(30), unit(107), unit(82), 4.0]);
        let (nearness, window) = (unit(89), unit(100));
        let target = Target { nearness, window };
        assert_eq!(
            tolerance(&line, target),
            Tolerance::new(unit(106), unit(81), 4.0, 0.25, target)
        );
    }
}
