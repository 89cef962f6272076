//! The lattices that hold the solutions of a normal form (Lemma A in `docs/systems-proof.md`).
//!
//! A solution with gcd(X, Y) = f has X ≡ r·Y (mod n) after division by f, where n = c/f² and
//! a·r² + b ≡ 0 (mod n). On that lattice (a·X² + b·Y²)/n is a whole quadratic form, which must take
//! the value 1.

use std::mem::swap;

use rug::{
    Complete, Integer,
    ops::{DivRounding, NegAssign, Pow, RemRounding},
};

use super::{Conic, NormalForm};
use crate::{
    primes::square_roots,
    work::{ROOT_WORDS, Stop, Work, modular_product, product, words},
};

/// a·s² + 2b·s·t + c·t², with b² − a·c = d.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Form {
    pub a: Integer,
    pub b: Integer,
    pub c: Integer,
}

impl Form {
    /// Changes the basis from (e₁, e₂) to (e₂, δ·e₂ − e₁), and returns δ. The new b is the greatest
    /// that is at most `top`.
    pub fn turn(&mut self, top: &Integer) -> Integer {
        let Self { a, b, c } = self;
        let mut delta = (top + &*b).complete().div_floor(&*c.as_abs());
        if c.is_negative() {
            delta.neg_assign();
        }
        let next = (&delta * &*c).complete() - &*b;
        *b -= &next;
        *a -= &delta * &*b;
        *b = next;
        swap(a, c);
        delta
    }

    /// The cost of a turn that gave this form.
    pub fn cost_of_turn(&self, delta: &Integer) -> u64 {
        5 * product(words(&self.a).max(words(&self.b)), words(delta))
    }
}

/// A form, and the two vectors (X, Y) at which it has s and t as coordinates.
pub struct Lattice {
    pub form: Form,
    pub basis: [[Integer; 2]; 2],
}

impl Lattice {
    pub fn turn(&mut self, top: &Integer, work: &Work) -> Result<(), Stop> {
        let delta = self.form.turn(top);
        let [first, second] = &mut self.basis;
        for (old, kept) in first.iter_mut().zip(&*second) {
            old.neg_assign();
            *old += &delta * kept;
        }
        swap(first, second);
        let cost = self.form.cost_of_turn(&delta) + 3 * product(words(&first[0]), words(&delta));
        work.spend(cost, "its constant has too many divisors")
    }

    /// A turn that leaves |b| at most half of the new |a|.
    pub fn turn_to_centre(&mut self, work: &Work) -> Result<(), Stop> {
        self.turn(&(self.form.c.clone().abs() / 2u32), work)
    }
}

/// f, and a square root of d modulo `modulus`, over the primes so far.
struct Choice {
    f: Integer,
    root: Integer,
    modulus: Integer,
}

impl NormalForm {
    /// Every solution lies in one of these, up to the sign of Y.
    pub(super) fn lattices(&self, work: &Work) -> Result<Vec<Lattice>, Stop> {
        if self.has_common_factor() {
            return Ok(Vec::new());
        }
        let Conic { a, b, c, .. } = &self.conic;
        let mut lattices = Vec::new();
        for Choice { f, root, modulus } in self.choices(work)? {
            let inverse = a.clone().invert(&modulus).expect("c is prime to a");
            let r = root * inverse % &modulus;
            // −r gives the mirror image.
            if r.clone() * 2u32 > modulus {
                continue;
            }
            let n = modulus * c.clone().signum();
            lattices.push(Lattice {
                form: Form {
                    a: (a * &n).into(),
                    b: (a * &r).into(),
                    c: (r.clone().square() * a + b) / &n,
                },
                basis: [[n * &f, Integer::new()], [r * &f, f]],
            });
        }
        Ok(lattices)
    }

    fn choices(&self, work: &Work) -> Result<Vec<Choice>, Stop> {
        let d = self.conic.d();
        let mut by_prime = Vec::new();
        for (p, exponent) in &self.factors {
            let products = 5 * u64::from(p.significant_bits());
            work.spend(products * modular_product(p), "its constant is too large")?;
            let levels = square_roots(&d, p, *exponent)?;
            let mut choices = Vec::new();
            for in_f in 0..=exponent / 2 {
                let level = exponent - 2 * in_f;
                choices.extend(levels[level as usize].iter().map(|root| Choice {
                    f: p.clone().pow(in_f),
                    root: root.clone(),
                    modulus: p.clone().pow(level),
                }));
            }
            if choices.is_empty() {
                return Ok(choices);
            }
            by_prime.push(choices);
        }
        let counts = by_prime.iter().map(|choices| choices.len() as u64);
        let size = counts.fold(words(&self.conic.c), u64::saturating_mul);
        work.allow(size, ROOT_WORDS, "its constant has too many divisors")?;
        let Conic { a, b, c, .. } = &self.conic;
        let cost = 20 * product(words(a) + words(b) + words(c), words(c));
        work.spend(size / words(c) * cost, "its constant has too many divisors")?;

        let one = Choice {
            f: 1.into(),
            root: 0.into(),
            modulus: 1.into(),
        };
        Ok(by_prime.iter().fold(vec![one], |so_far, choices| {
            let pairs = so_far
                .iter()
                .flat_map(|old| choices.iter().map(|new| old.with(new)));
            pairs.collect()
        }))
    }
}

impl Choice {
    /// The Chinese remainder theorem.
    fn with(&self, other: &Self) -> Self {
        let inverse = self.modulus.clone().invert(&other.modulus);
        let steps = inverse.expect("the primes differ") * (&other.root - &self.root).complete();
        Self {
            f: (&self.f * &other.f).into(),
            root: steps.rem_euc(&other.modulus) * &self.modulus + &self.root,
            modulus: (&self.modulus * &other.modulus).into(),
        }
    }
}
