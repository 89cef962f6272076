//! The candidates of one b, from the first half of the continued fraction of √b.

use super::X_END;
use crate::unit::cycle::{Ideal, Middle};

/// x₁, unless b is a square or x₁ is sure to be at least 2²⁸.
#[inline]
fn least_x(b: u64) -> Option<u128> {
    // The double is within 1 of the root, and much quicker than `isqrt`.
    let near = (b as i64 as f64).sqrt() as i64 as u64;
    let root = near + u64::from((near + 1) * (near + 1) <= b) - u64::from(near * near > b);
    if root * root == b {
        return None;
    }
    let mut here = Ideal::principal(b, root);
    let (mut before, mut last) = (1, 0);
    // x₁ is at least the square of a denominator from the first half of the period.
    while last < X_END.isqrt() {
        let (a, next) = here.step(root);
        let new = a * last + before;
        match Middle::of(here, next) {
            Some(Middle::Even) => return Some(u128::from(last * (new + before))),
            Some(Middle::Odd) => {
                // This unit has norm −1, so it is squared.
                let y = u128::from(last * last) + u128::from(new) * u128::from(new);
                return (y < u128::from(X_END))
                    .then(|| 2 * y * (u128::from(b) * y * y - 1).isqrt());
            }
            None => (here, before, last) = (next, last, new),
        }
    }
    None
}

/// Each (n, x, z) with z + x√b = εⁿ and 2 ≤ x < 2²⁸.
#[inline]
pub(super) fn candidates(b: u64) -> impl Iterator<Item = (u32, u64, u64)> {
    let least = least_x(b)
        .filter(|&x| x < u128::from(X_END))
        .map(|x| (x, (u128::from(b) * x * x + 1).isqrt()));
    least.into_iter().flat_map(move |(x1, z1)| {
        let powers = std::iter::successors(Some((1, x1, z1)), move |&(n, x, z)| {
            Some((n + 1, x * z1 + z * x1, z * z1 + u128::from(b) * x * x1))
                .filter(|next| next.1 < u128::from(X_END))
        });
        powers
            .filter(|&(_, x, _)| x >= 2)
            .map(|(n, x, z)| (n, x as u64, z as u64))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        MAX_B, is_square,
        testing::spread,
        unit::{least_solution, powers},
    };

    #[test]
    fn it_agrees_with_the_whole_continued_fraction() {
        let mut rng = fastrand::Rng::with_seed(12);
        let near_squares: Vec<_> = (0..3000)
            .map(|_| spread(&mut rng, 3, 2_999_999_999).pow(2) + rng.u64(..9) - 4)
            .collect();
        for b in (1..20_000).chain(near_squares).chain(MAX_B - 9..=MAX_B) {
            let least = if is_square(b) {
                None
            } else {
                least_solution(b, 28)
            };
            let all = (1..)
                .zip(least.into_iter().flat_map(powers))
                .take_while(|(_, (_, x))| *x < X_END);
            let expected = all
                .map(|(n, (z, x))| (n, x.to_u64().unwrap(), z.to_u64().unwrap()))
                .filter(|c| c.1 >= 2);
            assert!(candidates(b).eq(expected), "{b}");
        }
    }
}
