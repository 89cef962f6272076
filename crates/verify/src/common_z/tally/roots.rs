//! The count and the sum of the roots of 1 modulo z² below a bound.
//!
//! Let M = z² for odd z and z²/2 for even z. Then x² ≡ 1 (mod z²) exactly when x ≡ ±1 modulo each
//! prime power in M. The two signs differ, unless that power is 2. With E ≡ 1 modulo one power and
//! E ≡ 0 modulo the rest of M, subtracting 2E from a root turns its sign there from + to −.

use std::sync::LazyLock;

use pellsweep_workload::Tally;

/// An odd prime, ready for exact division.
struct Prime {
    value: u64,
    /// Modulo 2⁶⁴.
    inverse: u64,
    /// A number is a multiple just if its product with the inverse is at most this.
    most_quotient: u64,
}

/// Enough of them to factor any number below 2⁴³.
static ODD_PRIMES: LazyLock<Vec<Prime>> = LazyLock::new(|| {
    let end = (1u64 << 43).isqrt() as usize + 1;
    let (mut is_composite, mut primes) = (vec![false; end], Vec::new());
    for p in (3..end).step_by(2) {
        if !is_composite[p] {
            let multiples = (3 * p..end).step_by(2 * p);
            multiples.for_each(|multiple| is_composite[multiple] = true);
            let value = p as u64;
            let newton = |r: u64, _| r.wrapping_mul(2u64.wrapping_sub(r.wrapping_mul(value)));
            primes.push(Prime {
                value,
                inverse: (0..5).fold(value, newton),
                most_quotient: u64::MAX / value,
            });
        }
    }
    primes
});

/// One thread's workspace.
#[derive(Default)]
pub(super) struct Roots {
    /// The prime powers of z, other than 2.
    powers: Vec<u64>,
    /// One root of each pair ±r, from 1 to M.
    half: Vec<u128>,
}

impl Roots {
    /// The tally of the roots x with 1 < x < y. z is given as two factors below 2⁴³, with no odd
    /// prime in common.
    pub(super) fn tally_below(&mut self, y: u128, factors_of_z: [u64; 2]) -> Tally {
        let z = factors_of_z[0] * factors_of_z[1];
        self.powers.clear();
        self.powers
            .extend(z.is_multiple_of(4).then_some(1 << z.trailing_zeros()));
        factors_of_z.into_iter().for_each(|n| self.factor(n));
        self.powers.sort_unstable();
        // The sign at the largest power stays fixed. Each other is below √z, so its square fits.
        let has_signs = self.powers.pop().is_some();

        let modulus = square_or_half(z);
        self.half.clear();
        self.half.push(1);
        for &power in &self.powers {
            let part = square_or_half(power);
            let rest = modulus / part;
            let inverse = inverse((rest % part) as u64, part as u64);
            let flip = rest * (u128::from(2 * inverse) % part);
            for i in 0..self.half.len() {
                let difference = self.half[i].wrapping_sub(flip);
                (self.half).push(difference.min(difference.wrapping_add(modulus)));
            }
        }

        let (mut count, mut sum) = (0u64, 0u64);
        let mut add_progression = |first: u128| {
            if first < y {
                // y/M is at most 2√b.
                let terms = ((y - 1 - first) / modulus) as u64 + 1;
                let steps = (modulus as u64).wrapping_mul(terms * (terms - 1) / 2);
                count += terms;
                sum = (sum.wrapping_add(steps)).wrapping_add(terms.wrapping_mul(first as u64));
            }
        };
        for &root in &self.half {
            add_progression(root);
            if has_signs {
                add_progression(modulus - root);
            }
        }
        // That took in x = 1.
        Tally {
            candidates: count - 1,
            checksum: sum.wrapping_sub(1) % (1 << 63),
        }
    }

    /// Appends the powers of odd primes in n.
    fn factor(&mut self, n: u64) {
        let mut rest = n >> n.trailing_zeros();
        // A few at a time, so that most of them cost no branch.
        for primes in ODD_PRIMES.chunks(8) {
            if primes[0].value.pow(2) > rest {
                break;
            }
            let divides =
                |prime: &Prime, n: u64| n.wrapping_mul(prime.inverse) <= prime.most_quotient;
            if !(primes.iter()).fold(false, |any, prime| any | divides(prime, rest)) {
                continue;
            }
            for prime in primes {
                let mut power = 1;
                while divides(prime, rest) {
                    (rest, power) = (rest.wrapping_mul(prime.inverse), power * prime.value);
                }
                self.powers.extend((power > 1).then_some(power));
            }
        }
        self.powers.extend((rest > 1).then_some(rest));
    }
}

fn square_or_half(n: u64) -> u128 {
    u128::from(n).pow(2) >> u32::from(n.is_multiple_of(2))
}

/// Of a value that is prime to the modulus, which is below 2⁶³.
fn inverse(value: u64, modulus: u64) -> u64 {
    let (mut larger, mut smaller) = ((modulus, 0i64), (value, 1i64));
    while smaller.0 > 1 {
        let times = (larger.0 / smaller.0) as i64;
        (larger, smaller) = (
            smaller,
            (larger.0 % smaller.0, larger.1 - times * smaller.1),
        );
    }
    smaller.1.rem_euclid(modulus as i64) as u64
}
