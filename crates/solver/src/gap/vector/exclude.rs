//! Proves that ‖t·θ + φ‖ is never tiny, for a vector of lines in lockstep (Lemma 8 in
//! `docs/fast-path.md`).
//!
//! Only [`Check`] is part of the proof, and it holds for any multiplier q. The search for q is
//! Euclid's algorithm with guessed quotients: if it goes astray, the lane merely stays open.

use super::line::{Line, ROUNDOFF};
use crate::{gap::NEARNESS, lanes::Lanes};

/// The search starts checking where ‖qθ‖·limit falls below this, if the precision allows.
const GOAL: f64 = 1.0 / 8.0;
/// Pairs of Euclid's steps before checking must start, and further checks before giving up.
const MOST_ROUNDS: usize = 20;
const MOST_CHECKS: usize = 5;

/// Covers the roundings of a check that do not grow with q.
const SLACK: f64 = 32.0 * ROUNDOFF;

/// A bit for each lane whose line is proved to keep ‖t·θ + φ‖ at or above [`NEARNESS`].
#[inline(always)]
pub(super) fn excluded<V: Lanes>(line: &Line<V>) -> u64 {
    let one = V::splat(1.0);
    let mut proved = line.limit.less(one);
    if proved == V::ALL {
        return proved;
    }
    let (mut older, mut newer) = approach(line);
    let check = Check::of(line);
    proved |= check.passes(older.q) | check.passes(newer.q);
    for _ in 0..MOST_CHECKS {
        if proved == V::ALL {
            break;
        }
        // The floor of the quotient makes the slopes alternate in sign, which a tiny φ needs.
        let times = newer
            .e
            .mul_add(V::splat(-0.499), older.e)
            .guess_negated_quotient(newer.e);
        (older, newer) = (newer, older.plus(times, newer, line.theta.lo));
        proved |= check.passes(newer.q);
    }
    proved
}

/// Two multipliers of opposite sign with small positive remainders, the smaller remainder last.
#[inline(always)]
fn approach<V: Lanes>(line: &Line<V>) -> (Row<V>, Row<V>) {
    // A larger q magnifies the error of θ, so lines with little precision to spare stop sooner.
    // Doubles also need q to stay below 2⁵³.
    let spacing = line.limit.rough_recip();
    let blur = line.theta_error * line.limit * V::splat(32.0) + V::splat(2.0 * ROUNDOFF);
    let (finest, coarsest) = (spacing * V::splat(GOAL), spacing * V::splat(4.0));
    let goal = blur.if_less(finest, finest, blur.if_less(coarsest, blur, coarsest));

    // Quotients rounded to the nearest integer gain the most at each step.
    let (zero, one, tail) = (V::splat(0.0), V::splat(1.0), line.theta.lo);
    let mut a = Row {
        q: zero,
        head: one,
        e: one,
    };
    let mut b = Row {
        q: one,
        head: line.theta.hi,
        e: line.theta.hi,
    };
    for _ in 0..MOST_ROUNDS {
        a = a.plus(
            goal.if_less(a.e.abs(), a.e.guess_negated_quotient(b.e), zero),
            b,
            tail,
        );
        b = b.plus(
            goal.if_less(b.e.abs(), b.e.guess_negated_quotient(a.e), zero),
            a,
            tail,
        );
        if goal.less(a.e.abs()) == 0 {
            break;
        }
    }

    let (a, b) = (a.positive(), b.positive());
    let (older, newer) = (Row::if_less(a.e, b.e, b, a), Row::if_less(a.e, b.e, a, b));
    (
        older.plus(zero.if_less(a.q * b.q, V::splat(-1.0), zero), newer, tail),
        newer,
    )
}

/// A multiplier q and its remainder e ≈ q·θ − p, of which `head` comes from θ's high part.
#[derive(Clone, Copy)]
struct Row<V> {
    q: V,
    head: V,
    e: V,
}

impl<V: Lanes> Row<V> {
    /// self + times·other, where `tail` is θ's low part.
    #[inline(always)]
    fn plus(self, times: V, other: Self, tail: V) -> Self {
        let (q, head) = (
            times.mul_add(other.q, self.q),
            times.mul_add(other.head, self.head),
        );
        Self {
            q,
            head,
            e: q.mul_add(tail, head),
        }
    }

    #[inline(always)]
    fn positive(self) -> Self {
        Self {
            q: self.q.times_sign(self.e),
            head: self.head.times_sign(self.e),
            e: self.e.abs(),
        }
    }

    #[inline(always)]
    fn if_less(a: V, b: V, then: Self, otherwise: Self) -> Self {
        Self {
            q: a.if_less(b, then.q, otherwise.q),
            head: a.if_less(b, then.head, otherwise.head),
            e: a.if_less(b, then.e, otherwise.e),
        }
    }
}

/// As t runs from 1 to the limit, q·(t·θ + φ) moves along a short segment modulo 1.
/// The line is excluded if that segment, widened by the errors, holds no integer.
struct Check<'a, V> {
    line: &'a Line<V>,
    /// The errors at both ends of the segment, for each unit of q.
    first_error: V,
    last_error: V,
}

impl<'a, V: Lanes> Check<'a, V> {
    #[inline(always)]
    fn of(line: &'a Line<V>) -> Self {
        // The factor covers the rounding of these bounds. The added terms cover that of `passes`.
        let up = V::splat(1.001);
        let theta_error = line.theta_error.mul_add(up, V::splat(ROUNDOFF * ROUNDOFF));
        let from_low_part = line
            .phi
            .lo
            .abs()
            .mul_add(V::splat(3.0 * ROUNDOFF), V::splat(2.0 * NEARNESS));
        let phi_error = line.phi_error.mul_add(up, from_low_part);
        Self {
            line,
            first_error: phi_error + theta_error,
            last_error: theta_error.mul_add(line.limit, phi_error),
        }
    }

    /// Valid in the lanes whose limit is at least 1.
    #[inline(always)]
    fn passes(&self, q: V) -> u64 {
        let Line {
            theta, phi, limit, ..
        } = self.line;
        let q = q.round().abs();
        let slope = q.mul_add(theta.lo, q.mul_sub(theta.hi, (q * theta.hi).round()));
        let offset = q.mul_add(phi.lo, q.mul_sub(phi.hi, (q * phi.hi).round()));
        let start = (offset + slope).fraction();

        // Mirrored so that the segment starts above 0.
        let first = start.abs();
        let last = (*limit - V::splat(1.0)).mul_add(slope.times_sign(start), first);
        let room = q.neg_mul_add(self.last_error, V::splat(0.5 - SLACK));
        q.mul_add(self.first_error, V::splat(SLACK)).less(first)
            & (last - V::splat(0.5)).abs().less(room)
    }
}

#[cfg(test)]
mod tests {
    use super::{super::Double, *};

    fn line(theta: f64, phi: f64, theta_error: f64, phi_error: f64, limit: f64) -> Line<f64> {
        Line {
            theta: Double { hi: theta, lo: 0.0 },
            phi: Double { hi: phi, lo: 0.0 },
            theta_error,
            phi_error,
            limit,
        }
    }

    #[test]
    fn the_errors_of_a_check_are_those_of_the_proof() {
        let unit = |bits: i32| 0.5f64.powi(bits);
        let mut line = line(0.0, 0.0, unit(105), unit(90), 1e6);
        line.phi.lo = -unit(38);
        let (theta, phi) = (
            1.001 * unit(105) + unit(106),
            1.001 * unit(90) + 3.0 * unit(91) + unit(88),
        );
        let check = Check::of(&line);
        assert!((check.first_error / (theta + phi) - 1.0).abs() < 1e-14);
        assert!((check.last_error / (1e6 * theta + phi) - 1.0).abs() < 1e-14);
    }

    /// With q = 1, θ = s and φ = f − s, the segment runs from f to f + 4s.
    #[test]
    fn each_end_must_clear_an_integer_by_the_margin() {
        let (outside, inside) = (36.0 * ROUNDOFF, 28.0 * ROUNDOFF);
        for sign in [1.0, -1.0] {
            for (gap, expected) in [(outside, 1), (inside, 0)] {
                for (first, slope) in [(gap, 0.125), (0.25 + gap, -0.0625), (0.25 - gap, 0.1875)] {
                    let line = line(sign * slope, sign * (first - slope), 0.0, 0.0, 5.0);
                    assert_eq!(Check::of(&line).passes(1.0), expected, "{first}, {slope}");
                }
            }
        }
    }

    #[test]
    fn only_an_integer_serves_as_q() {
        // t = 1 is a solution, which half of the line would hide.
        assert_eq!(Check::of(&line(0.5, 0.5, 0.0, 0.0, 1.0)).passes(0.6), 0);
    }
}
