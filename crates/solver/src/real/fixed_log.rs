//! Logarithms of integers in 128-bit fixed point, with 121 bits after the point.
//!
//! Errors are in units of the last place, 2⁻¹²¹. `docs/fast-path.md` adds them up.

use std::sync::LazyLock;

use rug::{Float, float::Constant};

use crate::lanes::nearest_integer;

/// Bits after the point.
pub(crate) const POINT: u32 = 121;

/// From here on the series are used. Smaller values are tabulated.
pub(crate) const SERIES_FROM: u128 = 1 << 10;

/// Logarithms take integers of up to this many bits.
const MOST_BITS: u32 = 85;

/// Terms of a series that can reach 2⁻¹²⁸ from [`SERIES_FROM`] on.
const TERMS: usize = 6;

/// Each level clears nine bits, and its index stays below this.
const ROWS: usize = 640;

struct Tables {
    /// A multiplier c / 2^(9·level + 12), and minus its logarithm.
    multipliers: [[u32; ROWS]; 3],
    logs: [[u128; ROWS]; 3],
    /// e·log 2.
    powers: [u128; MOST_BITS as usize],
    /// log γ(x) for small x.
    small: Vec<u128>,
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    const BITS: u32 = 160;
    let fixed = |value: Float| {
        (value << POINT)
            .to_integer()
            .and_then(|n| n.to_u128())
            .expect("a table entry fits")
    };
    let multipliers: [[u32; ROWS]; 3] = std::array::from_fn(|level| {
        let step = 9 * (level + 1);
        std::array::from_fn(|index| {
            (1u64 << (2 * step + 3)).div_ceil((1 << step) + index as u64) as u32
        })
    });
    Tables {
        logs: std::array::from_fn(|level| {
            multipliers[level].map(|c| fixed(-(Float::with_val(BITS, c) >> (9 * level + 12)).ln()))
        }),
        multipliers,
        powers: std::array::from_fn(|e| fixed(Float::with_val(BITS, Constant::Log2) * e)),
        small: (0..SERIES_FROM)
            .map(|x| fixed(Float::with_val(BITS, x.max(1)).acosh()))
            .collect(),
    }
});

/// The top half of the product, at most 2 below the floor.
#[inline]
fn high_product(a: u128, b: u128) -> u128 {
    let low = |n: u128| u128::from(n as u64);
    (a >> 64) * (b >> 64) + (((a >> 64) * low(b)) >> 64) + ((low(a) * (b >> 64)) >> 64)
}

/// log n for 1 ≤ n < 2⁸⁵, within 4 units.
#[inline]
pub(crate) fn ln(n: u128) -> u128 {
    let tables = &*TABLES;
    // The index is also the check that n is not too long.
    let mut sum = tables.powers[n.ilog2() as usize];
    let mantissa = n << n.leading_zeros();
    // The product of its leading 64 bits and the multipliers is exact, and ends with 126 bits after
    // the point.
    let (mut product, mut point, mut factor) = (mantissa >> 64, 63, 1);
    for level in 0..3 {
        let step = 9 * (level + 1);
        let index = (product >> (point - step)) as usize - (1 << step);
        product *= u128::from(tables.multipliers[level][index]);
        factor *= u64::from(tables.multipliers[level][index]);
        point += step + 3;
        sum += tables.logs[level][index];
    }
    // r < 2⁻²⁶·⁸ has 128 bits after the point here, and log(1 + r) = r − r²/2 + r³·(1/3 − r/4).
    let r = (product << 2) + ((u128::from(mantissa as u64) * u128::from(factor)) >> 62);
    let square = high_product(r, r);
    let cube = (u128::from((square >> 11) as u64) * u128::from((r >> 38) as u64)) >> 79;
    let rest = (u128::from(cube as u64) * u128::from(u64::MAX / 3 - (r >> 66) as u64)) >> 64;
    sum + ((r - square / 2 + rest) >> (128 - POINT))
}

/// 2¹²⁸/n² within 1, for n ≥ 2.
#[inline]
fn inverse_square(n: u128) -> u128 {
    const WORD: f64 = (1u128 << 64) as f64;
    match n.ilog2() {
        // Dividing 128-bit integers takes several times as long as the other ways.
        ..22 | 63 => u128::MAX / (n * n),
        // Two digits guessed in doubles. The first is below 2⁴⁴, and its remainder is exact.
        22..42 => {
            let (n, rough) = (n as u64, n as i64 as f64);
            let inverse = (1u64 << 40) as f64 / (rough * rough);
            let first = nearest_integer(inverse * (1u64 << 48) as f64);
            let rest = (1 << 88) - i128::from(first) * (u128::from(n) * u128::from(n)) as i128;
            let rest = (rest >> 32) as i64 as f64 * (1u64 << 32) as f64 + f64::from(rest as u32);
            ((i128::from(first) << 40) + i128::from(nearest_integer(rest * inverse))) as u128
        }
        42..63 => nearest_integer((WORD / n as i64 as f64).powi(2)) as u128,
        _ => 0,
    }
}

/// The logarithms that belong to one integer n ≥ 2.
#[derive(Clone, Copy)]
pub(crate) struct FixedLogs {
    /// log 2n, within 4 units.
    pub doubled: u128,
    /// log(n + √(n² − 1)), within 6 units.
    pub acosh: u128,
    /// log 2√(n² − 1), within 6 units, if n is at least [`SERIES_FROM`].
    pub root: u128,
}

/// binom(2k, k)/(2k·4ᵏ) and 1/(2k) for k = 1, 2, …, with 128 bits after the point.
const COEFFICIENTS: [(u128, u128); TERMS] = {
    let (mut table, mut binomial, mut k) = ([(0, 0); TERMS], 1, 1);
    while k <= TERMS as u128 {
        binomial = binomial * (4 * k - 2) / k;
        table[k as usize - 1] = (
            u128::MAX / ((2 * k) << (2 * k)) * binomial,
            u128::MAX / (2 * k),
        );
        k += 1;
    }
    table
};

impl FixedLogs {
    /// For 2 ≤ n < 2⁸⁴.
    #[inline]
    pub fn of(n: u128) -> Self {
        let doubled = ln(2 * n);
        if n < SERIES_FROM {
            return Self {
                doubled,
                acosh: TABLES.small[n as usize],
                root: 0,
            };
        }
        let y = inverse_square(n);
        let (mut for_acosh, mut for_root, mut power) = (y / 4, y / 2, y);
        for (first, second) in &COEFFICIENTS[1..] {
            power = high_product(power, y);
            if power == 0 {
                break;
            }
            for_acosh += high_product(power, *first);
            for_root += high_product(power, *second);
        }
        Self {
            doubled,
            acosh: doubled - (for_acosh >> (128 - POINT)),
            root: doubled - (for_root >> (128 - POINT)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::wide_spread;

    fn error(ours: u128, truth: Float) -> f64 {
        ((truth << POINT) - ours).abs().to_f64()
    }

    #[test]
    fn the_inverse_square_is_within_one_unit() {
        let mut rng = fastrand::Rng::with_seed(34);
        let edges = (2..84).flat_map(|e| [(1 << e) - 1, 1 << e]);
        for n in edges.chain((0..20_000).map(|_| wide_spread(&mut rng, 2, 1 << 66))) {
            let truth = Float::with_val(256, n).square().recip() << 128u32;
            assert!((truth - inverse_square(n)).abs() <= 1, "{n}");
        }
    }

    #[test]
    fn logarithms_stay_inside_their_errors() {
        let mut rng = fastrand::Rng::with_seed(9);
        let edges = (1..84).flat_map(|e| [(1 << e) - 1, 1 << e, (1 << e) + 1]);
        let rows =
            (512..1024).flat_map(|row| [row << 50, (row << 50) - 1, row << 68, (row << 68) - 1]);
        let random: Vec<_> = (0..6000)
            .map(|_| wide_spread(&mut rng, 2, (1 << 84) - 1))
            .collect();
        for n in edges
            .chain(rows)
            .chain(1000..1100)
            .chain(random)
            .filter(|&n| n >= 2)
        {
            let (logs, exact) = (FixedLogs::of(n), Float::with_val(256, n));
            assert!(
                error(logs.doubled, (exact.clone() * 2u32).ln()) < 4.0,
                "{n}"
            );
            assert!(error(logs.acosh, exact.clone().acosh()) < 6.0, "{n}");
            assert!(
                n < SERIES_FROM
                    || error(logs.root, ((exact.square() - 1u32).sqrt() * 2u32).ln()) < 6.0,
                "{n}"
            );
        }
    }
}
