//! The tests for a perfect square that end every proof.

use std::ops::MulAssign;

use rug::{Assign, Integer};

use crate::real::Reused;

/// Whether n is a perfect square. A square b has no solution, and gets no row of bounds.
pub fn is_square(n: u128) -> bool {
    n.isqrt().pow(2) == n
}

/// x² − 1.
pub(crate) fn radicand(x: &Integer) -> Reused<Integer> {
    let mut value = Reused::<Integer>::stale();
    value.assign(x.square_ref());
    *value -= 1u32;
    value
}

fn is_square_product<T>(mut value: Reused<Integer>, factor: T) -> bool
where
    Integer: MulAssign<T>,
{
    *value *= factor;
    value.is_perfect_square()
}

/// Whether x and x′, both at least 2, solve x² − a·y² = 1 for one a.
pub(crate) fn share_an_a(x: &Integer, other: &Integer) -> bool {
    partners(x, [other]).next().is_some()
}

/// Those of `others` that share an a with x: (x² − 1)(x′² − 1) is a square.
pub(crate) fn partners<'a>(
    x: &Integer,
    others: impl IntoIterator<Item = &'a Integer>,
) -> impl Iterator<Item = &'a Integer> {
    let first = radicand(x);
    others
        .into_iter()
        .filter(move |other| is_square_product(radicand(other), &*first))
}

/// Whether Lemma 1 settles x: b·(x² − 1) is a square.
pub(crate) fn in_one_field(b: u128, x: &Integer) -> bool {
    is_square_product(radicand(x), b)
}

/// z, if z² − b·x² = 1 has a solution with this x.
pub(crate) fn z_of(b: u128, x: &Integer) -> Option<Integer> {
    let square = Integer::from(x.square_ref()) * b + 1u32;
    square.is_perfect_square().then(|| square.sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::chebyshev;

    #[test]
    fn planted_pairs_are_reported() {
        for t in [2u64, 3, 10, 99_999, u64::MAX].map(Integer::from) {
            let values: Vec<_> = chebyshev(&t).take(7).collect();
            for (i, x) in values.iter().enumerate() {
                let decoys: Vec<_> = values
                    .iter()
                    .map(|value| value.clone() * 1009 + 1)
                    .collect();
                let found: Vec<_> = partners(x, decoys.iter().chain(&values[i + 1..]))
                    .cloned()
                    .collect();
                assert_eq!(found, values[i + 1..]);
            }
        }
    }

    #[test]
    fn a_pair_is_reported_when_y_does_not_divide_the_larger_y() {
        // For a = 2: (17, 12) and (99, 70).
        assert!(share_an_a(&17.into(), &99.into()));
        assert!(!share_an_a(&10.into(), &99.into()));
    }

    #[test]
    fn lemma_1_applies_just_when_the_fields_agree() {
        assert!(in_one_field(32, &3.into()));
        assert!(!in_one_field(24, &10.into()));
    }
}
