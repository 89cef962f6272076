//! Proves that ‖t·θ + φ‖ is never tiny, for a vector of lines in lockstep (Lemma 8 in
//! `docs/fast-path.md`).
//!
//! Only [`Check`] is part of the proof, and it holds for any multiplier q. The search for q is
//! Euclid's algorithm with guessed quotients: if it goes astray, the lane merely stays open.

use super::line::{Line, ROUNDOFF};
use crate::{gap::NEARNESS, lanes::Lanes};

/// The search starts checking where ‖qθ‖·limit falls below this, if the precision allows.
const GOAL: f64 = 1.0 / 16.0;
/// Pairs of Euclid's steps before checking must start, and pairs of checks before giving up.
const MOST_ROUNDS: usize = 30;
const MOST_CHECKS: usize = 3;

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
    let tail = line.theta.lo.times_sign(line.theta.hi);
    let mut older = Row {
        q: V::splat(0.0),
        head: one,
        e: one,
    };
    let mut newer = Row {
        q: one,
        head: line.theta.hi.abs(),
        e: line.theta.hi.abs(),
    };

    // A larger q magnifies the error of θ, so lines with little precision to spare stop sooner.
    let spacing = line.limit.rough_recip();
    let blur = line.theta_error * line.limit * V::splat(32.0);
    let (finest, coarsest) = (spacing * V::splat(GOAL), spacing + spacing);
    let goal = blur.if_less(finest, finest, blur.if_less(coarsest, blur, coarsest));
    for _ in 0..MOST_ROUNDS {
        older = older.reduce_above(goal, newer, tail);
        newer = newer.reduce_above(goal, older, tail);
        if goal.less(older.e + newer.e - goal) == 0 {
            break;
        }
    }

    let check = Check::new(line);
    proved |= check.passes(older.q) | check.passes(newer.q);
    for _ in 0..2 * MOST_CHECKS {
        if proved == V::ALL {
            break;
        }
        (older, newer) = (
            newer,
            older.minus(older.e.guess_quotient(newer.e), newer, tail),
        );
        proved |= check.passes(newer.q);
    }
    proved
}

/// A multiplier q and its remainder e ≈ q·|θ| − p, of which `head` comes from θ's high part.
#[derive(Clone, Copy)]
struct Row<V> {
    q: V,
    head: V,
    e: V,
}

impl<V: Lanes> Row<V> {
    #[inline(always)]
    fn minus(self, times: V, other: Self, tail: V) -> Self {
        let (q, head) = (
            times.neg_mul_add(other.q, self.q),
            times.neg_mul_add(other.head, self.head),
        );
        Self {
            q,
            head,
            e: q.mul_add(tail, head),
        }
    }

    /// One of Euclid's steps, in the lanes that have not reached the goal.
    #[inline(always)]
    fn reduce_above(self, goal: V, other: Self, tail: V) -> Self {
        self.minus(
            goal.if_less(self.e, self.e.guess_quotient(other.e), V::splat(0.0)),
            other,
            tail,
        )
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
    fn new(line: &'a Line<V>) -> Self {
        // The factor covers the rounding of these bounds, and the terms that of `passes`.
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
