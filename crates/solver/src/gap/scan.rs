//! The candidates of one b, from the first half of the continued fraction of √b.

use super::theorem::X_END;
use crate::unit::small_solutions;

/// Each (n, x, z) with z + x√b = εⁿ and 2 ≤ x < 2²⁸.
#[inline]
pub(super) fn candidates(b: u128) -> impl Iterator<Item = (u32, u64, u128)> {
    small_solutions::<X_END>(b).filter(|&(_, x, _)| x >= 2)
}

#[cfg(test)]
mod tests {
    use rug::Integer;

    use super::*;
    use crate::{
        question::{MAX_B, MAX_NARROW_B},
        testing::spread,
        unit::powers,
    };

    const END: u128 = X_END as u128;

    /// (z₁, x₁) if x₁ < 2²⁸, from convergents in integers of any size.
    fn least_solution(b: u128) -> Option<(Integer, Integer)> {
        let root = b.isqrt();
        let (mut p, mut q) = (0, 1);
        let (mut before, mut here) = (
            (Integer::ZERO, Integer::from(1)),
            (Integer::from(1), Integer::ZERO),
        );
        while root * root != b && here.1 < X_END {
            if here.1 > 0 && here.0.clone().square() - here.1.clone().square() * b == 1 {
                return Some(here);
            }
            let a = (p + root) / q;
            p = a * q - p;
            q = (b - p * p) / q;
            (here, before) = (
                (before.0 + here.0.clone() * a, before.1 + here.1.clone() * a),
                here,
            );
        }
        None
    }

    #[test]
    fn it_agrees_with_the_whole_continued_fraction() {
        let mut rng = fastrand::Rng::with_seed(12);
        let mut values: Vec<_> = (1..20_000)
            .chain(MAX_NARROW_B - 9..MAX_NARROW_B + 9)
            .chain(MAX_B - 9..=MAX_B)
            .collect();
        for _ in 0..3000 {
            let root = u128::from(spread(&mut rng, 3, 10u64.pow(15) - 1));
            values.push(root * root + rng.u128(..9) - 4);
            // z = n·x² ± 1 is a candidate for every n.
            let x = u128::from(spread(&mut rng, 2, 2 * X_END));
            let n = (root / x).max(1);
            values.extend([n * n * x * x - 2 * n, n * n * x * x + 2 * n]);
        }
        let mut wide = 0;
        for b in values {
            let all = (1..).zip(least_solution(b).into_iter().flat_map(powers));
            let expected = (all.take_while(|(_, (_, x))| *x < X_END))
                .map(|(n, (z, x))| (n, x.to_u64().unwrap(), z.to_u128().unwrap()))
                .filter(|candidate| candidate.1 >= 2);
            assert!(candidates(b).eq(expected), "{b}");
            wide += candidates(b)
                .filter(|candidate| candidate.2 >> 64 != 0)
                .count();
        }
        assert!(wide > 100);
    }

    /// For b = n² + 1 the least x is 2n. For b = n² − 1 that is the second x.
    #[test]
    fn the_bound_on_x_is_strict() {
        let counts = |n: u128| [n * n + 1, n * n - 1].map(|b| candidates(b).count());
        assert_eq!([END / 2 - 1, END / 2].map(counts), [[1, 1], [0, 0]]);
    }
}
