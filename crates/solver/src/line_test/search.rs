//! The search for the multipliers of a chunk of lines, each q in one double.

use super::euclid::{Multiple, Rows, Stop, first_remainder, ordered, round, scale};
use crate::lanes::{CHUNK, Columns, IN_A_GROUP, Lanes};

/// Rounds that gain about 22 bits, after which the remainders are computed afresh. A lane that has
/// gone past their precision finds its way back.
const ROUNDS_IN_A_STAGE: usize = 5;
/// Enough for any limit on t.
const MOST_STAGES: usize = 6;

/// Each step waits for the one before, so it takes this many vectors to keep a processor busy. Only
/// the widest instruction set has the registers for them.
const IN_FLIGHT: usize = 6;
const WIDTH_WITH_ROOM: usize = 8;

/// What the search needs to know of a line.
pub(crate) trait Slope<V> {
    /// Whether the limit may be above 2²⁴, so that one double for θ is not enough.
    const IS_LONG: bool;

    /// The limit on t.
    fn limit(&self) -> V;
    /// θ modulo 1 in one double, at most about ½ in size.
    fn rough(&self) -> V;
    /// q·θ modulo 1, for an integer q.
    fn multiple(&self, q: V) -> V;
}

/// Finds two multipliers for each of the first `count` lines, which fill whole groups. With
/// [`Stop::AtOneRow`], the first is the one that has arrived.
#[inline(always)]
pub(crate) fn find_multipliers<V: Lanes, L: Slope<V> + From<[V; C]>, const C: usize>(
    lines: &Columns<C, CHUNK>,
    count: usize,
    stop: Stop,
    multipliers: &mut Columns<2, CHUNK>,
) {
    // Two wide turns end where three groups would.
    let in_wide_turns = match V::WIDTH {
        WIDTH_WITH_ROOM if count >= 2 * IN_FLIGHT * V::WIDTH => 2 * IN_FLIGHT * V::WIDTH,
        _ => 0,
    };
    for at in (0..in_wide_turns).step_by(IN_FLIGHT * V::WIDTH) {
        search::<V, L, C, IN_FLIGHT>(lines, at, stop, multipliers);
    }
    for at in (in_wide_turns..count.min(CHUNK)).step_by(V::Group::WIDTH) {
        search::<V, L, C, IN_A_GROUP>(lines, at, stop, multipliers);
    }
}

/// For `N` vectors of lines.
#[inline(always)]
fn search<V: Lanes, L: Slope<V> + From<[V; C]>, const C: usize, const N: usize>(
    lines: &Columns<C, CHUNK>,
    at: usize,
    stop: Stop,
    multipliers: &mut Columns<2, CHUNK>,
) {
    let mut pairs: [Rows<V, 1>; N] = [Multiple::first_two(V::splat(0.0)); N];
    for (i, pair) in pairs.iter_mut().enumerate() {
        let line = L::from(lines.load(at + i * V::WIDTH));
        *pair = Multiple::first_two(line.rough());
        scale(pair, line.limit());
    }
    // Long lines seldom stop within the first stage, so there it is not worth asking.
    if L::IS_LONG {
        for _ in 1..ROUNDS_IN_A_STAGE {
            round(&mut pairs, stop);
        }
    }
    'stages: for stage in 0..MOST_STAGES {
        let rounds = if L::IS_LONG && stage == 0 {
            1
        } else {
            ROUNDS_IN_A_STAGE
        };
        for _ in 0..rounds {
            if round(&mut pairs, stop) {
                break 'stages;
            }
        }
        if L::IS_LONG {
            for (i, pair) in pairs.iter_mut().enumerate() {
                refresh(pair, &L::from(lines.load(at + i * V::WIDTH)), stop);
            }
        }
    }
    for (i, pair) in pairs.into_iter().enumerate() {
        let [one, other] = match stop {
            Stop::AtOneRow => ordered(pair),
            Stop::AtBothRows => pair,
        };
        multipliers.store(at + i * V::WIDTH, [one.q(), other.q()]);
    }
}

#[inline(always)]
fn refresh<V: Lanes>(pair: &mut Rows<V, 1>, line: &impl Slope<V>, stop: Stop) {
    let [a, b] = pair;
    (a.remainder, b.remainder) = (line.multiple(a.q()), line.multiple(b.q()));
    if stop == Stop::AtOneRow {
        a.remainder = first_remainder(a.q(), a.remainder);
    }
    scale(pair, line.limit());
}
