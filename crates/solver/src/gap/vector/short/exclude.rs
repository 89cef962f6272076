//! Lemma 8 for a vector of short lines.

use super::line::ShortLine;
use crate::{
    gap::theorem::Sign,
    lanes::{Lanes, ROUNDOFF},
    line_test::{
        Segment, Target, Tolerance,
        euclid::{Multiple, arrive, both_at_the_goal, ordered},
    },
};

/// What rounding q·θ adds to θ's error.
const PRODUCT_ERROR: f64 = ROUNDOFF / 2.0;

/// Two multipliers for each line. The plus sign needs only the first.
#[inline(always)]
pub(super) fn multipliers<V: Lanes, const N: usize>(
    lines: &[ShortLine<V>; N],
    sign: Sign,
) -> [[V; 2]; N] {
    let zero = V::splat(0.0);
    let (mut pairs, mut limits) = ([Multiple::first_two(zero); N], [zero; N]);
    for (i, line) in lines.iter().enumerate() {
        (pairs[i], limits[i]) = (Multiple::first_two(line.theta), line.limit);
    }
    arrive(&mut pairs, limits);
    let mut multipliers = [[zero; 2]; N];
    for (both, pair) in multipliers.iter_mut().zip(pairs) {
        *both = if sign == Sign::Plus {
            [ordered(pair)[0].q(), zero]
        } else {
            let [ahead, behind] = both_at_the_goal(pair);
            [ahead.q(), behind.q()]
        };
    }
    multipliers
}

/// A bit for each lane whose line is proved to hold no solution and no near miss.
#[inline(always)]
pub(super) fn excluded<V: Lanes>(
    line: &ShortLine<V>,
    sign: Sign,
    [q, other]: [V; 2],
    target: Target,
) -> u64 {
    let (tolerance, first) = (tolerance(line, target), segment(q, line));
    if sign == Sign::Plus {
        tolerance.excludes_from_0(first.size, first.slope)
    } else {
        tolerance.excludes_evenly([first, segment(other, line)])
    }
}

#[inline(always)]
fn tolerance<V: Lanes>(line: &ShortLine<V>, target: Target) -> Tolerance<V> {
    let theta_error = line.theta_error + V::splat(PRODUCT_ERROR);
    let spacing = line.limit.rough_recip();
    Tolerance::new(theta_error, line.phi_error, line.limit, spacing, target)
}

/// Any q will do, once it is an integer.
#[inline(always)]
fn segment<V: Lanes>(q: V, line: &ShortLine<V>) -> Segment<V> {
    let q = q.round();
    Segment {
        size: q.abs(),
        slope: (q * line.theta).fraction(),
        offset: q * line.phi,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rounding_of_a_multiple_is_added_to_the_error() {
        let unit = |bits: i32| 0.5f64.powi(bits);
        let line = ShortLine {
            theta: 0.375,
            phi: 0.0,
            theta_error: unit(54),
            phi_error: unit(42),
            limit: 4.0,
        };
        let (nearness, window) = (unit(89), unit(50));
        let target = Target { nearness, window };
        assert_eq!(
            tolerance(&line, target),
            Tolerance::new(unit(53), unit(42), 4.0, 0.25, target)
        );
    }
}
