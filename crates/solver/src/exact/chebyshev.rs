//! Chebyshev's values T_l(t), which are the x of the powers of t + √(t² − 1), and their roots.

use std::mem::swap;

use rug::{Integer, ops::SubFrom};

/// s₁, s₂, … with sₙ₊₁ = trace·sₙ − sₙ₋₁.
pub(crate) fn recurrence(
    trace: Integer,
    mut s0: Integer,
    mut s1: Integer,
) -> impl Iterator<Item = Integer> {
    std::iter::from_fn(move || {
        let term = s1.clone();
        s0.sub_from(&trace * &s1);
        swap(&mut s0, &mut s1);
        Some(term)
    })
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
