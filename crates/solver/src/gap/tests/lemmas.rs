//! Tests of the gap method's lemmas and constants, apart from the code that relies on them.

use rug::Integer;

use super::{fast_paths, pairs};
use crate::{
    exact::{chebyshev, recurrence},
    gap::{
        probe::Probe,
        scan,
        theorem::{
            K_END, LAST_B_OF_NARROW_K, LEAST_Z, LIMIT_FACTOR, NARROW_K_END, NEARNESS, X_END, Z_END,
            k_end,
        },
    },
    linear_form::{acosh, matveev},
    question::MAX_B,
    real::Interval,
};

/// U₀(z), U₁(z), …, which are X₁, X₂, … divided by x₁.
fn second_kind(z: u128) -> impl Iterator<Item = Integer> {
    recurrence((2 * z).into(), 0.into(), 1.into())
}

#[test]
fn lemma_2_the_gcd_laws_hold() {
    for t in (2..40).chain([1000, 99_999]) {
        let first: Vec<_> = chebyshev(&t.into()).take(24).collect();
        let second: Vec<_> = second_kind(t).take(24).collect();
        for (m, n) in (1..=24usize).flat_map(|m| (1..m).map(move |n| (m, n))) {
            let both = Integer::from(m).gcd_u(n as u32).to_usize().unwrap();
            assert_eq!(second[m - 1].clone().gcd(&second[n - 1]), second[both - 1]);
            let expected = if m.trailing_zeros() == n.trailing_zeros() {
                &first[both - 1]
            } else {
                Integer::ONE
            };
            assert_eq!(first[m - 1].clone().gcd(&first[n - 1]), *expected);
        }
    }
}

#[test]
fn lemma_3_the_congruences_hold() {
    for (x, z) in (2..500).flat_map(scan::candidates).map(|(_, x, z)| (x, z)) {
        let modulus = Integer::from(4 * x * x);
        for (k, (first, second)) in (1i32..40).zip(chebyshev(&x.into()).zip(second_kind(z))) {
            assert_eq!(second.is_odd(), k % 2 == 1);
            if k % 2 == 1 {
                let s = if k % 4 == 1 { k } else { -k };
                assert!(
                    first.is_divisible(&x.into()) && (first / x).is_congruent(&s.into(), &modulus)
                );
                assert!(second.is_congruent(&k.into(), &modulus));
            }
        }
    }
}

#[test]
fn lemma_4_no_term_is_twice_a_square_less_one() {
    let has_the_form = |x: Integer| x.is_odd() && ((x + 1u32) / 2u32).is_perfect_square();
    for c in 2..2000 {
        let places: Vec<_> = (1..=40)
            .zip(second_kind(c))
            .filter(|(_, x)| has_the_form(x.clone()))
            .map(|(n, _)| n)
            .collect();
        assert_eq!(places, [1], "{c}");
    }
}

/// Lemma 3 gives E < √(2k·(b + 1)), and inequality (2) for that E must fail at the limit on k.
#[test]
fn the_limits_on_k_follow_from_matveevs_bound() {
    for (b, end) in [(LAST_B_OF_NARROW_K, NARROW_K_END), (MAX_B, K_END)] {
        let bound = |k: u64| {
            let log_e = (Interval::of(192, b + 1) * (2 * u128::from(k))).sqrt().ln();
            matveev::c_m(&log_e, &Interval::of(192, b).ln()).unwrap()
        };
        assert!(k_end(b) == end && bound(end) <= u128::from(end));
        assert!(
            bound(end / 2) > u128::from(end / 2),
            "the next power of two would not do"
        );
    }
    assert_eq!(k_end(LAST_B_OF_NARROW_K + 1), K_END);
}

/// A candidate whose T is below 1 for both signs has no second solution.
#[test]
fn the_limit_on_x_follows_from_the_limit_on_t() {
    let limit = |b: f64| {
        let x = X_END as f64;
        let log_root = (b + 1.0).ln() / 2.0;
        LIMIT_FACTOR * log_root * (log_root + 2.0 * (2.0 * x).ln()) / (x * x)
    };
    assert!(limit(MAX_B as f64) < 0.99 && limit(10.0 * MAX_B as f64) > 1.0);
    assert!((MAX_B.isqrt() + 1) * u128::from(X_END) < Z_END);
}

#[test]
fn the_limit_on_t_covers_every_k_that_matveevs_bound_allows() {
    for (x, z) in pairs(14, 300) {
        let (log_e, log_gamma) = (acosh(192, z), acosh(192, x.into()));
        let log_b = (Interval::of(192, Integer::from(z).square() - 1u32) / u128::from(x * x)).ln();
        let k = matveev::c_m(&log_e, &log_b).unwrap();
        let d = [log_e.clone() - &log_gamma, log_e.clone() + &log_gamma];
        for (kernel, path) in fast_paths() {
            let probes = Probe::both(kernel, path, x, z).into_iter().flatten();
            for (probe, d) in probes.zip(d.clone()) {
                let above = (d * k / &log_e + 2) / u128::from(4 * x * x);
                let t = above.ceil_above().unwrap() - 1u32;
                assert!(
                    t <= probe.line.limit && probe.line.limit < (t + 1u32) * 3u32,
                    "{kernel:?} at {x}, {z}"
                );
            }
        }
    }
}

#[test]
fn the_nearness_follows_from_the_size_of_a_second_solution() {
    // γᵏ > x′ ≥ 2·U₄(z), and 4D > 2·log 2.
    let z = LEAST_Z;
    let least = Interval::of(192, 2 * (16 * z.pow(4) - 12 * z * z + 1));
    let nearness = Interval::thousandths(192, 750) / &least / &least / &Interval::of(192, 2).ln();
    assert!(nearness.rough().upper() < NEARNESS && NEARNESS < 4.0 * nearness.rough().upper());
}
