//! The constants of the theorem in `proofs/CommonZ.v`, and those of near misses.

use crate::{
    answer::{NearMiss, Tally},
    line_test::Target,
    question::{Range, RangeError},
};

/// The largest b, 10¹⁶. The theorem is proved up to here.
pub const MAX_B: u128 = 10u128.pow(16);

/// A second solution is the j-th power of a candidate, with z < j < this.
pub(super) const J_END: u64 = 1 << 57;

/// A second solution whose x is at most this is left to the search of small j.
pub(super) const SMALL_X: u128 = 1 << 46;

/// Any other has t ≤ `LIMIT_FACTOR`·D·log b, …
pub(super) const LIMIT_FACTOR: f64 = 2.67e13;

/// … and ‖t·θ + φ‖ below this, 2⁻⁸⁹.
const NEARNESS: f64 = 1.0 / (1u128 << 89) as f64;

/// A near miss has t ≤ L = `REACH_FACTOR`·D·log b. Stored results depend on it and on the next two.
pub(super) const REACH_FACTOR: f64 = 2.6e13;

/// A near miss has t ≡ z modulo this. So candidates that share x and y do not share near misses.
pub(super) const MODULUS: u32 = 11;

/// Makes up for the t that [`MODULUS`] and the condition on coprimality leave out.
pub(super) const WIDENING: u32 = 18;

/// The window for near misses has 1% to spare.
const WINDOW_ROOM: f64 = 1.01;

/// A line must stay open for a second solution, and for a near miss.
pub(super) const TARGET: Target = Target {
    nearness: NEARNESS,
    window: WINDOW_ROOM
        * WIDENING as f64
        * NearMiss::THRESHOLD
        * (LIMIT_FACTOR / REACH_FACTOR)
        * (LIMIT_FACTOR / REACH_FACTOR),
};

/// The range `from ≤ b ≤ to`, if `1 ≤ from ≤ to ≤ MAX_B`.
pub fn range(from: u128, to: u128) -> Result<Range, RangeError> {
    match [from, to].into_iter().find(|&b| b > MAX_B) {
        Some(b) => Err(RangeError::PastCommonZLimit(b)),
        None => Range::new(from, to),
    }
}

/// How many near misses honest work finds among these candidates, on average: one in 2²⁰.
pub fn expected_near_misses(tally: Tally) -> f64 {
    tally.candidates as f64 * NearMiss::THRESHOLD
}
