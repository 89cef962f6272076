//! The search for multipliers: Euclid's algorithm with guessed quotients, in lockstep.
//!
//! It is no part of the proof. Lemma 8 holds for any multipliers, so if the search goes astray the
//! lane merely stays open.

use crate::lanes::{Lanes, Mask, SHIFT};

/// The search ends where a remainder is below this share of 1/T. Then its segment in Lemma 8 is
/// shorter than 1.
const GOAL: f64 = 0.875;

/// Doubles lose twice as many bits as the remainders shrink, so no lane may gain more than this
/// from one set of remainders.
const MOST_GAIN: f64 = (1 << 24) as f64;

/// Enough calls of [`advance`] for any limit on t.
pub(crate) const MOST_ADVANCES: usize = 6;

/// Pairs of steps, which gain about five bits each: in an advance that cannot reach the goal, and
/// before giving up on one that can.
const ROUNDS_ON_THE_WAY: usize = 5;
const MOST_ROUNDS: usize = 16;

/// Remainders are scaled so that a lane is to stop at 2⁻⁵¹³. The reciprocal of one that has come so
/// far has the bit [`ARRIVED`] in its exponent, and without that bit it gives the quotient 0. So one
/// instruction holds a lane still while the others catch up.
const FLOOR: f64 = f64::from_bits((1023 - 513) << 52);
const ARRIVED: u64 = 1 << 61;

/// A multiple of θ, and its distance from an integer.
pub(crate) trait Row<V>: Copy {
    const IS_CHEAP_TO_REFRESH: bool;

    fn remainder(&self) -> V;
    fn with_remainder(self, remainder: V) -> Self;
    /// self + times·other.
    fn plus(self, times: V, other: Self) -> Self;
    /// `then` where left < right, and `otherwise` elsewhere.
    fn if_less(left: V, right: V, then: Self, otherwise: Self) -> Self;
}

/// Goes as far towards the goal as the precision of the remainders allows, and says whether that was
/// all the way. If not, the remainders must be computed afresh. Where that is cheap, slow lanes are
/// not waited for.
#[inline(always)]
pub(crate) fn advance<V: Lanes, R: Row<V>, const N: usize>(
    pairs: &mut [[R; 2]; N],
    limits: [V; N],
) -> bool {
    let mut stays_short = limits[0].below(limits[0]);
    for (pair, limit) in pairs.iter_mut().zip(limits) {
        let size = pair[0].remainder().larger_size(pair[1].remainder());
        let most = size.guess_recip() * V::splat(MOST_GAIN * GOAL);
        stays_short = stays_short | most.below(limit);
        scale(pair, most.min(limit));
    }
    let arrives = !stays_short.any();
    if arrives || !R::IS_CHEAP_TO_REFRESH {
        shrink(pairs);
    } else {
        for _ in 0..ROUNDS_ON_THE_WAY {
            round(pairs);
        }
    }
    arrives
}

/// Goes all the way, from the remainders 1 and θ, for limits below [`MOST_GAIN`].
#[inline(always)]
pub(crate) fn arrive<V: Lanes, R: Row<V>, const N: usize>(pairs: &mut [[R; 2]; N], limits: [V; N]) {
    for (pair, limit) in pairs.iter_mut().zip(limits) {
        scale(pair, limit);
    }
    shrink(pairs);
}

/// The remainder of a pair's first row, from its q and from q·θ modulo 1. It is still 1 if the lane
/// had arrived before its first step.
#[inline(always)]
pub(crate) fn first_remainder<V: Lanes>(q: V, multiple: V) -> V {
    q.abs().if_less(V::splat(0.5), V::splat(1.0), multiple)
}

/// The row with the smaller remainder, and then the other.
#[inline(always)]
pub(crate) fn ordered<V: Lanes, R: Row<V>>([a, b]: [R; 2]) -> [R; 2] {
    let (left, right) = (a.remainder().abs(), b.remainder().abs());
    [R::if_less(left, right, a, b), R::if_less(left, right, b, a)]
}

/// The row that has reached the goal, and the other after a last step, which takes it there too.
#[inline(always)]
pub(crate) fn both_at_the_goal<V: Lanes, R: Row<V>>(rows: [R; 2]) -> [R; 2] {
    let [ahead, behind] = ordered(rows);
    let shift = V::splat(-SHIFT);
    let times = shift
        - behind
            .remainder()
            .loose_mul_add(ahead.remainder().rough_recip(), shift);
    [ahead, behind.plus(times, ahead)]
}

/// Multiplies both remainders by the factor that takes [`GOAL`]/`limit` to the floor.
#[inline(always)]
fn scale<V: Lanes, R: Row<V>>(pair: &mut [R; 2], limit: V) {
    let factor = limit * V::splat(FLOOR / GOAL);
    for row in pair {
        *row = row.with_remainder(row.remainder() * factor);
    }
}

/// Goes on until one row of each pair is at the floor.
#[inline(always)]
fn shrink<V: Lanes, R: Row<V>, const N: usize>(pairs: &mut [[R; 2]; N]) {
    for _ in 0..MOST_ROUNDS / 2 {
        // Twice in the code, which spares copying between registers.
        if round(pairs) || round(pairs) {
            break;
        }
    }
}

/// Takes a multiple of each row off the other, and says whether every lane has arrived.
///
/// The pairs take their turns one after another, and the processor overlaps them. Interleaved in the
/// code, they would need more registers than AVX2 has.
#[inline(always)]
fn round<V: Lanes, R: Row<V>, const N: usize>(pairs: &mut [[R; 2]; N]) -> bool {
    let mut arrived = V::pattern(u64::MAX);
    for [a, b] in pairs {
        *a = step(*a, *b, b.remainder().guess_recip());
        let per_a = a.remainder().guess_recip();
        *b = step(*b, *a, per_a);
        arrived = arrived.and(per_a.or(b.remainder().guess_recip()));
    }
    arrived.all_have(ARRIVED)
}

/// Quotients rounded to the nearest integer gain the most. A large one is guessed badly, and is
/// finished in the next rounds, while the lanes with small ones are still busy.
#[inline(always)]
fn step<V: Lanes, R: Row<V>>(row: R, other: R, per_other: V) -> R {
    let (shift, inverse) = (V::splat(-SHIFT), per_other.and(V::pattern(!ARRIVED)));
    row.plus(shift - row.remainder().loose_mul_add(inverse, shift), other)
}
