//! Positive reals of N words, for N from 4 to 6, with their logarithms. Errors are in last places of a
//! fraction, and section 10 of `docs/systems-proof.md` adds them up.

use std::sync::OnceLock;

use pellsweep_solver::with_default_rounding;
use rug::integer::Order;

use super::limbs::Limbs;

/// The words of a tabulated fraction.
const MOST_WORDS: usize = 6;
type Tabulated = [u64; MOST_WORDS];

/// A logarithm is a fraction: its quotient by 2^this, modulo 1.
pub const LOG_BITS: u32 = 10;

/// The argument of a series is below 2^−this.
const SMALL_BITS: usize = 47;
const MOST_TERMS: usize = 64 * MOST_WORDS / SMALL_BITS;

/// The coefficients of e, e², … in (1 − e)^(−1/2).
const ROOT_SERIES: [Tabulated; MOST_TERMS] = {
    let (mut series, mut coefficient, mut k) = ([[0; MOST_WORDS]; MOST_TERMS], 1u128 << 64, 1);
    while k <= MOST_TERMS {
        coefficient = coefficient * (2 * k as u128 - 1) / (2 * k as u128);
        series[k - 1][MOST_WORDS - 1] = coefficient as u64;
        k += 1;
    }
    series
};

/// The same for the logarithm of 1/(1 − e).
const LOG_SERIES: [Tabulated; MOST_TERMS] = {
    let (mut series, mut k) = ([[0; MOST_WORDS]; MOST_TERMS], 1);
    while k <= MOST_TERMS {
        let (divisor, mut rest, mut word) = ((k as u128) << LOG_BITS, 1, MOST_WORDS);
        while word > 0 {
            word -= 1;
            series[k - 1][word] = ((rest << 64) / divisor) as u64;
            rest = (rest << 64) % divisor;
        }
        k += 1;
    }
    series
};

/// Each level of the logarithm reads so many bits after the point.
const LEVELS: [u32; 6] = [9, 16, 24, 32, 40, 48];
const ROWS: usize = 260;

/// A fraction h of one word with (1 − row/2^level)·(1 + h) just at most 1, and the logarithm of 1 + h. A
/// single question needs few rows, so each is made when it is first read.
static STEPS: [[OnceLock<(u64, Tabulated)>; ROWS]; LEVELS.len()] =
    [const { [const { OnceLock::new() }; ROWS] }; LEVELS.len()];
static LOG_2: OnceLock<Tabulated> = OnceLock::new();

/// The logarithm of n/2⁶⁴ ≥ 1, within a last place and a little.
#[cold]
fn tabulated_log(n: u128) -> Tabulated {
    const BITS: u32 = 64 * MOST_WORDS as u32;
    with_default_rounding(|| {
        let log = (rug::Float::with_val(BITS + 16, n) >> 64u32).ln() << (BITS - LOG_BITS);
        let mut words = [0; MOST_WORDS];
        let whole = log.to_integer().expect("the logarithm is finite");
        whole.write_digits(&mut words, Order::Lsf);
        words
    })
}

/// A series at e < 2^−[`SMALL_BITS`], within 110 last places. Later terms need fewer words.
#[inline(always)]
fn series<const N: usize>(e: Limbs<N>, coefficients: &[Tabulated; MOST_TERMS]) -> Limbs<N> {
    let mut sum = Limbs::ZERO;
    macro_rules! horner {
        ($($k:literal)*) => {$(
            if $k < 64 * N / SMALL_BITS {
                let factor = sum.plus(Limbs::fraction(&coefficients[$k]));
                sum = e.times(factor, const { SMALL_BITS * $k / 64 });
            }
        )*};
    }
    horner!(7 6 5 4 3 2 1 0);
    sum
}

#[inline(always)]
fn is_small<const N: usize>(e: Limbs<N>) -> bool {
    e.top() >> (64 - SMALL_BITS) == 0
}

/// mantissa·2^exponent, with a mantissa of at least 1/2.
#[derive(Clone, Copy, Debug)]
pub struct Float<const N: usize> {
    pub mantissa: Limbs<N>,
    pub exponent: i32,
}

impl<const N: usize> Float<N> {
    /// A positive integer, exactly.
    #[inline(always)]
    pub fn of(n: u128) -> Self {
        let zeros = n.leading_zeros();
        let n = n << zeros;
        Self {
            mantissa: Limbs::fraction(&[n as u64, (n >> 64) as u64]),
            exponent: 128 - zeros as i32,
        }
    }

    /// fraction·2^exponent, exactly. The fraction's top word must not be 0.
    #[inline(always)]
    pub fn scaled(fraction: Limbs<N>, exponent: i32) -> Self {
        let zeros = 63 - fraction.top().ilog2();
        Self {
            mantissa: fraction.up(zeros),
            exponent: exponent - zeros as i32,
        }
    }

    /// With a relative error of 50 last places.
    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        Self::scaled(
            self.mantissa.times(other.mantissa, 0),
            self.exponent + other.exponent,
        )
    }

    /// With a relative error of 8 last places.
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent) + 1;
        let aligned = |term: Self| term.mantissa.down(exponent.abs_diff(term.exponent));
        Self::scaled(aligned(self).plus(aligned(other)), exponent)
    }

    /// 1/√self, with a relative error of 250 last places. The guess in doubles is checked.
    pub fn inverse_root(self) -> Option<Self> {
        const JUST_BELOW: f64 = ((1u128 << 93) - (1 << 43)) as f64;
        let odd = self.exponent & 1;
        let m = self.mantissa.down(odd as u32);
        // y is just below 1/(2√m), and 4m·y² = 1 − e.
        let y = ((JUST_BELOW / ((m.top() >> 2) as i64 as f64).sqrt()) as i64 as u64) << 1;
        let quarter = m.times_word(y).times_word(y);
        let e = quarter.up(2).complement();
        if quarter.top() >> 62 != 0 || !is_small(e) {
            return None;
        }
        let correction = series(e, &ROOT_SERIES).times_word(y);
        let (root, is_whole) = Limbs::fraction(&[y]).overflowing_plus(correction);
        (!is_whole).then(|| Self::scaled(root, 1 - (self.exponent + odd) / 2))
    }

    /// The logarithm, within 120 last places and one more for each unit of the exponent.
    pub fn log(self) -> Option<Limbs<N>> {
        let log_2 = Limbs::fraction(LOG_2.get_or_init(|| tabulated_log(2 << 64)));
        let power = log_2.multiple(Limbs([self.exponent.unsigned_abs().into()]));
        let mut sum = if self.exponent < 0 {
            Limbs::ZERO.minus(power)
        } else {
            power
        };
        // The mantissa is 1 − e, and each level multiplies it by 1 + h.
        let mut e = self.mantissa.complement();
        for (rows, level) in STEPS.iter().zip(LEVELS) {
            let row = e.top() >> (64 - level);
            let (h, log) = rows.get(row as usize)?.get_or_init(|| {
                let h = (u128::from(row) << 64) / u128::from((1 << level) - row);
                (h as u64, tabulated_log((1 << 64) + h))
            });
            e = e.plus(e.times_word(*h));
            e.0[N - 1] = e.top().checked_sub(*h)?;
            sum = sum.minus(Limbs::fraction(log));
        }
        is_small(e).then(|| sum.minus(series(e, &LOG_SERIES)))
    }
}
