//! A logarithm good to 2⁻²¹⁵, from tables and a short series in 256-bit fixed point.
//!
//! Multiplying by four short reciprocals takes the mantissa to 1 + r with 0 ≤ r < 2⁻³⁵, and their
//! logarithms are tabulated. `docs/fast-path.md` adds up the error.

use std::sync::{LazyLock, OnceLock};

use rug::{
    Float, Integer,
    float::{Constant, Round},
    integer::Order,
    ops::{AssignRound, NegAssign},
};
use ruint::aliases::U256;

use super::Reused;

/// The highest precision that this logarithm serves.
pub(super) const MAX_BITS: u32 = 192;

/// Bits after the point.
const POINT: usize = 224;
const LEVELS: usize = 4;
/// Each level clears nine bits, and its index stays below this.
const ROWS: usize = 640;
const TERMS: usize = 6;
/// The error of the mantissa's logarithm, in units of the last place. Each unit of the exponent
/// adds one more.
const ERROR: u64 = 64;

struct Tables {
    /// A single question needs few rows, so each is made when it is first read.
    levels: [Vec<OnceLock<(u64, U256)>>; LEVELS],
    /// 1/1, 1/2, 1/3, …
    inverses: [U256; TERMS],
    ln2: U256,
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| Tables {
    levels: std::array::from_fn(|_| vec![OnceLock::new(); ROWS]),
    inverses: std::array::from_fn(|n| fixed(Float::with_val(256, n + 1).recip())),
    ln2: fixed(Float::with_val(256, Constant::Log2)),
});

fn fixed(value: Float) -> U256 {
    let scaled = (value << POINT)
        .to_integer()
        .expect("a table entry is finite");
    U256::from_limbs_slice(&scaled.to_digits(Order::Lsf))
}

/// A multiplier c / 2^(step + 3), and minus its logarithm.
#[cold]
fn row(step: usize, index: u64) -> (u64, U256) {
    let c = (1u128 << (2 * step + 3)).div_ceil((1 << step) + u128::from(index)) as u64;
    (c, fixed(-(Float::with_val(256, c) >> (step + 3)).ln()))
}

/// Replaces `lo`, which is positive and finite, and `hi` by bounds on log `lo`.
pub(super) fn enclose(lo: &mut Float, hi: &mut Float) {
    let exponent = i64::from(lo.get_exp().expect("the argument is finite")) - 1;
    let mantissa = lo.get_significand().expect("the argument is finite");
    let mut limbs = [0u64; 4];
    mantissa.write_digits(&mut limbs, Order::Lsf);
    // Bits beyond the precision are 0, so the shift to the right loses nothing.
    let limbs = U256::from_limbs(limbs);
    let of_mantissa = ln_mantissa(limbs << limbs.leading_zeros() >> (255 - POINT));

    // The exponent is below 2³¹ in size, so this fits.
    let of_power = TABLES.ln2 * U256::from(exponent.unsigned_abs());
    let size = if exponent < 0 {
        of_power.abs_diff(of_mantissa)
    } else {
        of_power + of_mantissa
    };
    let integer: &mut Integer = &mut Reused::stale();
    integer.assign_digits(size.as_limbs(), Order::Lsf);
    if exponent < 0 && of_power > of_mantissa {
        integer.neg_assign();
    }
    let error = ERROR + exponent.unsigned_abs();
    *integer -= error;
    lo.assign_round(&*integer, Round::Down);
    *integer += 2 * error;
    hi.assign_round(&*integer, Round::Up);
    *lo >>= POINT;
    *hi >>= POINT;
}

/// log m, for 1 ≤ m < 2.
fn ln_mantissa(m: U256) -> U256 {
    let tables = &*TABLES;
    let one = U256::ONE << POINT;
    let (mut r, mut sum) = (m - one, U256::ZERO);
    for (level, rows) in tables.levels.iter().enumerate() {
        let step = 9 * (level + 1);
        let index = (r >> (POINT - step)).as_limbs()[0];
        let (c, log) = *rows[index as usize].get_or_init(|| row(step, index));
        // (1 + r)·c − 1, rounded down once. It is far below 1, so the wrapped product holds it.
        let product = (one + r)
            .wrapping_mul(U256::from(c))
            .wrapping_sub(one << (step + 3));
        r = product >> (step + 3);
        sum += log;
    }
    let times_r = |value: U256| {
        let product: ruint::aliases::U512 = value.widening_mul(r);
        U256::wrapping_from(product >> POINT)
    };
    let series = tables
        .inverses
        .iter()
        .rev()
        .fold(U256::ZERO, |tail, &inverse| times_r(inverse - tail));
    sum + series
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_logarithm_stays_inside_its_error() {
        let mut rng = fastrand::Rng::with_seed(2);
        for round in 0..6000 {
            // Mantissas at the edges of table rows are the hardest.
            let edge = Float::with_val(192, 512 + round % 513) >> 9;
            let noise = Float::with_val(192, rng.i128(..)) >> rng.u32(128..330);
            let mut lo: Float = (edge + noise) << [0, 0, -1, 1, 77, -77, 1 << 29][round % 7];
            let argument = lo.clone();
            let truth = Float::with_val(400, &lo).ln();
            let mut hi = Float::new(300);
            lo.set_prec(224);
            enclose(&mut lo, &mut hi);
            assert!(lo <= truth && truth <= hi, "{truth}");
            let allowed = ERROR + u64::from(argument.get_exp().unwrap().abs_diff(1));
            assert!((hi.clone() - &lo) << POINT >= 2 * allowed);
            assert!(hi - lo < (truth.abs() + 1) >> 214);
        }
    }
}
