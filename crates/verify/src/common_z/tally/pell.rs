//! The solutions of y² − b·z² = 1 with z < 2⁵⁷, for each b of a range.
//!
//! Let (√b + pₙ)/qₙ be the complete quotients of √b, and kₙ the denominators of its convergents.
//! Each solution comes from one n ≥ 1 with pₙ = pₙ₊₁, about which the expansion is symmetric:
//!
//! ```text
//! z = kₙ₋₁·(kₙ + kₙ₋₂),    y = (2b/qₙ)·kₙ₋₁² + (−1)ⁿ.
//! ```
//!
//! Few b have such an n early enough. A filter in floating point, which the compiler turns into
//! vector code, passes over the others.

use std::ops::{Add, Div, Mul, Sub};

use crate::common_z::Z_LIMIT;

/// Values of b that go through the filter in lockstep.
const LANES: usize = 32;

/// Below this, 2√b < 2²², as the filter needs in single precision.
pub(super) const SINGLE_PRECISION_BELOW: u64 = 1 << 42;

/// The filter stops once kₙ is past this, as each later z is at least kₙ². That takes at most 43
/// steps, each with two roundings of positive terms, so kₙ is off by less than 2⁻¹⁷ of itself.
const PAST_THE_LIMIT: u64 = Z_LIMIT.isqrt() + (Z_LIMIT.isqrt() >> 10);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Solution {
    pub(super) y: u128,
    /// Their product is z. Each is below 2⁴³, as their ratio is at most 2√b + 2.
    pub(super) factors_of_z: [u64; 2],
}

/// Visits the solutions of each b from `from` to `to`, in order.
pub(super) fn for_each_solution(from: u64, to: u64, mut visit: impl FnMut(Solution)) {
    for root in from.isqrt()..=to.isqrt() {
        let (first, last) = (from.max(root * root + 1), to.min(root * (root + 2)));
        for start in (first..=last).step_by(LANES) {
            let excess = |lane: usize| last.min(start + lane as u64) - root * root;
            let kept = if last < SINGLE_PRECISION_BELOW {
                may_have_solutions::<f32>(root, excess)
            } else {
                may_have_solutions::<f64>(root, excess)
            };
            if kept != [false; LANES] {
                let values = (start..=last).zip(kept).filter(|&(_, is_kept)| is_kept);
                values.for_each(|(b, _)| solutions(b, root, &mut visit));
            }
        }
    }
}

/// In integers, for a b that is no square, and its root rounded down.
fn solutions(b: u64, root: u64, visit: &mut impl FnMut(Solution)) {
    let (mut p, mut q, mut q_before) = (root, b - root * root, 1u64);
    let (mut k, mut k_before, mut sign) = (1u64, 0, -1);
    loop {
        let quotient = (root + p) / q;
        // As k < 2²⁹ and the quotient is below 2²⁸, this fits.
        let (p_next, k_next) = (quotient * q - p, quotient * k + k_before);
        if p_next == p && k.saturating_mul(k_next + k_before) < Z_LIMIT {
            visit(Solution {
                y: (u128::from(2 * b / q) * u128::from(k * k)).wrapping_add_signed(sign),
                factors_of_z: [k, k_next + k_before],
            });
        }
        if k_next.saturating_mul(k_next) >= Z_LIMIT {
            return;
        }
        let change = quotient.wrapping_mul(p.wrapping_sub(p_next));
        (p, q, q_before) = (p_next, q_before.wrapping_add(change), q);
        (k, k_before, sign) = (k_next, k, -sign);
    }
}

trait Float:
    Copy
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    /// The power of two from which the last place is 1.
    const SHIFT: Self;
    const HALF: Self;
    fn of(n: u64) -> Self;
}

macro_rules! floats {
    ($($type:ident),*) => {$(
        impl Float for $type {
            const SHIFT: Self = 1.0 / $type::EPSILON;
            const HALF: Self = 0.5;
            fn of(n: u64) -> Self {
                n as i64 as Self
            }
        }
    )*};
}
floats!(f32, f64);

/// The same steps for b = root² + `excess`(lane). It keeps every b that has a solution, and a few more.
///
/// p and q are exact, being integers up to 2√b. So is each quotient: (root + p + ½)/q is at least
/// 1/(2q) from an integer, and its rounding moves it by at most half of that.
fn may_have_solutions<F: Float>(root: u64, excess: impl Fn(usize) -> u64) -> [bool; LANES] {
    let [zero, one, root, end] = [0, 1, root, PAST_THE_LIMIT].map(F::of);
    let (mut p, mut q_before) = ([root; LANES], [one; LANES]);
    let mut q: [F; LANES] = std::array::from_fn(|lane| F::of(excess(lane)));
    let (mut k, mut k_before, mut is_early) = ([one; LANES], [zero; LANES], true);
    // It becomes 0 at the first n with pₙ = pₙ₊₁.
    let mut marks = [one; LANES];
    while is_early {
        is_early = false;
        for i in 0..LANES {
            let quotient = ((root + F::HALF + p[i]) / q[i] + (F::SHIFT - F::HALF)) - F::SHIFT;
            let p_next = quotient * q[i] - p[i];
            let fall = p[i] - p_next;
            marks[i] = if fall == zero { zero } else { marks[i] };
            (p[i], q[i], q_before[i]) = (p_next, q_before[i] + quotient * fall, q[i]);
            (k[i], k_before[i]) = (quotient * k[i] + k_before[i], k[i]);
            is_early |= k[i] < end;
        }
    }
    marks.map(|mark| mark == zero)
}

#[cfg(test)]
mod tests {
    use rug::Integer;

    use super::*;
    use crate::common_z::MOST_B;

    /// Each y and z, by testing every convergent with a denominator below the limit.
    fn by_every_convergent(b: u64) -> Vec<(u128, u64)> {
        let (mut above, mut below) = (
            (Integer::from(b) << 600u32).sqrt(),
            Integer::from(1) << 300u32,
        );
        let (mut y, mut y_before) = (Integer::from(1), Integer::ZERO);
        let (mut z, mut z_before, mut found) = (Integer::ZERO, Integer::from(1), Vec::new());
        while below != 0 && z < Z_LIMIT {
            if z != 0 && y.clone().square() - z.clone().square() * b == 1 {
                found.push((y.to_u128().unwrap(), z.to_u64().unwrap()));
            }
            let (quotient, rest) = above.div_rem(below.clone());
            (above, below) = (below, rest);
            (y, y_before) = (y_before + &quotient * &y, y);
            (z, z_before) = (z_before + &quotient * &z, z);
        }
        found
    }

    #[test]
    fn it_finds_the_solutions_among_all_convergents_in_either_precision() {
        let near = |b: u64| (b - 1500, b + 1500);
        let near_squares = [1_000_000, SINGLE_PRECISION_BELOW, MOST_B - 199_999_999].map(near);
        for (from, to) in near_squares.into_iter().chain([(2, 5000)]) {
            let mut found = Vec::new();
            for_each_solution(from, to, |Solution { y, factors_of_z }| {
                found.push((y, factors_of_z.iter().product()));
            });
            assert!(!found.is_empty());
            assert_eq!(
                found,
                Vec::from_iter((from..=to).flat_map(by_every_convergent))
            );
        }
    }

    /// Solutions are rare among large b, so this takes far more values than the test above can.
    #[test]
    fn the_filter_loses_no_solution() {
        for root in [99_999, (1 << 21) - 1, 1 << 21, 99_999_999] {
            let (last, mut filtered, mut all) = (root * (root + 2), Vec::new(), Vec::new());
            let first = last + 1 - (2 * root).min(2_000_000);
            for_each_solution(first, last, |found| filtered.push(found));
            (first..=last).for_each(|b| solutions(b, root, &mut |found| all.push(found)));
            assert!(all.iter().any(|found| found.factors_of_z[0] > 1 << 10));
            assert_eq!(filtered, all);
        }
    }
}
