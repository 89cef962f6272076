//! The solver's limits are those that `proofs/CommonZ.v` has the theorem for.

use crate::{
    common_z::theorem::{J_END, LIMIT_FACTOR, MAX_B, SMALL_X, TARGET},
    testing::coq_value,
};

#[test]
fn the_limits_are_the_proved_ones() {
    let proved = |name| coq_value("CommonZ.v", name);
    assert_eq!(MAX_B, proved("max_common_b"));
    assert_eq!(u128::from(J_END), proved("j_end"));
    assert_eq!(SMALL_X, proved("small_x"));
    assert_eq!(LIMIT_FACTOR, proved("common_limit_factor") as f64);
    let inverse_nearness = coq_value("Statement.v", "inverse_nearness");
    assert_eq!(TARGET.nearness, 1.0 / inverse_nearness as f64);
}
