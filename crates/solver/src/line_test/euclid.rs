//! Euclid's algorithm with guessed quotients, in lockstep.
//!
//! It is no part of the proof. Lemma 8 holds for any multipliers, so if it goes astray the lane
//! merely stays open.

use crate::lanes::{Lanes, Mask};

/// A row has arrived once its remainder is below this share of 1/T. Then its segment in Lemma 8 is
/// shorter than 1.
const GOAL: f64 = 0.875;

/// Doubles lose twice as many bits as the remainders shrink, so no lane may gain more than this
/// from one set of remainders.
const MOST_GAIN: f64 = (1 << 24) as f64;

/// Enough calls of [`advance`] for any limit on t.
pub(crate) const MOST_ADVANCES: usize = 6;

/// Rounds of two steps, which gain about four bits each, before an advance gives up.
const MOST_ROUNDS: usize = 16;

/// Remainders are scaled so that a row arrives below 2⁻⁵¹¹. Its exponent then has the bit
/// [`ARRIVED`], and lacks the bit [`ON_THE_WAY`]. Turning either bit makes a quotient 0, so one
/// instruction holds a lane still while the others catch up.
const FLOOR: f64 = f64::from_bits(512 << 52);
const ARRIVED: u64 = 1 << 60;
const ON_THE_WAY: u64 = 1 << 61;

/// The difference of two bit patterns is that of the quotient, but for the exponent's bias, and up
/// to 12.5% too large. This factor puts the bias back and centres the error.
const GUESS_FACTOR: f64 = 0.945 * f64::from_bits((2 * 1023) << 52);

/// Where a lane stops.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    /// When one row has arrived. Both multipliers are then below about T.
    AtOneRow,
    /// When both have. The later multiplier may be many times T.
    AtBothRows,
}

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
pub(super) type Rows<V, const W: usize> = [Multiple<V, W>; 2];

/// Goes as far towards the goal as the precision of the remainders allows, and says whether that was
/// all the way, for one row. If not, the remainders must be computed afresh.
#[inline(always)]
pub(crate) fn advance<V: Lanes, const W: usize, const N: usize>(
    pairs: &mut [Rows<V, W>; N],
    limits: [V; N],
) -> bool {
    let mut stays_short = limits[0].below(limits[0]);
    for (pair, limit) in pairs.iter_mut().zip(limits) {
        let size = pair[0].remainder.larger_size(pair[1].remainder);
        let most = size.recip_from_above() * V::splat(MOST_GAIN * GOAL);
        stays_short = stays_short | most.below(limit);
        scale(pair, most.min(limit));
    }
    for _ in 0..MOST_ROUNDS {
        if round(pairs, Stop::AtOneRow) {
            break;
        }
    }
    !stays_short.any()
}

/// The remainder of a pair's first row, from its q and from q·θ modulo 1. It is still 1 if the lane
/// had arrived before its first step.
#[inline(always)]
pub(crate) fn first_remainder<V: Lanes>(q: V, multiple: V) -> V {
    q.abs().if_less(V::splat(0.5), V::splat(1.0), multiple)
}

/// The row with the smaller remainder, and then the other.
#[inline(always)]
pub(super) fn ordered<V: Lanes, const W: usize>([a, b]: Rows<V, W>) -> Rows<V, W> {
    let (left, right) = (a.remainder.abs(), b.remainder.abs());
    [a.if_less(left, right, b), b.if_less(left, right, a)]
}

/// The row that has reached the goal, and the other after a last step, which takes it there too.
#[inline(always)]
pub(crate) fn both_at_the_goal<V: Lanes, const W: usize>(rows: Rows<V, W>) -> Rows<V, W> {
    let [ahead, behind] = ordered(rows);
    let times = (behind.remainder * ahead.remainder.rough_recip()).round();
    [ahead, behind.plus(V::splat(0.0) - times, ahead)]
}

/// Multiplies both remainders by the factor that takes [`GOAL`]/`limit` to the floor.
#[inline(always)]
pub(super) fn scale<V: Lanes, const W: usize>(pair: &mut Rows<V, W>, limit: V) {
    let factor = limit * V::splat(FLOOR / GOAL);
    for row in pair {
        row.remainder = row.remainder * factor;
    }
}

/// Takes a multiple of each row off the other, and says whether every lane has stopped.
#[inline(always)]
pub(super) fn round<V: Lanes, const W: usize, const N: usize>(
    pairs: &mut [Rows<V, W>; N],
    stop: Stop,
) -> bool {
    for [a, b] in pairs.iter_mut() {
        *a = step(*a, *b, stop);
    }
    let mut stopped = V::pattern(u64::MAX);
    for [a, b] in pairs {
        *b = step(*b, *a, stop);
        stopped = stopped.and(match stop {
            Stop::AtOneRow => a.remainder.or(b.remainder),
            Stop::AtBothRows => a.remainder.and(b.remainder),
        });
    }
    stopped.all_have(ARRIVED)
}

/// Quotients rounded to the nearest integer gain the most. A large one is guessed badly, and is
/// finished in the next rounds, while the lanes with small ones are still busy.
///
/// `other` comes from the step before, so as little as possible is done to it.
#[inline(always)]
fn step<V: Lanes, const W: usize>(
    row: Multiple<V, W>,
    other: Multiple<V, W>,
    stop: Stop,
) -> Multiple<V, W> {
    let (dividend, divisor) = match stop {
        Stop::AtOneRow => (row.remainder, other.remainder.or(V::pattern(ON_THE_WAY))),
        Stop::AtBothRows => (row.remainder.and(V::pattern(!ARRIVED)), other.remainder),
    };
    let guess = (dividend * V::splat(-GUESS_FACTOR)).minus_bits(divisor);
    row.plus(guess.round(), other)
}
