//! Factoring within a fixed number of steps: trial division, Pollard's rho, and elliptic curves.

use std::collections::BTreeMap;

use rug::{Assign, Complete, Integer, integer::IsPrime};

use super::{curves, short};
use crate::{
    whole::Whole,
    work::{FACTORING_STEPS, Factors, ROOT_WORDS, Stop, Work, modular_product, product, words},
};

/// Enough for primes of about eight digits. Past those, curves are quicker.
const RHO_STEPS: u64 = 1 << 14;
/// Steps between two gcds.
const BATCH: u64 = 16;
/// The multipliers that are tried for a difference of squares.
const MULTIPLIERS: u32 = 256;

/// The primes of an n that is not 0, in rising order, each with its exponent.
pub fn factor<Z: Whole>(n: &Z, work: &mut Work) -> Result<Factors<Z>, Stop> {
    let mut factors = Factors::new();
    let n = match n.word().map(i128::unsigned_abs).map(u64::try_from) {
        Some(Ok(n)) => match short::divide_out(n, |p, exponent| {
            factors.push((i128::from(p).into(), exponent))
        }) {
            1 => return Ok(factors),
            rest => Integer::from(rest),
        },
        _ => n.to_integer().abs(),
    };
    let rest = if words(&n) == 1 {
        factor_anew(&n, work)
    } else if let Some(known) = work.factored.get(&n) {
        known.clone()
    } else {
        let outcome = factor_anew(&n, work);
        work.factored.insert(n, outcome.clone());
        outcome
    };
    factors.extend(rest?.into_iter().map(|(p, exponent)| (p.into(), exponent)));
    Ok(factors)
}

/// The positive divisors of a number with these factors.
pub fn divisors<Z: Whole>(n: &Z, factors: &Factors<Z>, work: &Work) -> Result<Vec<Z>, Stop> {
    const EXCESS: &str = "its constant has too many divisors";
    let counts = factors.iter().map(|(_, exponent)| u64::from(exponent + 1));
    let size = counts.fold(words(n), u64::saturating_mul);
    work.allow(size, ROOT_WORDS, EXCESS)?;
    work.spend(size * 500, EXCESS)?;
    let mut divisors = vec![Z::of(1)];
    for (p, exponent) in factors {
        for index in 0..divisors.len() * *exponent as usize {
            divisors.push(divisors[index].times(p));
        }
    }
    Ok(divisors)
}

fn factor_anew(n: &Integer, work: &mut Work) -> Result<Factors, Stop> {
    let mut rest = n.clone();
    let mut primes = BTreeMap::new();
    for p in short::small_divisors(n) {
        primes.insert(Integer::from(p), rest.remove_factor_mut(&p.into()));
    }
    let mut effort = 0;
    while rest != 1 {
        let mut part = rest.clone();
        while !is_probable_prime(&part, work)? {
            let divisor = match perfect_root(&part) {
                Some(root) => root,
                None => match hinted(&part, n, work)? {
                    Some(divisor) => divisor,
                    None => split(&part, &mut effort, work)?,
                },
            };
            part = (part / &divisor).min(divisor);
        }
        if part.significant_bits() > 64 && !work.probable_primes.contains(&part) {
            work.probable_primes.push(part.clone());
        }
        let exponent = rest.remove_factor_mut(&part);
        primes.insert(part, exponent);
    }
    Ok(primes.into_iter().collect())
}

fn too_hard(n: &Integer) -> String {
    let digits = n.to_string().len();
    format!("a number of {digits} digits is too hard to factor")
}

fn is_probable_prime(n: &Integer, work: &Work) -> Result<bool, Stop> {
    // With 24 repetitions GMP runs just the Baillie–PSW test, which is never wrong below 2⁶⁴.
    let is_prime = n.is_probably_prime(24) != IsPrime::No;
    let products = u64::from(n.significant_bits()) * if is_prime { 4 } else { 1 };
    work.spend(products * modular_product(n), &too_hard(n))?;
    Ok(is_prime)
}

/// A proper divisor of a composite `part` of n: from a hint, or because a small multiple of n is a
/// difference of two squares, one of them small. The constants of Diophantine triples often are.
fn hinted(part: &Integer, n: &Integer, work: &Work) -> Result<Option<Integer>, Stop> {
    if words(part) == 1 {
        return Ok(None);
    }
    let hints = work
        .hints
        .iter()
        .map(|hint| 10 * product(words(hint), words(n)));
    let cost = hints.sum::<u64>() + u64::from(MULTIPLIERS) * modular_product(n);
    work.spend(cost, &too_hard(part))?;
    let differences = (1..=MULTIPLIERS).filter_map(|k| {
        let multiple = (n * (4 * k)).complete();
        let root = (multiple.clone() - 1u32).sqrt() + 1u32;
        let excess = root.clone().square() - multiple;
        excess.is_perfect_square().then(|| root - excess.sqrt())
    });
    let mut divisors = work
        .hints
        .iter()
        .cloned()
        .chain(differences)
        .map(|hint| hint.gcd(part));
    Ok(divisors.find(|divisor| *divisor != 1 && divisor != part))
}

fn perfect_root(n: &Integer) -> Option<Integer> {
    if !n.is_perfect_power() {
        return None;
    }
    let mut roots = (2..).map(|degree| n.clone().root_rem(Integer::new(), degree));
    roots.find(|(_, rest)| *rest == 0).map(|(root, _)| root)
}

/// A proper divisor of a composite number.
fn split(n: &Integer, effort: &mut u64, work: &Work) -> Result<Integer, Stop> {
    if let Some(n) = n.to_u64() {
        let spend =
            |steps| work.spend(steps * short::STEP_COST, "a constant is too hard to factor");
        return short::split(n, spend).map(Integer::from);
    }
    let weight = (words(n) * words(n).isqrt() / 3).max(1);
    let excess = too_hard(n);
    let mut spend = |multiplications: u64| {
        *effort += multiplications * weight;
        work.allow(*effort, FACTORING_STEPS, &excess)?;
        work.spend(multiplications * modular_product(n), &excess)
    };
    let mut divisor = Integer::from(1);
    // A walk that ends in n has met every factor at once, and another may not.
    for shift in 1.. {
        divisor = rho(n, shift, &mut spend)?;
        if divisor != *n {
            break;
        }
    }
    for number in 0.. {
        if divisor != 1 && divisor != *n {
            break;
        }
        spend(curves::multiplications(number))?;
        divisor = curves::divisor(n, number);
    }
    Ok(divisor)
}

/// A short walk of Pollard's rho, with Brent's cycle. It gives a divisor, which may be 1 or n.
fn rho(
    n: &Integer,
    shift: u32,
    spend: &mut impl FnMut(u64) -> Result<(), Stop>,
) -> Result<Integer, Stop> {
    let (mut runner, mut marker) = (Integer::from(2), Integer::from(2));
    let (mut product, mut difference) = (Integer::from(1), Integer::new());
    for step in 1..=RHO_STEPS {
        runner.square_mut();
        runner += shift;
        runner %= n;
        difference.assign(&runner - &marker);
        product *= &difference;
        product %= n;
        if step.is_power_of_two() {
            marker.assign(&runner);
        }
        if step % BATCH == 0 {
            spend(2 * BATCH)?;
            if product.gcd_ref(n).complete() != 1 {
                break;
            }
        }
    }
    Ok(product.gcd(n))
}

#[cfg(test)]
mod tests {
    use pellsweep_solver::Control;
    use rug::ops::Pow;

    use super::*;
    use crate::whole::Int;

    #[test]
    fn planted_primes_come_back() {
        let (control, mut random) = (Control::default(), fastrand::Rng::with_seed(1));
        for _ in 0..200 {
            let mut planted = BTreeMap::new();
            for _ in 0..random.u32(0..5) {
                let bits = random.u32(1..24);
                let prime = Integer::from(random.u32(..1 << bits)).next_prime();
                planted.insert(prime, random.u32(1..4));
            }
            let n: Integer = planted.iter().map(|(p, e)| p.clone().pow(*e)).product();
            let found = factor(&-n.clone(), &mut Work::new(&control)).unwrap();
            assert_eq!(found[..], Vec::from_iter(planted));
            let by_words = factor(&Int::from(&n), &mut Work::new(&control)).unwrap();
            assert!(by_words.into_iter().map(|(p, e)| (p.to(), e)).eq(found));
        }
    }

    #[test]
    fn curves_split_what_rho_cannot() {
        let control = Control::default();
        for digits in 9..17 {
            let low = (Integer::from(10).pow(digits) / 3u32).next_prime();
            let high = (low.clone() * 2u32).next_prime();
            let found = factor(&(low.clone() * &high), &mut Work::new(&control)).unwrap();
            assert_eq!(found[..], [(low, 1), (high, 1)]);
        }
    }

    #[test]
    fn a_large_prime_is_noted_as_probable() {
        let control = Control::default();
        let (mut work, prime) = (Work::new(&control), (Integer::from(1) << 89u32) - 1u32);
        let found = factor(&(prime.clone().pow(3) * 10007), &mut work).unwrap();
        assert_eq!(found[..], [(10007.into(), 1), (prime.clone(), 3)]);
        assert_eq!(work.probable_primes, [prime]);
    }
}
