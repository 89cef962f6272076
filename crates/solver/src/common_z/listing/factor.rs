//! The prime powers of a z, by trial division in vectors.

use std::sync::LazyLock;

use super::scan::Row;
use crate::{
    lanes::{Job, Kernel, Lanes, SHIFT, WIDEST},
    unit::gcd_and_cofactor,
};

/// Each odd number that is factored is below the square of this.
const PRIME_END: usize = 1 << 21;

/// The odd primes to a little past [`PRIME_END`], and their reciprocals.
static PRIMES: LazyLock<[Vec<f64>; 2]> = LazyLock::new(|| {
    let mut is_composite = vec![false; (PRIME_END + 100 * WIDEST) / 2];
    let mut primes = Vec::new();
    for index in 1..is_composite.len() {
        if !is_composite[index] {
            let prime = 2 * index + 1;
            let multiples = is_composite.iter_mut().skip(prime * prime / 2);
            multiples.step_by(prime).for_each(|flag| *flag = true);
            primes.push(prime as f64);
        }
    }
    let reciprocals = primes.iter().map(|prime| prime.recip()).collect();
    [primes, reciprocals]
});

/// The powers of distinct primes whose product is the row's z, in no particular order.
///
/// z² divides (y − 1)(y + 1). So its odd part is u·v with u² | y − 1 and v² | y + 1, and y < 2⁸⁴.
pub(super) fn prime_powers(kernel: Kernel, Row { y, z, .. }: Row) -> Vec<u64> {
    let twos = 1 << z.trailing_zeros();
    let odd = z / twos;
    let u = gcd_and_cofactor(((y - 1) % u128::from(odd)) as i64, odd as i64).0 as u64;
    let mut powers = Vec::with_capacity(16);
    powers.extend((twos > 1).then_some(twos));
    for part in [u, odd / u] {
        assert!(part.isqrt() < PRIME_END as u64, "{y} is no root for {z}");
        kernel.run(Divide(part, &mut powers));
    }
    powers
}

/// Appends the prime powers of an odd number.
struct Divide<'a>(u64, &'a mut Vec<u64>);

impl Job for Divide<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(mut rest, powers) = self;
        let [primes, reciprocals] =
            (PRIMES.each_ref()).map(|all| all.chunks_exact(V::Group::WIDTH));
        for (primes, reciprocals) in primes.zip(reciprocals) {
            if primes[0] * primes[0] > rest as i64 as f64 {
                break;
            }
            // A whole quotient is rounded to itself, and each remainder is exact.
            let (n, shift) = (V::Group::splat(rest as i64 as f64), V::Group::splat(SHIFT));
            let negated = shift - n.loose_mul_add(V::Group::load(reciprocals), shift);
            let remainder = negated.loose_mul_add(V::Group::load(primes), n);
            let mut divisors = remainder.abs().less(V::Group::splat(0.5));
            while divisors != 0 {
                let (prime, mut power) = (primes[divisors.trailing_zeros() as usize] as u64, 1);
                while rest.is_multiple_of(prime) {
                    (rest, power) = (rest / prime, power * prime);
                }
                powers.push(power);
                divisors &= divisors - 1;
            }
        }
        powers.extend((rest > 1).then_some(rest));
    }
}
