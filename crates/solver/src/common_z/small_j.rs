//! Every second solution whose x is at most 2⁴⁶, for all a and b at once. The test of a line does
//! not apply to these, and all that are known lie here.
//!
//! It has z′ = z·Uⱼ₋₁(x) = z·Uₖ₋₁(y). So x, j and k give y, and z² divides x² − 1 and y² − 1.

use std::sync::LazyLock;

use rug::Integer;

use super::{report::Finding, theorem::SMALL_X};
use crate::question::Range;

/// The findings of every b, in no particular order.
static ALL: LazyLock<Vec<Finding>> = LazyLock::new(|| {
    let powers = powers().flat_map(|(x, j)| (2..j).map(move |k| (x, j, k)));
    powers.flat_map(|(x, j, k)| findings(x, j, k)).collect()
});

/// Those of one range.
pub(super) fn search(range: Range) -> Vec<Finding> {
    let within = ALL.iter().filter(|found| range.contains(found.b));
    within.cloned().collect()
}

/// Each x ≥ 2 and j ≥ 4 with Tⱼ(x) ≤ 2⁴⁶. The last x is 1722.
pub(super) fn powers() -> impl Iterator<Item = (u128, u32)> {
    let is_small = |x, j| term(x, x, j) <= SMALL_X;
    let exponents = move |x| (4..).take_while(move |&j| is_small(x, j));
    ((2..).take_while(move |&x| is_small(x, 4)))
        .flat_map(move |x| exponents(x).map(move |j| (x, j)))
}

fn findings(x: u128, j: u32, k: u32) -> impl Iterator<Item = Finding> {
    let ratio = ratio(x, j);
    with_ratio(ratio, k).into_iter().flat_map(move |y| {
        let (of_x, of_y) = (x * x - 1, y * y - 1);
        let shared = Integer::from(of_x).gcd(&of_y.into()).to_u128_wrapping();
        let common = (1..=shared.isqrt()).filter(move |z| shared.is_multiple_of(z * z));
        common.map(move |z| Finding {
            b: of_y / (z * z),
            a: of_x / (z * z),
            z1: z.into(),
            z2: (z * ratio).into(),
        })
    })
}

/// The y ≥ 2 with Uₖ₋₁(y) = `wanted`, if there is one, for k ≥ 2.
pub(super) fn with_ratio(wanted: u128, k: u32) -> Option<u128> {
    let (mut low, mut high) = (2, wanted);
    while low < high {
        let middle = low.midpoint(high);
        if ratio(middle, k) < wanted {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    (ratio(low, k) == wanted).then_some(low)
}

/// Uₙ₋₁(x), by which z grows in the n-th power.
fn ratio(x: u128, n: u32) -> u128 {
    term(x, 2 * x, n - 1)
}

/// Term n ≥ 1 of 1, `first`, … with sₙ₊₁ = 2x·sₙ − sₙ₋₁, or the largest integer if it is near that.
fn term(x: u128, first: u128, n: u32) -> u128 {
    let last_two = (1..n).try_fold((1, first), |(before, last): (u128, u128), _| {
        Some((last, last.checked_mul(2 * x)? - before))
    });
    last_two.map_or(u128::MAX, |(_, last)| last)
}
