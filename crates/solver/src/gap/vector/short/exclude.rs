//! Lemma 8 for a vector of short lines.

use super::line::ShortLine;
use crate::{
    gap::theorem::Sign,
    lanes::{Lanes, ROUNDOFF},
    line_test::{Segment, Slope, Target, Tolerance},
};

/// What rounding q·θ adds to θ's error.
const PRODUCT_ERROR: f64 = ROUNDOFF / 2.0;

impl<V: Lanes> Slope<V> for ShortLine<V> {
    const IS_LONG: bool = false;

    #[inline(always)]
    fn limit(&self) -> V {
        self.limit
    }

    #[inline(always)]
    fn rough(&self) -> V {
        self.theta
    }

    #[inline(always)]
    fn multiple(&self, q: V) -> V {
        (q * self.theta).fraction()
    }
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
    let spacing = line.limit.recip_from_above();
    Tolerance::new(theta_error, line.phi_error, line.limit, spacing, target)
}

/// Any q will do, once it is an integer.
#[inline(always)]
fn segment<V: Lanes>(q: V, line: &ShortLine<V>) -> Segment<V> {
    let q = q.round();
    Segment {
        size: q.abs(),
        slope: line.multiple(q),
        offset: q * line.phi,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_integer_serves_as_q() {
        let line = ShortLine::from([0.125, 0.25, 0.0, 0.0, 1.0]);
        let Segment {
            size,
            slope,
            offset,
        } = segment(-2.6, &line);
        assert_eq!([size, slope, offset], [3.0, -0.375, -0.75]);
    }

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
