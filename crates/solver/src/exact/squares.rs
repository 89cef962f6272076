//! The exact tests that end every proof.

use std::ops::MulAssign;

use rug::{Assign, Integer};

use crate::{real::Reused, unit::recurrence};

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

/// T₁(t), T₂(t), …
pub(crate) fn chebyshev(t: &Integer) -> impl Iterator<Item = Integer> + use<> {
    recurrence(Integer::from(t << 1), 1.into(), t.clone())
}

/// The least t ≥ 2 with x = T_l(t), and that l, for x ≥ 2.
pub(crate) fn chebyshev_root(x: &Integer) -> (Integer, u32) {
    let (mut t, mut l) = (x.clone(), 1);
    let mut degree = 2;
    // T_d(2) > 2^(1.8·d − 1), so higher degrees have no root.
    while 9 * degree < 5 * (t.significant_bits() + 1) {
        match root_of_degree(&t, degree) {
            Some(root) => (t, l) = (root, l * degree),
            // Composite degrees fail once their factors have.
            None => {
                degree = (degree + 1..)
                    .find(|&d: &u32| (2..=d.isqrt()).all(|factor| d % factor != 0))
                    .expect("primes go on")
            }
        }
    }
    (t, l)
}

fn root_of_degree(x: &Integer, degree: u32) -> Option<Integer> {
    if x.to_u128().is_some_and(|x| is_surely_no_value(x, degree)) {
        return None;
    }
    // (2t − 1)^d < 2·T_d(t) < (2t)^d, so only one t can fit.
    let t: Integer = (Integer::from(x << 1u32).root(degree) + 1u32) >> 1;
    (t >= 2 && chebyshev(&t).nth(degree as usize - 1).as_ref() == Some(x)).then_some(t)
}

/// Whether x lies strictly between T_d(t) and T_d(t + 1), for a t that doubles guess.
/// This turns nearly every x away in machine integers.
fn is_surely_no_value(x: u128, degree: u32) -> bool {
    let half = (2.0 * x as f64).powf(1.0 / f64::from(degree)) / 2.0;
    let t = ((half + 0.25 / half) as u128).max(1);
    let value = |t: u128| {
        let last_two = (1..degree).try_fold((1, t), |(before, last), _| {
            Some((last, last.checked_mul(2 * t)? - before))
        });
        last_two.map(|(_, last)| last)
    };
    matches!((value(t), value(t + 1)), (Some(below), Some(above)) if below < x && x < above)
}

#[cfg(test)]
mod tests {
    use super::*;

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

    #[test]
    fn roots_agree_with_a_table() {
        const END: usize = 30_000;
        let mut least = vec![None; END];
        for t in 2..END {
            for (x, l) in chebyshev(&t.into()).take_while(|x| *x < END).zip(1..) {
                least[x.to_usize().unwrap()].get_or_insert((t.into(), l));
            }
        }
        for (x, expected) in least.into_iter().enumerate().skip(2) {
            assert_eq!(Some(chebyshev_root(&x.into())), expected);
        }
    }

    #[test]
    fn planted_roots_of_high_degree_are_found() {
        for t in [2u64, 3, 4, 1_000_003, u64::MAX].map(Integer::from) {
            for (x, l) in chebyshev(&t).zip(1..=62) {
                assert_eq!(chebyshev_root(&x), (t.clone(), l));
            }
        }
    }
}
