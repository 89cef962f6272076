//! The closeness of one near miss, straight from the definition, and how many to expect.

use pellsweep_workload::{NearMiss, Range, Tally};
use rug::{Float, Integer};

use super::{MOST_B, Z_LIMIT};

/// The terms of Λ are below 2⁷¹, L is below 2⁵⁶, and L/D is below 2⁵⁰. D is at least 2⁻⁶⁵. So the
/// closeness is good to 2⁻¹³⁰.
const PRECISION: u32 = 320;
const REACH_FACTOR: u64 = 26_000_000_000_000;
/// Only the t ≡ z modulo this count, so that candidates with one line have different near misses.
const CLASSES: u32 = 11;
/// It makes up for the t that do not count.
const SCALE: u32 = 18;

/// The true closeness, or why this is no near miss. The closeness that it lists is not read.
pub(crate) fn closeness(miss: &NearMiss) -> Result<f64, &'static str> {
    let closeness = closeness_of_point(miss)?;
    demand(
        closeness < NearMiss::THRESHOLD,
        "its closeness is not below 2^-20",
    )?;
    Ok(closeness.to_f64())
}

/// The expected number of near misses, which is one in 2²⁰ candidates in any range. This is a
/// heuristic, and no verdict rests on it.
pub(crate) fn expected(_: Range, tally: Tally) -> f64 {
    tally.candidates as f64 * NearMiss::THRESHOLD
}

fn closeness_of_point(&NearMiss { b, x, z, j, k, .. }: &NearMiss) -> Result<Float, &'static str> {
    demand(
        b <= u128::from(MOST_B) && x >= 2 && (1..u128::from(Z_LIMIT)).contains(&z),
        "it needs b ≤ 10^16, x ≥ 2 and 1 ≤ z < 2^57",
    )?;
    let (of_x, square) = (u128::from(x).pow(2) - 1, z * z);
    let a = of_x / square;
    demand(
        of_x % square == 0 && a < b,
        "x² − a·z² = 1 holds for no a below b",
    )?;
    let (y, rest) = (Integer::from(b) * square + 1u32).sqrt_rem(Integer::new());
    demand(rest == 0, "b·z² + 1 is no square")?;
    demand(!Integer::from(a * b).is_perfect_square(), "a·b is a square")?;
    let t = j.saturating_sub(k) / 2;
    demand(t >= 1 && j == k + 2 * t, "it needs j = k + 2t with t ≥ 1")?;
    demand(
        u128::from(t).abs_diff(z) % u128::from(CLASSES) == 0,
        "t and z differ modulo 11",
    )?;
    demand(
        (Integer::from(k) - 1u32).gcd(&t.into()) == 1,
        "k − 1 and t have a common factor",
    )?;

    let real = |n: u128| Float::with_val(PRECISION, n);
    let (log_e, log_f) = (
        real(x.into()).acosh(),
        Float::with_val(PRECISION, y).acosh(),
    );
    let d = log_f.clone() - &log_e;
    let reach = real(b).ln() * &d * REACH_FACTOR;
    demand(reach >= t, "t is past the reach")?;
    let lambda = log_e * j - log_f * k + (real(b) / a).ln() / 2u32;
    Ok(lambda.abs() * reach.square() / (d * SCALE * t))
}

fn demand(holds: bool, otherwise: &'static str) -> Result<(), &'static str> {
    holds.then_some(()).ok_or(otherwise)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn point(b: u128, x: u64, z: u128, j: u64, k: u64) -> NearMiss {
        NearMiss {
            b,
            x,
            z,
            j,
            k,
            closeness: 0.0,
        }
    }

    /// The points and their closeness come from a lattice reduction in 90 decimal digits.
    #[test]
    fn points_have_the_closeness_that_another_program_finds() {
        for (miss, known) in [
            (
                point(399, 6, 1, 878582894848825, 590260522204143),
                0.01989148905214149,
            ),
            (
                point(711, 8, 3, 1730606483658434, 944104957880042),
                0.01682094199658715,
            ),
        ] {
            assert_eq!(closeness_of_point(&miss).unwrap().to_f64(), known);
            assert_eq!(closeness(&miss), Err("its closeness is not below 2^-20"));
        }
    }

    #[test]
    fn each_condition_is_demanded() {
        for (miss, reason) in [
            (point(u128::MAX, u64::MAX, u128::MAX, 4, 2), "it needs b"),
            (point(399, 1, 1, 4, 2), "it needs b"),
            (point(399, 6, 0, 4, 2), "it needs b"),
            (point(711, 9, 3, 8, 2), "for no a"),
            (point(399, 20, 1, 4, 2), "for no a"),
            (point(400, 6, 1, 4, 2), "is no square"),
            (point(48, 2, 1, 4, 2), "a·b is a square"),
            (point(399, 6, 1, 5, 2), "j = k + 2t"),
            (point(399, 6, 1, 2, 2), "j = k + 2t"),
            (point(399, 6, 1, 2, u64::MAX), "j = k + 2t"),
            (
                point(399, 2, 1, 737846070471450, 263461313718494),
                "modulo 11",
            ),
            (
                point(711, 17, 3, 751910248320091, 522322157156951),
                "common factor",
            ),
            (
                point(711, 37, 3, 2744043205473064, 2327039559488748),
                "past the reach",
            ),
        ] {
            let found = closeness(&miss).unwrap_err();
            assert!(found.contains(reason), "{miss:?}: {found}");
        }
    }
}
