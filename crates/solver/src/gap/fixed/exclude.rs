//! Lemma 8 for lines in fixed point, a group at a time.
//!
//! Multipliers and their remainders are exact integers. Between two looks at them, doubles take
//! Euclid's steps on the leading bits, as in Lehmer's gcd.

use super::line::FixedLine;
use crate::{
    lanes::{Job, Lanes, WIDEST, nearest_integer},
    line_test::{
        Segment, Target, Tolerance,
        euclid::{MOST_ADVANCES, Multiple, advance, both_at_the_goal, first_remainder},
    },
};

/// Appends, for each line, whether it is proved to hold no solution and no near miss.
pub(in crate::gap) struct ExcludeEach<'a> {
    pub lines: &'a [FixedLine],
    pub target: Target,
    pub answers: &'a mut Vec<bool>,
}

impl Job for ExcludeEach<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        for lines in self.lines.chunks(V::Group::WIDTH) {
            let proved = excluded::<V::Group>(lines, self.target);
            (self.answers).extend((0..lines.len()).map(|lane| proved >> lane & 1 == 1));
        }
    }
}

/// A vector with one value for each item. Lanes past the last item hold 0.
#[inline(always)]
fn gather<V: Lanes>(values: impl Iterator<Item = f64>) -> V {
    let mut column = [0.0; WIDEST];
    for (place, value) in column.iter_mut().zip(values) {
        *place = value;
    }
    V::load(&column)
}

/// A bit for each of at most `V::WIDTH` lines.
#[inline(always)]
fn excluded<V: Lanes>(lines: &[FixedLine], target: Target) -> u64 {
    let limit: V = gather(lines.iter().map(|line| line.limit));
    let spacing = limit.rough_recip();
    let (zero, one) = (V::splat(0.0), V::splat(1.0));

    let mut q = [[0i64; WIDEST], [1; WIDEST]];
    let mut slopes = [zero, multiples(lines, &q[1], |line| line.theta)];
    for advances_left in (0..MOST_ADVANCES).rev() {
        let mut pairs = [[
            Multiple::new([one, zero], first_remainder(rounded(&q[0]), slopes[0])),
            Multiple::new([zero, one], slopes[1]),
        ]];
        let arrived = advance(&mut pairs, [limit]);
        let [mut rows] = pairs;
        if arrived || advances_left == 0 {
            rows = both_at_the_goal(rows);
        }
        q = [combined(rows[0], &q), combined(rows[1], &q)];
        slopes = [
            multiples(lines, &q[0], |line| line.theta),
            multiples(lines, &q[1], |line| line.theta),
        ];
        if arrived {
            break;
        }
    }

    let theta_error = gather(lines.iter().map(|line| line.theta_error));
    let phi_error = gather(lines.iter().map(|line| line.phi_error));
    Tolerance::new(theta_error, phi_error, limit, spacing, target).excludes([
        segment(lines, &q[0], slopes[0]),
        segment(lines, &q[1], slopes[1]),
    ])
}

#[inline(always)]
fn rounded<V: Lanes>(q: &[i64; WIDEST]) -> V {
    gather(q[..V::WIDTH].iter().map(|&q| q as f64))
}

#[inline(always)]
fn segment<V: Lanes>(lines: &[FixedLine], q: &[i64; WIDEST], slope: V) -> Segment<V> {
    Segment {
        size: rounded::<V>(q).abs(),
        slope,
        offset: multiples(lines, q, |line| line.phi),
    }
}

/// Each line's q·θ or q·φ modulo 1, to a relative 4·2⁻⁵³.
#[inline(always)]
fn multiples<V: Lanes>(
    lines: &[FixedLine],
    q: &[i64; WIDEST],
    part: impl Fn(&FixedLine) -> u128,
) -> V {
    // Both words are signed, so their sum cancels at most half of the upper one.
    let mut words = [[0i64; WIDEST]; 2];
    for (lane, (line, &q)) in lines.iter().zip(q).enumerate() {
        let exact = part(line).wrapping_mul(q as u128);
        words[0][lane] = (exact.wrapping_add(1 << 63) >> 64) as i64;
        words[1][lane] = exact as i64;
    }
    const WORD: f64 = 1.0 / (1u128 << 64) as f64;
    let upper: V = gather(words[0][..V::WIDTH].iter().map(|&word| word as f64));
    let lower: V = gather(words[1][..V::WIDTH].iter().map(|&word| word as f64));
    lower.loose_mul_add(V::splat(WORD), upper) * V::splat(WORD)
}

/// The multiplier of a row, from the two that its weights count.
#[inline(always)]
fn combined<V: Lanes>(row: Multiple<V, 2>, q: &[[i64; WIDEST]; 2]) -> [i64; WIDEST] {
    let mut weights = [[0.0; WIDEST]; 2];
    row.weights[0].store(&mut weights[0]);
    row.weights[1].store(&mut weights[1]);
    let mut sum = [0; WIDEST];
    for (lane, sum) in sum[..V::WIDTH].iter_mut().enumerate() {
        let term = |i: usize| nearest_integer(weights[i][lane]).wrapping_mul(q[i][lane]);
        *sum = term(0).wrapping_add(term(1));
    }
    sum
}

#[cfg(test)]
mod tests {
    use rug::Float;

    use super::*;
    use crate::lanes::ROUNDOFF;

    #[test]
    fn a_multiple_keeps_its_relative_error_however_small_it_is() {
        let mut rng = fastrand::Rng::with_seed(31);
        for _ in 0..20_000 {
            let (q, wanted) = (rng.i64(..) | 1, rng.i128(..) >> rng.u32(..127));
            // Newton's iteration for the inverse of q modulo 2¹²⁸.
            let inverse = (0..7).fold(1u128, |r, _| {
                r.wrapping_mul(2u128.wrapping_sub(r.wrapping_mul(q as u128)))
            });
            let theta = inverse.wrapping_mul(wanted as u128);
            let line = FixedLine {
                theta,
                ..FixedLine::OPEN
            };
            let ours: f64 = multiples(&[line], &[q; WIDEST], |line| line.theta);
            let miss = (Float::with_val(200, wanted) >> 128u32) - ours;
            assert!(miss.abs() <= 4.0 * ROUNDOFF * ours.abs(), "{wanted}");
        }
    }
}
