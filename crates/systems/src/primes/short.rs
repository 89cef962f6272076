//! Divisors by machine arithmetic: trial division by multiplying, and Pollard's rho for one word.

use rug::Integer;

use crate::{whole::word::short_gcd, work::Stop};

/// Trial division takes the primes below this.
const TRIAL_LIMIT: u64 = 1 << 12;
/// Steps of a walk between two gcds.
const BATCH: u64 = 64;
/// The cost of one step.
pub const STEP_COST: u64 = 6;

/// The inverse of an odd number modulo 2⁶⁴, by Newton's method.
const fn inverse(n: u64) -> u64 {
    let (mut inverse, mut bits) = (n, 3);
    while bits < 64 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(n.wrapping_mul(inverse)));
        bits *= 2;
    }
    inverse
}

/// An odd prime p. It divides n just when n·`inverse` is at most `last` modulo 2⁶⁴, and that is then n/p.
#[derive(Clone, Copy)]
struct Trial {
    p: u64,
    inverse: u64,
    last: u64,
}

static TRIALS: [Trial; 563] = {
    let mut trials = [Trial {
        p: 0,
        inverse: 0,
        last: 0,
    }; 563];
    let (mut count, mut p) = (0, 3);
    while p < TRIAL_LIMIT {
        let mut divisor = 3;
        while divisor * divisor <= p && p % divisor != 0 {
            divisor += 2;
        }
        if divisor * divisor > p {
            trials[count] = Trial {
                p,
                inverse: inverse(p),
                last: u64::MAX / p,
            };
            count += 1;
        }
        p += 2;
    }
    assert!(count == trials.len());
    trials
};

/// Reports the primes of an n ≥ 1 that trial division finds, in rising order with their exponents, and
/// returns the rest.
#[inline]
pub fn divide_out(mut n: u64, mut found: impl FnMut(u64, u32)) -> u64 {
    if n.is_multiple_of(2) {
        found(2, n.trailing_zeros());
        n >>= n.trailing_zeros();
    }
    for &Trial { p, inverse, last } in &TRIALS {
        if p * p > n {
            if n > 1 {
                found(n, 1);
            }
            return 1;
        }
        let mut exponent = 0;
        while n.wrapping_mul(inverse) <= last {
            (n, exponent) = (n.wrapping_mul(inverse), exponent + 1);
        }
        if exponent > 0 {
            found(p, exponent);
        }
    }
    n
}

/// The primes below [`TRIAL_LIMIT`] that divide a number of any length.
pub fn small_divisors(n: &Integer) -> impl Iterator<Item = u64> {
    // A product of five fits a word.
    let odd = TRIALS.chunks(5).flat_map(move |trials| {
        let product: u64 = trials.iter().map(|trial| trial.p).product();
        let rest = match n.to_u128() {
            Some(n) => (n % u128::from(product)) as u64,
            None => Integer::from(n % product).to_u64_wrapping(),
        };
        let divides = move |trial: &&Trial| rest.wrapping_mul(trial.inverse) <= trial.last;
        trials.iter().filter(divides).map(|trial| trial.p)
    });
    n.is_even().then_some(2).into_iter().chain(odd)
}

/// A proper divisor of an odd composite number, by Brent's cycle in Montgomery's arithmetic. No proof
/// rests on the walk: its result is a gcd.
pub fn split(n: u64, mut spend: impl FnMut(u64) -> Result<(), Stop>) -> Result<u64, Stop> {
    let inverse = inverse(n);
    // (a·b + c)/2⁶⁴ modulo n.
    let reduced = |a: u64, b: u64, c: u64| {
        let sum = u128::from(a) * u128::from(b) + u128::from(c);
        let multiple = u128::from((sum as u64).wrapping_mul(inverse)) * u128::from(n);
        let (difference, is_below) = ((sum >> 64) as u64).overflowing_sub((multiple >> 64) as u64);
        difference.wrapping_add(if is_below { n } else { 0 })
    };
    let (mut shift, mut runner, mut marker, mut batches) = (1, 2, 2, 0u64);
    loop {
        spend(BATCH)?;
        let (start, mut product) = (runner, 1);
        for _ in 0..BATCH {
            runner = reduced(runner, runner, shift);
            product = reduced(product, runner.abs_diff(marker), 0);
        }
        batches += 1;
        match short_gcd(product, n) {
            1 if batches.is_power_of_two() => marker = runner,
            1 => {}
            divisor if divisor != n => return Ok(divisor),
            // The batch met every factor, and perhaps one of its steps did not.
            _ => {
                let steps = std::iter::successors(Some(start), |&x| Some(reduced(x, x, shift)));
                let mut divisors = steps.skip(1).map(|x| short_gcd(x.abs_diff(marker), n));
                match divisors.find(|&divisor| divisor != 1) {
                    Some(divisor) if divisor != n => return Ok(divisor),
                    _ => (shift, batches) = (shift + 1, 0),
                }
            }
        }
    }
}
