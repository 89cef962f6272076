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

/// A multiple of θ, as a sum of multiples of `W` earlier ones, and its distance from an integer.
#[derive(Clone, Copy)]
pub(crate) struct Multiple<V, const W: usize> {
    pub weights: [V; W],
    pub remainder: V,
}

impl<V: Lanes> Multiple<V, 1> {
    /// The multipliers 0 and 1, for a search in which each q fits a double.
    #[inline(always)]
    pub fn first_two(theta: V) -> [Self; 2] {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        [Self::new([zero], one), Self::new([one], theta)]
    }

    #[inline(always)]
    pub fn q(self) -> V {
        self.weights[0]
    }
}

impl<V: Lanes, const W: usize> Multiple<V, W> {
    #[inline(always)]
    pub fn new(weights: [V; W], remainder: V) -> Self {
        Self { weights, remainder }
    }

    /// self + times·other.
    #[inline(always)]
    fn plus(mut self, times: V, other: Self) -> Self {
        for i in 0..W {
            self.weights[i] = times.loose_mul_add(other.weights[i], self.weights[i]);
        }
        self.remainder = times.loose_mul_add(other.remainder, self.remainder);
        self
    }

    /// self where left < right, and `other` elsewhere.
    #[inline(always)]
    fn if_less(mut self, left: V, right: V, other: Self) -> Self {
        for i in 0..W {
            self.weights[i] = left.if_less(right, self.weights[i], other.weights[i]);
        }
        self.remainder = left.if_less(right, self.remainder, other.remainder);
        self
    }
}

/// The two rows of Euclid's algorithm.
type Rows<V, const W: usize> = [Multiple<V, W>; 2];

/// Goes as far towards the goal as the precision of the remainders allows, and says whether that was
/// all the way. If not, the remainders must be computed afresh. Where that is cheap, slow lanes are
/// not waited for.
#[inline(always)]
pub(crate) fn advance<V: Lanes, const W: usize, const N: usize>(
    pairs: &mut [Rows<V, W>; N],
    limits: [V; N],
    is_cheap_to_refresh: bool,
) -> bool {
    let mut stays_short = limits[0].below(limits[0]);
    for (pair, limit) in pairs.iter_mut().zip(limits) {
        let size = pair[0].remainder.larger_size(pair[1].remainder);
        let most = size.guess_recip() * V::splat(MOST_GAIN * GOAL);
        stays_short = stays_short | most.below(limit);
        scale(pair, most.min(limit));
    }
    let arrives = !stays_short.any();
    if arrives || !is_cheap_to_refresh {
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
pub(crate) fn arrive<V: Lanes, const W: usize, const N: usize>(
    pairs: &mut [Rows<V, W>; N],
    limits: [V; N],
) {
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
pub(crate) fn ordered<V: Lanes, const W: usize>([a, b]: Rows<V, W>) -> Rows<V, W> {
    let (left, right) = (a.remainder.abs(), b.remainder.abs());
    [a.if_less(left, right, b), b.if_less(left, right, a)]
}

/// The row that has reached the goal, and the other after a last step, which takes it there too.
#[inline(always)]
pub(crate) fn both_at_the_goal<V: Lanes, const W: usize>(rows: Rows<V, W>) -> Rows<V, W> {
    let [ahead, behind] = ordered(rows);
    let shift = V::splat(-SHIFT);
    let times = shift
        - behind
            .remainder
            .loose_mul_add(ahead.remainder.rough_recip(), shift);
    [ahead, behind.plus(times, ahead)]
}

/// Multiplies both remainders by the factor that takes [`GOAL`]/`limit` to the floor.
#[inline(always)]
fn scale<V: Lanes, const W: usize>(pair: &mut Rows<V, W>, limit: V) {
    let factor = limit * V::splat(FLOOR / GOAL);
    for row in pair {
        row.remainder = row.remainder * factor;
    }
}

/// Goes on until one row of each pair is at the floor.
#[inline(always)]
fn shrink<V: Lanes, const W: usize, const N: usize>(pairs: &mut [Rows<V, W>; N]) {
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
fn round<V: Lanes, const W: usize, const N: usize>(pairs: &mut [Rows<V, W>; N]) -> bool {
    let mut arrived = V::pattern(u64::MAX);
    for [a, b] in pairs {
        *a = step(*a, *b, b.remainder.guess_recip());
        let per_a = a.remainder.guess_recip();
        *b = step(*b, *a, per_a);
        arrived = arrived.and(per_a.or(b.remainder.guess_recip()));
    }
    arrived.all_have(ARRIVED)
}

/// Quotients rounded to the nearest integer gain the most. A large one is guessed badly, and is
/// finished in the next rounds, while the lanes with small ones are still busy.
#[inline(always)]
fn step<V: Lanes, const W: usize>(
    row: Multiple<V, W>,
    other: Multiple<V, W>,
    per_other: V,
) -> Multiple<V, W> {
    let (shift, inverse) = (V::splat(-SHIFT), per_other.and(V::pattern(!ARRIVED)));
    row.plus(shift - row.remainder.loose_mul_add(inverse, shift), other)
}
