//! Checks GMP and MPFR as they were built, in the operations that verdicts rest on.
//!
//! Their own tests take longer than the rest of the build, and are not run. What those guard against
//! is a compiler that gets the libraries wrong. Here integers are checked against machine
//! arithmetic, and intervals against series in exact integers.

use rug::{Float, Integer, float::Constant, integer::Order};

use crate::real::Interval;

/// Lengths in 64-bit words, across the sizes at which GMP changes its algorithms, and past those of
/// the highest working precision.
const LENGTHS: [usize; 12] = [1, 2, 3, 4, 5, 8, 17, 33, 70, 150, 400, 900];

/// Precisions in bits.
const PRECISIONS: [u32; 5] = [53, 192, 256, 384, 1536];

/// The prime 2⁶¹ − 1.
const MODULUS: u128 = (1 << 61) - 1;

pub(super) fn check() -> Result<(), String> {
    check_sizes(&LENGTHS, &PRECISIONS)
}

/// Every operation, but only at the sizes of an ordinary question.
pub(super) fn check_briefly() -> Result<(), String> {
    check_sizes(&LENGTHS[..8], &[192, 384])
}

fn check_sizes(lengths: &[usize], precisions: &[u32]) -> Result<(), String> {
    let mut seed = 1u64;
    let mut words = |length: usize| {
        let mut next = |_| {
            seed = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29) | 1;
            // Long runs of ones make carries travel.
            if seed.is_multiple_of(5) {
                u64::MAX
            } else {
                seed
            }
        };
        Integer::from_digits(&(0..length).map(&mut next).collect::<Vec<_>>(), Order::Lsf)
    };
    for &length in lengths {
        let (a, b) = (words(length), words(length / 2 + 1));
        if !integers_agree(&a, &b, &Integer::from(&a * &b)) {
            return Err(format!("GMP miscalculates with integers of {length} words"));
        }
    }
    for &bits in precisions {
        if !intervals_enclose(bits, &series(3, bits), &series(2, bits)) {
            return Err(format!(
                "MPFR miscalculates or rounds wrongly with {bits} bits"
            ));
        }
    }
    Ok(())
}

/// n modulo [`MODULUS`], without GMP's arithmetic.
fn residue(n: &Integer) -> u128 {
    let words = n.to_digits::<u64>(Order::Msf);
    (words.into_iter()).fold(0, |rest, word| (rest << 64 | u128::from(word)) % MODULUS)
}

/// For a, b ≥ 2, and their product as GMP has it.
fn integers_agree(a: &Integer, b: &Integer, product: &Integer) -> bool {
    let (square, next) = (Integer::from(a.square_ref()), Integer::from(product + 1u32));
    let below = Integer::from(&square - 1u32);
    residue(product) == residue(a) * residue(b) % MODULUS
        && residue(&square) == residue(a).pow(2) % MODULUS
        && residue(&Integer::from(a + b)) == (residue(a) + residue(b)) % MODULUS
        && residue(&Integer::from(a << 61u32)) == residue(a)
        && next.clone().div_rem(b.clone()) == (a.clone(), 1.into())
        && (square.is_perfect_square() && !below.is_perfect_square())
        && (square.clone().sqrt() == *a && below.sqrt() + 1u32 == *a)
        && (square * a).root(3) == *a
        && Integer::from(a * &next).gcd(&Integer::from(b * &next)) == a.clone().gcd(b) * &next
        && next.gcd(a) == 1
}

/// The point of [`series`] lies this far past the precision under test.
const GUARD: u32 = 64;

/// log((n + 1)/(n − 1))·2^(bits + GUARD), by the series of atanh. It is short by less than 2¹⁶.
fn series(n: u32, bits: u32) -> Integer {
    let (mut power, mut sum) = ((Integer::from(2) << (bits + GUARD)) / n, Integer::new());
    for odd in (1u32..).step_by(2) {
        if power == 0 {
            break;
        }
        sum += Integer::from(&power / odd);
        power /= n * n;
    }
    sum
}

/// Whether each result encloses its true value, and is only a few last places wide.
fn intervals_enclose(bits: u32, log_2: &Integer, log_3: &Integer) -> bool {
    let of = |n: u32| Interval::of(bits, n);
    let one = Integer::from(1) << (bits + GUARD);
    let log_24 = Integer::from(log_2 * 3u32) + log_3;
    // acosh(5/3) = log 3.
    let acosh = (Float::with_val(2 * bits, 5) / 3u32).acosh();
    let cases = [
        (of(2).ln(), log_2.clone()),
        (of(24).ln(), log_24.clone()),
        (of(24).quick_ln(), log_24),
        (Interval::of(bits, Constant::Log2), log_2.clone()),
        (Interval::of(bits, &acosh), log_3.clone()),
        (of(3).ln().exp(), one.clone() * 3u32),
        (of(7).sqrt(), (one.clone().square() * 7u32).sqrt()),
        (of(1) / &of(3), one.clone() / 3u32),
        (
            of(2).ln() * &of(3).ln(),
            Integer::from(log_2 * log_3) / &one,
        ),
        (
            of(3).ln() - &of(2).ln() + &of(1),
            Integer::from(log_3 - log_2) + &one,
        ),
    ];
    cases.into_iter().all(|(interval, truth)| {
        // The width is counted from the scaled ends, which are rounded outwards themselves.
        let truth = Float::with_val(bits + 2 * GUARD, truth) >> (bits + GUARD);
        interval.encloses(&truth) && interval.scaled().is_some_and(|ends| ends.width < 1 << 10)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_passes_here_and_notices_one_wrong_bit() {
        assert_eq!((check(), check_briefly()), (Ok(()), Ok(())));
        let (a, b) = (Integer::from(u128::MAX), Integer::from(u64::MAX - 58));
        let mut product = Integer::from(&a * &b);
        assert!(integers_agree(&a, &b, &product));
        assert!(!integers_agree(&a, &b, product.toggle_bit(100)));

        let (log_2, log_3) = (series(3, 192), series(2, 192));
        let last_place = Integer::from(1) << GUARD;
        assert!(!intervals_enclose(
            192,
            &(log_2.clone() + &last_place),
            &log_3
        ));
        assert!(!intervals_enclose(192, &(log_2 - &last_place), &log_3));
    }
}
