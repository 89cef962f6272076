//! The solutions of y² − b·z² = 1 with z < 2⁵⁷. Few b have any, and a filter in vectors finds those.

use crate::{
    common_z::theorem::J_END,
    lanes::{Job, Kernel, Lanes, SHIFT, Twin, WIDEST},
    question::Range,
    unit::small_solutions,
};

/// One solution of y² − b·z² = 1, which stands for all the candidates that share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::common_z) struct Row {
    pub b: u128,
    pub y: u128,
    pub z: u64,
}

/// The rows of one b, in rising order.
pub(in crate::common_z) fn rows_of(b: u128) -> impl Iterator<Item = Row> {
    small_solutions::<J_END>(b).map(move |(_, z, y)| Row { b, y, z })
}

/// The rows of a range, in order of b.
pub(in crate::common_z) fn rows(kernel: Kernel, range: Range) -> impl Iterator<Item = Row> {
    let kept = if kernel.is_vector() {
        kernel.run(Filter(range))
    } else {
        (range.from()..=range.to()).collect()
    };
    kept.into_iter().flat_map(rows_of)
}

/// Keeps each b whose continued fraction repeats a P while the square of the denominator is below
/// 2⁵⁷, and a few more. That happens in the middle of an even period, and at the end of an odd one.
struct Filter(Range);

/// Each step waits long for the one before, so two groups go side by side.
type Wide<V> = Twin<<V as Lanes>::Group>;

impl Job for Filter {
    type Output = Vec<u128>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Vec<u128> {
        let (Self(range), mut kept) = (self, Vec::new());
        let lanes = Wide::<V>::load(&std::array::from_fn::<_, { 2 * WIDEST }, _>(|lane| {
            lane as f64
        }));
        for root in range.from().isqrt()..=range.to().isqrt() {
            let square = root * root;
            let first = range.from().saturating_sub(square).max(1) as u32;
            let last = (range.to() - square).min(2 * root) as u32;
            for start in (first..=last).step_by(Wide::<V>::WIDTH) {
                let excess = lanes + Wide::<V>::splat(start.into());
                let excess = excess.min(Wide::<V>::splat(last.into()));
                let mut met = repeat_p(f64::from(root as u32), excess);
                while met != 0 {
                    let excess = start + met.trailing_zeros();
                    kept.extend((excess <= last).then_some(square + u128::from(excess)));
                    met &= met - 1;
                }
            }
        }
        kept
    }
}

/// A bit for each b = root² + excess that is kept. P and Q are integers below 2²⁸, so they are exact.
#[inline(always)]
fn repeat_p<V: Lanes>(root: f64, excess: V) -> u64 {
    const DENOMINATOR_END: f64 = ((J_END - 1).isqrt() + 1) as f64;
    let (half, one, shift) = (V::splat(0.5), V::splat(1.0), V::splat(SHIFT));
    // These follow the first step, which proves nothing by leaving P as it is.
    let (mut p, mut q, mut last_q) = (V::splat(root), excess, one);
    let (mut before, mut last) = (V::splat(0.0), one);
    let mut least_change = one;
    while last.any_less(V::splat(DENOMINATOR_END)) {
        // (root + P + ½)/Q − ½ is at least 1/2Q from a tie, and the reciprocal moves it by far less.
        let centred = q.neg_mul_add(half, p + V::splat(root + 0.5));
        let a = centred.mul_add(q.rough_recip(), shift) - shift;
        let next_p = a.mul_sub(q, p);
        let fall = p - next_p;
        let next_q = a.mul_add(fall, last_q);
        least_change = least_change.min(fall.abs());
        (p, q, last_q) = (next_p, next_q, q);
        (before, last) = (last, a.mul_add(last, before));
    }
    least_change.less(half)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn repeats_in_integers(root: u64, excess: u64) -> bool {
        let (mut p, mut q, mut before, mut last) = (root, excess, 0, 1);
        while last <= (J_END - 1).isqrt() {
            let a = (root + p) / q;
            if a * q == 2 * p {
                return true;
            }
            p = a * q - p;
            q = (root * root + excess - p * p) / q;
            (before, last) = (last, a * last + before);
        }
        false
    }

    /// Other steps can keep the rows of every b that is tested, with no proof that they keep all.
    #[test]
    fn the_filter_follows_the_regular_continued_fraction() {
        for root in [99, 99_999, 99_999_999] {
            for excess in 1..=(2 * root).min(20_000) {
                assert_eq!(
                    repeat_p(root as f64, excess as f64) == 1,
                    repeats_in_integers(root, excess),
                    "{root}, {excess}"
                );
            }
        }
    }
}
