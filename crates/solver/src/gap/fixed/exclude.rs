//! Proves that ‖t·θ + φ‖ is never tiny, by one multiplier q (Lemma 8 in `docs/fast-path.md`).
//!
//! Only [`Line::is_excluded_by`] is part of the proof, and it is exact. The search for q is Euclid's
//! algorithm in doubles: if it goes astray, the candidate merely stays open.

use super::{Line, PHI_ERROR};
use crate::{gap::NEARNESS, lanes::SHIFT};

/// The search starts checking where ‖qθ‖·limit falls below this.
const GOAL: f64 = 0.125;
/// Multipliers to check before giving up.
const TRIES: usize = 12;
/// Doubles lose twice as many bits as the remainders shrink, so they are renewed at this factor.
const RENEW: f64 = 1.0 / (1 << 22) as f64;

/// Whether both lines are proved to keep ‖t·θ + φ‖ at or above [`NEARNESS`].
#[inline]
pub(in crate::gap) fn excludes(lines: [Line; 2]) -> bool {
    // The two searches share one loop, so that the processor overlaps their divisions.
    let mut searches = lines.each_ref().map(Search::new);
    for _ in 0..4 {
        let floors = searches
            .each_ref()
            .map(|search| search.goal.max(search.e[1].abs() * RENEW));
        if !(searches[0].step_above(floors[0]) | searches[1].step_above(floors[1])) {
            break;
        }
        while searches[0].step_above(floors[0]) | searches[1].step_above(floors[1]) {}
        searches.iter_mut().for_each(Search::renew);
    }
    searches.into_iter().all(Search::finish)
}

impl Line {
    /// As t runs from 1 to the limit, q·(t·θ + φ) moves along a short segment modulo 1.
    /// The line is excluded if that segment, widened by the errors, holds no integer.
    #[inline]
    fn is_excluded_by(&self, q: u64) -> bool {
        let q = u128::from(q);
        let slope = self.theta.wrapping_mul(q) as i128;
        let start = self.phi.wrapping_add(self.theta).wrapping_mul(q) as i128;
        let error = |t: u64| {
            let fixed = PHI_ERROR + (NEARNESS * 2.0 * (1u128 << 127) as f64) as u128;
            self.theta_error
                .saturating_mul(t.into())
                .saturating_add(fixed)
                .saturating_mul(q)
        };
        // Mirrored so that the segment starts above 0.
        let first = start.unsigned_abs();
        let last = slope
            .unsigned_abs()
            .checked_mul((self.limit - 1).into())
            .and_then(|length| {
                if (start < 0) == (slope < 0) {
                    first.checked_add(length)
                } else {
                    first.checked_sub(length)
                }
            });
        first > error(1) && last.is_some_and(|last| last.min(!last) > error(self.limit))
    }

    /// q·θ minus the nearest integer.
    #[inline]
    fn remainder(&self, q: i64) -> f64 {
        let exact = self.theta.wrapping_mul(q as u128) as i128;
        let size = exact.unsigned_abs();
        let value = (size >> 65) as i64 as f64
            + ((size >> 2) as i64 & i64::MAX) as f64 / (1u64 << 63) as f64;
        value.copysign(exact.signum() as i32 as f64) / (1u64 << 63) as f64
    }
}

/// Two multipliers q, the newer last, and their remainders e.
struct Search<'a> {
    line: &'a Line,
    q: [i64; 2],
    e: [f64; 2],
    goal: f64,
}

impl<'a> Search<'a> {
    #[inline]
    fn new(line: &'a Line) -> Self {
        Self {
            line,
            q: [0, 1],
            e: [1.0, line.remainder(1)],
            goal: GOAL / line.limit as i64 as f64,
        }
    }

    #[inline]
    fn step(&mut self, quotient: f64) {
        self.q = [
            self.q[1],
            self.q[0].wrapping_sub((quotient as i64).wrapping_mul(self.q[1])),
        ];
        self.e = [self.e[1], self.e[0] - quotient * self.e[1]];
    }

    /// One step to the nearest integer, which gains the most, unless the remainder is small enough.
    #[inline]
    fn step_above(&mut self, floor: f64) -> bool {
        let active = self.e[1].abs() > floor;
        if active {
            self.step(self.e[0] / self.e[1] + SHIFT - SHIFT);
        }
        active
    }

    #[inline]
    fn renew(&mut self) {
        if self.q[0] != 0 {
            self.e = self.q.map(|q| self.line.remainder(q));
        }
    }

    #[inline]
    fn finish(mut self) -> bool {
        self.line.limit == 0
            || (0..TRIES).any(|_| {
                let excluded = self.line.is_excluded_by(self.q[1].unsigned_abs());
                if !excluded {
                    // Rounding toward zero makes the slopes alternate in sign, which a tiny φ needs.
                    self.step((self.e[0] / self.e[1]) as i64 as f64);
                    self.e[1] = self.line.remainder(self.q[1]);
                }
                excluded
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With q = 3 and a limit of 5, the segment runs from f to f + 4s.
    #[test]
    fn each_end_must_clear_an_integer_by_exactly_the_error() {
        // The inverse of 3 modulo 2¹²⁸.
        const THIRD: u128 = u128::MAX / 3 * 2 + 1;
        let error = |t: u128| 3 * (1000 * t + PHI_ERROR + (1 << 39));
        let step = 1u128 << 124;
        for sign in [1, u128::MAX] {
            for (more, expected) in [(1, true), (0, false)] {
                let ends = [
                    (error(1) + more, step),
                    (4 * step + error(5) + more, step.wrapping_neg()),
                    (4 * step - 1 - error(5) - more, 3 * step),
                ];
                for (first, slope) in ends {
                    let [theta, phi] = [slope, first.wrapping_sub(slope)]
                        .map(|value| value.wrapping_mul(sign).wrapping_mul(THIRD));
                    let line = Line {
                        theta,
                        phi,
                        theta_error: 1000,
                        limit: 5,
                    };
                    assert_eq!(line.is_excluded_by(3), expected, "{first}, {slope}");
                }
            }
        }
    }
}
