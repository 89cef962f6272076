//! The solver's limits are those that `proofs/Statement.v` has the theorem for.

use crate::{
    gap::theorem::{
        K_END, LAST_B_OF_NARROW_K, LEAST_Z, LIMIT_FACTOR, NARROW_K_END, Scope, X_END, k_end,
    },
    question::MAX_B,
    testing::{coq_definition, coq_value},
};

fn proved(name: &str) -> u128 {
    coq_value("Statement.v", name)
}

#[test]
fn the_limits_are_the_proved_ones() {
    let limits = [
        ("max_b", MAX_B),
        ("max_narrow_b", LAST_B_OF_NARROW_K),
        ("x_end", X_END.into()),
        ("wide_k_end", K_END.into()),
        ("narrow_k_end", NARROW_K_END.into()),
        ("least_z", LEAST_Z),
    ];
    for (name, ours) in limits {
        assert_eq!(ours, proved(name), "{name}");
    }
    assert_eq!(
        Scope::FULL.target().nearness,
        1.0 / proved("inverse_nearness") as f64
    );
}

#[test]
fn the_limit_on_k_changes_where_the_proved_one_does() {
    assert_eq!(
        coq_definition("Statement.v", "k_end b"),
        "if b <=? max_narrow_b then narrow_k_end else wide_k_end"
    );
    assert_eq!(
        [2, LAST_B_OF_NARROW_K, LAST_B_OF_NARROW_K + 1, MAX_B].map(k_end),
        [NARROW_K_END, NARROW_K_END, K_END, K_END]
    );
}

/// The room above the proved factor is for the rounding of T.
#[test]
fn the_factor_of_lemma_7_is_just_above_the_proved_one() {
    let room = LIMIT_FACTOR / proved("limit_factor") as f64 - 1.0;
    assert!((0.001..0.002).contains(&room), "{room}");
    assert_eq!(Scope::FULL.limit_factor(), LIMIT_FACTOR);
}
