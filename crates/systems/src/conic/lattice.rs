//! The lattices that hold the solutions of a normal form (Lemma A in `docs/systems-proof.md`).
//!
//! A solution with gcd(X, Y) = f has X ≡ r·Y (mod n) after division by f, where n = c/f² and
//! a·r² + b ≡ 0 (mod n). On that lattice (a·X² + b·Y²)/n is a whole quadratic form, which must take
//! the value 1.

use std::mem::swap;

use super::{Conic, NormalForm};
use crate::{
    primes::square_roots,
    whole::Whole,
    work::{Factors, ROOT_WORDS, Stop, Work, modular_product, product, words},
};

const EXCESS: &str = "its constant has too many divisors";

/// a·s² + 2b·s·t + c·t², with b² − a·c = d.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Form<Z> {
    pub a: Z,
    pub b: Z,
    pub c: Z,
}

impl<Z: Whole> Form<Z> {
    /// Changes the basis from (e₁, e₂) to (e₂, δ·e₂ − e₁), and returns δ. The new b is the greatest
    /// that is at most `top`.
    #[inline(always)]
    pub fn turn(&mut self, top: &Z) -> Z {
        let Self { a, b, c } = self;
        let delta = top.plus(b).floor_over(&c.size()).with_sign_of(c);
        let next = delta.times(c).minus(b);
        *a = a.minus(&delta.times(&b.minus(&next)));
        *b = next;
        swap(a, c);
        delta
    }

    /// The cost of a turn that gave this form.
    #[inline]
    pub fn cost_of_turn(&self, delta: &Z) -> u64 {
        5 * product(words(&self.a).max(words(&self.b)), words(delta))
    }
}

/// Two vectors, in the coordinates of an earlier basis.
pub type Basis<Z> = [[Z; 2]; 2];

/// What a turn by δ does to a basis.
#[inline(always)]
pub fn turn_basis<Z: Whole>([first, second]: &mut Basis<Z>, delta: &Z) {
    for (old, kept) in first.iter_mut().zip(second) {
        *old = delta.times(kept).minus(old);
        swap(old, kept);
    }
}

/// A form, and the two vectors (X, Y) at which it has s and t as coordinates.
pub struct Lattice<Z> {
    pub form: Form<Z>,
    pub basis: Basis<Z>,
}

impl<Z: Whole> Lattice<Z> {
    pub fn turn(&mut self, top: &Z, work: &Work) -> Result<(), Stop> {
        let delta = self.form.turn(top);
        turn_basis(&mut self.basis, &delta);
        let length = words(&self.basis[0][0]);
        let cost = self.form.cost_of_turn(&delta) + 3 * product(length, words(&delta));
        work.spend(cost, EXCESS)
    }

    /// A turn that leaves |b| at most half of the new |a|.
    pub fn turn_to_centre(&mut self, work: &Work) -> Result<(), Stop> {
        self.turn(&self.form.c.size().half(), work)
    }
}

/// f, and an r with a·r² + b ≡ 0 modulo `modulus`, over the primes so far.
struct Choice<Z> {
    f: Z,
    r: Z,
    modulus: Z,
}

impl<Z: Whole> NormalForm<Z> {
    /// Every solution lies in one of these, up to the sign of Y. `factors` are those of c.
    pub(super) fn lattices(
        &self,
        factors: &Factors<Z>,
        work: &Work,
    ) -> Result<Vec<Lattice<Z>>, Stop> {
        if self.has_common_factor() {
            return Ok(Vec::new());
        }
        // The forms start at about a·c, so X and Y change places if b is the shorter.
        let Conic { a, b, c, .. } = &self.conic;
        let is_exchanged = b.bits() < a.bits();
        let (a, b) = if is_exchanged { (b, a) } else { (a, b) };
        let mut lattices = Vec::new();
        for Choice { f, r, modulus } in choices([a, b, c], factors, work)? {
            // −r gives the mirror image.
            if r.shifted(1) > modulus {
                continue;
            }
            let (n, middle) = (modulus.with_sign_of(c), a.times(&r));
            let form = Form {
                a: a.times(&n),
                c: middle.times(&r).plus(b).over(&n),
                b: middle,
            };
            let mut basis = [[n.times(&f), Z::of(0)], [r.times(&f), f]];
            if is_exchanged {
                basis.iter_mut().for_each(|vector| vector.reverse());
            }
            lattices.push(Lattice { form, basis });
        }
        Ok(lattices)
    }
}

fn choices<Z: Whole>(
    [a, b, c]: [&Z; 3],
    factors: &Factors<Z>,
    work: &Work,
) -> Result<Vec<Choice<Z>>, Stop> {
    let d = a.times(b).negated();
    let mut by_prime = Vec::new();
    for (p, exponent) in factors {
        let products = 5 * u64::from(p.bits());
        work.spend(products * modular_product(p), "its constant is too large")?;
        let levels = square_roots(&d, p, *exponent)?;
        let (mut f, mut modulus) = (Z::of(1), (0..*exponent).fold(Z::of(1), |n, _| n.times(p)));
        let (inverse, mut choices) = (a.inverse(&modulus), Vec::new());
        for roots in levels.iter().rev().step_by(2) {
            choices.extend(roots.iter().map(|root| Choice {
                f: f.clone(),
                r: root.times(&inverse).modulo(&modulus),
                modulus: modulus.clone(),
            }));
            (f, modulus) = (f.times(p), modulus.over(&p.squared()));
        }
        if choices.is_empty() {
            return Ok(choices);
        }
        by_prime.push(choices);
    }
    let counts = by_prime.iter().map(|choices| choices.len() as u64);
    let size = counts.fold(words(c), u64::saturating_mul);
    work.allow(size, ROOT_WORDS, EXCESS)?;
    let cost = 20 * product(words(a) + words(b) + words(c), words(c));
    work.spend(size / words(c) * cost, EXCESS)?;

    let one = Choice {
        f: Z::of(1),
        r: Z::of(0),
        modulus: Z::of(1),
    };
    Ok(by_prime
        .iter()
        .fold(vec![one], |old, new| combined(&old, new)))
}

/// The Chinese remainder theorem, for every pair. Neighbours with one modulus share an inverse.
fn combined<Z: Whole>(old: &[Choice<Z>], new: &[Choice<Z>]) -> Vec<Choice<Z>> {
    let alike = |first: &Choice<Z>, second: &Choice<Z>| first.modulus == second.modulus;
    let mut all = Vec::with_capacity(old.len() * new.len());
    for old in old.chunk_by(alike) {
        for new in new.chunk_by(alike) {
            let (stride, added) = (&old[0].modulus, &new[0].modulus);
            let (inverse, modulus) = (stride.inverse(added), stride.times(added));
            let f = old[0].f.times(&new[0].f);
            for (old, new) in old
                .iter()
                .flat_map(|old| new.iter().map(move |new| (old, new)))
            {
                let steps = new.r.minus(&old.r).modulo(added).times(&inverse);
                all.push(Choice {
                    f: f.clone(),
                    r: steps.modulo(added).times(stride).plus(&old.r),
                    modulus: modulus.clone(),
                });
            }
        }
    }
    all
}
