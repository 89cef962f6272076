//! Lemma 8 for a vector of lines in pairs of doubles.

use super::line::Line;
use crate::{
    lanes::{Double, Lanes, ROUNDOFF},
    line_test::{
        Multiple, Segment, Tolerance,
        euclid::{MOST_ADVANCES, Row, advance, both_at_the_goal, first_remainder},
    },
};

/// Where θ's error times T² is above this, too few lanes would be excluded to repay the search.
const TOO_COARSE: f64 = 0.1;

/// Up to this size, the rounding of an offset that is not reduced leaves few lanes open.
const LARGEST_UNREDUCED: f64 = (1u64 << 34) as f64;

/// Two multipliers for each line, which are 0 where a search would be of no use.
#[inline(always)]
pub(super) fn multipliers<V: Lanes, const N: usize>(lines: &[Line<V>; N]) -> [[V; 2]; N] {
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
        if advance(&mut pairs, limits) || advances_left == 0 {
            break;
        }
        for ([a, b], line) in pairs.iter_mut().zip(lines) {
            *a = a.with_remainder(first_remainder(a.q, multiple(a.q, line.theta)));
            *b = b.with_remainder(multiple(b.q, line.theta));
        }
    }
    for (both, pair) in multipliers.iter_mut().zip(pairs) {
        let [ahead, behind] = both_at_the_goal(pair);
        *both = [ahead.q, behind.q];
    }
    multipliers
}

/// A bit for each lane whose line is proved to hold no solution and no near miss.
#[inline(always)]
pub(super) fn excluded<V: Lanes>(line: &Line<V>, [q, other]: [V; 2], window: f64) -> u64 {
    tolerance(line, window).excludes([segment(q, line), segment(other, line)])
}

/// The same for most of those lanes, in half the work.
#[inline(always)]
pub(super) fn quickly_excluded<V: Lanes>(line: &Line<V>, [q, other]: [V; 2], window: f64) -> u64 {
    if V::splat(LARGEST_UNREDUCED).any_less(line.phi.hi.abs() * line.limit) {
        return tolerance(line, window).excludes_evenly([segment(q, line), segment(other, line)]);
    }
    tolerance(line, window)
        .excludes_evenly([unreduced_segment(q, line), unreduced_segment(other, line)])
}

#[inline(always)]
fn tolerance<V: Lanes>(line: &Line<V>, window: f64) -> Tolerance<V> {
    // The added terms cover the rounding of the low parts' multiples.
    let theta_error = line.theta_error + V::splat(ROUNDOFF * ROUNDOFF / 2.0);
    let phi_error = (line.phi.lo.abs()).mul_add(V::splat(2.0 * ROUNDOFF), line.phi_error);
    let spacing = V::splat(1.0) / line.limit;
    Tolerance::new(theta_error, phi_error, line.limit, spacing, window)
}

/// Any q will do, once it is an integer.
#[inline(always)]
fn segment<V: Lanes>(q: V, line: &Line<V>) -> Segment<V> {
    let q = q.round();
    Segment {
        size: q.abs(),
        slope: multiple(q, line.theta),
        offset: multiple(q, line.phi),
    }
}

/// The same with q·φ in one double, and not reduced.
#[inline(always)]
fn unreduced_segment<V: Lanes>(q: V, line: &Line<V>) -> Segment<V> {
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
        let line = Line::from([half.hi, half.lo, half.hi, half.lo, 0.0, 0.0, 1.0]);
        let Segment {
            size,
            slope,
            offset,
        } = segment(-0.6, &line);
        assert_eq!([size, slope, offset], [1.0, -0.375, -0.375]);
    }

    #[test]
    fn an_unreduced_offset_has_both_parts_of_phi() {
        let line = Line::from([0.375, 0.0, 0.5, 0.125, 0.0, 0.0, 1.0]);
        assert_eq!(unreduced_segment(3.2, &line).offset, 3.0 * 0.625);
    }

    #[test]
    fn the_roundings_of_the_low_parts_are_added_to_the_errors() {
        let unit = |bits: i32| 0.5f64.powi(bits);
        let line = Line::from([0.375, 0.0, 0.5, -unit(30), unit(107), unit(82), 4.0]);
        assert_eq!(
            tolerance(&line, unit(100)),
            Tolerance::new(unit(106), unit(81), 4.0, 0.25, unit(100))
        );
    }
}
