//! The solutions with a small x, from the first half of the continued fraction of √b.

use rug::Integer;

use super::cycle::{Ideal, Middle};

/// Each (n, x, z) with z + x√b = εⁿ and 1 ≤ x < `END`, for `END` ≤ 2⁶⁰ and `END`·√b < 2¹²⁰.
#[inline]
pub(crate) fn small_solutions<const END: u64>(b: u128) -> impl Iterator<Item = (u32, u64, u128)> {
    let least = least_x::<END>(b).filter(|&x| x < u128::from(END));
    least.into_iter().flat_map(move |x1| {
        let z1 = z_of(b, x1);
        let powers = std::iter::successors(Some((1, x1, z1)), move |&(n, x, z)| {
            let next = x.saturating_mul(z1).saturating_add(z.saturating_mul(x1));
            (next < u128::from(END)).then(|| (n + 1, next, z * z1 + b * x * x1))
        });
        powers.map(|(n, x, z)| (n, x as u64, z))
    })
}

/// x₁, unless b is a square or x₁ is sure to be at least `END`.
#[inline]
fn least_x<const END: u64>(b: u128) -> Option<u128> {
    // The double is within 1 of the root, and much quicker than `isqrt`.
    let rough = (b >> 52) as i64 as f64 * (1u64 << 52) as f64 + (b % (1 << 52)) as i64 as f64;
    let near = rough.sqrt() as i64 as u64;
    let square = |n: u64| u128::from(n) * u128::from(n);
    let root = near + u64::from(square(near + 1) <= b) - u64::from(square(near) > b);
    if square(root) == b {
        return None;
    }
    let mut here = Ideal::principal(b, root);
    let (mut before, mut last) = (1, 0);
    // x₁ is at least the square of a denominator from the first half of the period.
    while last <= const { (END - 1).isqrt() } {
        let (a, next) = here.step(root);
        // Past `END` the size of a denominator no longer matters.
        let new = a.saturating_mul(last).min(END) + before;
        match Middle::of(here, next) {
            Some(Middle::Even) => return Some(u128::from(last) * u128::from(new + before)),
            Some(Middle::Odd) => {
                // This unit has norm −1, so it is squared. That makes x₁ larger than y·root.
                let y = square(last) + square(new);
                return (y < u128::from(END) && y * u128::from(root) < u128::from(END))
                    .then(|| 2 * y * (b * y * y - 1).isqrt());
            }
            None => (here, before, last) = (next, last, new),
        }
    }
    None
}

fn z_of(b: u128, x: u128) -> u128 {
    match b
        .checked_mul(x * x)
        .and_then(|product| product.checked_add(1))
    {
        Some(square) => square.isqrt(),
        None => (Integer::from(b) * (x * x) + 1u32)
            .sqrt()
            .to_u128_wrapping(),
    }
}
