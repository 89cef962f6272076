//! The square roots of n modulo each c of a window: by a sieve, Hensel's lemma and Chinese remainders.

use super::modular::{inverse, product, square_root, sum};

/// A number up to 10¹² has no more different prime factors.
const MOST_PRIMES: usize = 11;

/// What every window of one run shares.
pub struct Sieve {
    pub n: i64,
    /// The root of n, if it is a square.
    root: Option<u64>,
    /// Up to the root of the greatest c.
    primes: Vec<u32>,
}

/// The sieve's primes that divide one c.
#[derive(Clone, Copy, Default)]
pub struct Divisors {
    count: usize,
    primes: [u32; MOST_PRIMES],
}

/// Buffers for the roots modulo one c.
#[derive(Default)]
pub struct Roots {
    of_c: Vec<u64>,
    of_power: Vec<u64>,
    spare: Vec<u64>,
}

impl Sieve {
    pub fn new(n: i64, greatest: u64) -> Self {
        let limit = greatest.isqrt() as usize;
        let (mut is_composite, mut primes) = (vec![false; limit + 1], Vec::new());
        for p in 2..=limit {
            if !is_composite[p] {
                primes.push(p as u32);
                (p.saturating_mul(p)..=limit)
                    .step_by(p)
                    .for_each(|it| is_composite[it] = true);
            }
        }
        let root = n.checked_isqrt().filter(|root| root * root == n);
        Self {
            n,
            root: root.map(i64::unsigned_abs),
            primes,
        }
    }

    /// Fills `window` with an entry for each c from `first` to `last`.
    pub fn sift(&self, first: u64, last: u64, window: &mut Vec<Divisors>) {
        window.clear();
        window.resize((last - first + 1) as usize, Divisors::default());
        for &p in &self.primes {
            let step = u64::from(p);
            if step * step > last {
                break;
            }
            let start = first.next_multiple_of(step) - first;
            for entry in window.iter_mut().skip(start as usize).step_by(p as usize) {
                entry.primes[entry.count] = p;
                entry.count += 1;
            }
        }
    }

    /// Every s below c with s² ≡ n.
    pub fn roots<'a>(&self, c: u64, divisors: &Divisors, roots: &'a mut Roots) -> &'a [u64] {
        roots.of_c.clear();
        roots.of_c.push(0);
        let mut small = divisors.primes[..divisors.count].iter();
        // The selectors add up to 1, so the last needs no inverse.
        let (mut rest, mut last_selector) = (c, 1);
        while rest > 1 && !roots.of_c.is_empty() {
            let p = small.next().map_or(rest, |&p| p.into());
            self.modulo_prime(p, &mut roots.of_power);
            let mut power = p;
            rest /= p;
            while rest % p == 0 {
                self.lift(p, power, roots);
                (power, rest) = (power * p, rest / p);
            }
            // It is 1 modulo this power, and 0 modulo the others.
            let selector = match rest {
                1 => last_selector,
                _ => c / power * inverse(c / power, power),
            };
            last_selector = sum(last_selector, c - selector, c);
            roots.spare.clear();
            for &root in &roots.of_power {
                let term = product(root, selector, c);
                (roots.spare).extend(roots.of_c.iter().map(|&it| sum(it, term, c)));
            }
            std::mem::swap(&mut roots.of_c, &mut roots.spare);
        }
        &roots.of_c
    }

    fn residue(&self, modulus: u64) -> u64 {
        self.n.rem_euclid(modulus as i64) as u64
    }

    fn modulo_prime(&self, p: u64, roots: &mut Vec<u64>) {
        roots.clear();
        let known = self.root.map(|root| root % p);
        if let Some(root) = known.or_else(|| square_root(self.residue(p), p)) {
            roots.push(root);
            roots.extend((root != 0 && p != 2).then_some(p - root));
        }
    }

    /// From the roots modulo a power of p to those modulo the next.
    fn lift(&self, p: u64, power: u64, roots: &mut Roots) {
        let next = power * p;
        roots.spare.clear();
        for &root in &roots.of_power {
            let lack = sum(self.residue(next), next - product(root, root, next), next) / power;
            if 2 * root % p != 0 {
                (roots.spare).push(root + power * product(lack, inverse(2 * root, p), p));
            } else if lack == 0 {
                roots.spare.extend((0..p).map(|t| root + power * t));
            }
        }
        std::mem::swap(&mut roots.of_power, &mut roots.spare);
    }
}
