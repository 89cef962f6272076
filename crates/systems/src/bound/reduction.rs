//! A lower bound on |Λ| for each pair of classes (Lemmas E and F in `docs/systems-proof.md`).

use std::{cell::LazyCell, collections::BTreeMap};

use pellsweep_solver::certified::{Convergents, Form, Interval, Rough, reduce, with_enough_bits};
use rug::{Complete, Integer};

use super::constants::{exponent_limit, threshold};
use crate::{
    conic::{Conic, Orbits, Point},
    work::{PAIRS, Stop, Work, product, words},
};

const EXCESS: &str = "there are too many pairs of classes";

/// q proves |Λ| > 2^−bits for one pair of classes.
#[derive(Clone, Debug)]
pub struct Reduction {
    /// Whether the third logarithm depends on the others, so that Lemma F is used.
    pub two_terms: bool,
    pub q: Integer,
    pub bits: u32,
}

#[derive(Clone, Debug)]
pub struct Reductions {
    /// K.
    pub threshold: Integer,
    /// M.
    pub exponent_limit: Integer,
    /// One for every pair of classes, by their indices.
    pub pairs: BTreeMap<[usize; 2], Reduction>,
}

impl Reductions {
    pub fn weakest(&self) -> &Reduction {
        let weakest = self.pairs.values().max_by_key(|reduction| reduction.bits);
        weakest.expect("each equation has a class")
    }

    /// No solution has a larger |x|.
    pub fn bound(&self) -> Integer {
        self.threshold.clone() << self.weakest().bits
    }
}

/// d₁·d₂ must be no square.
pub fn two_fields(
    conics: [&Conic; 2],
    orbits: [&Orbits; 2],
    work: &Work,
) -> Result<Reductions, Stop> {
    let [rows, columns] = orbits.map(|orbits| orbits.classes.len());
    work.allow(rows as u64 * columns as u64, PAIRS, EXCESS)?;
    let limit = exponent_limit(conics, orbits);
    let is_dependent = dependent_pairs(conics, orbits, work)?;

    let mut open = Vec::from_iter((0..rows).flat_map(|i| (0..columns).map(move |j| [i, j])));
    let mut pairs = BTreeMap::new();
    let mut attempt = |bits: u32| {
        let length = u64::from(bits / 64);
        let [mut first, mut second] = orbits.map(|orbits| Logarithms::new(orbits, bits));
        let mu = first.unit.clone() / &second.unit;
        for [i, j] in std::mem::take(&mut open) {
            let reduction = if is_dependent(i, j) {
                two_terms(&mu, &limit)
            } else {
                let tau = (first.class(i, work)? - &second.class(j, work)?) / &second.unit;
                three_terms(&mu, tau, &limit)
            };
            // A convergent gains about 1.7 bits, and each from the least q up is tried.
            let reached = reduction
                .as_ref()
                .map_or(bits / 2, |r| r.q.significant_bits());
            let tried = u64::from(reached.saturating_sub(limit.significant_bits())) * 3 / 5;
            let each = 3 * product(length, u64::from(reached / 128 + 1));
            work.spend(2000 + 10 * product(length, length) + tried * each, EXCESS)?;
            match reduction {
                Some(reduction) => drop(pairs.insert([i, j], reduction)),
                None => open.push([i, j]),
            }
        }
        Ok(open.is_empty().then_some(()))
    };
    with_enough_bits("the reduction", |bits| attempt(bits).transpose())
        .map_err(Stop::Undecided)??;
    Ok(Reductions {
        threshold: threshold(conics),
        exponent_limit: limit,
        pairs,
    })
}

fn three_terms(mu: &Interval, tau: Interval, limit: &Integer) -> Option<Reduction> {
    // With these c and r, the solver's bound is at least the floor of log₂(q/e₀).
    let reduced = reduce(Form {
        mu: mu.clone(),
        tau,
        c: Rough::near(1.0),
        r: Rough::ln_2_times(1),
        limit: limit.clone(),
        least_q: limit.clone() * 4u32,
    })?;
    Some(Reduction {
        two_terms: false,
        q: reduced.q,
        bits: reduced.bound + 1,
    })
}

fn two_terms(mu: &Interval, limit: &Integer) -> Option<Reduction> {
    let mut convergents = Convergents::of(&*mu.scaled()?, mu.bits())?;
    convergents.advance_to(&(limit.clone() * 12u32))?;
    let q = convergents.denominator().clone();
    Some(Reduction {
        two_terms: true,
        bits: (q.clone() * 12u32).significant_bits(),
        q,
    })
}

/// Tells whether |ν₁| = |ν₂| and both classes are ambiguous.
fn dependent_pairs(
    conics: [&Conic; 2],
    orbits: [&Orbits; 2],
    work: &Work,
) -> Result<impl Fn(usize, usize) -> bool + use<>, Stop> {
    let [left, right] = [0, 1].map(|i| {
        let other = conics[1 - i];
        other.x.u.clone().square() * &other.a * &*conics[i].c.as_abs()
    });
    let [rows, columns] = orbits.map(|orbits| match left == right {
        true => ambiguous_classes(orbits, work),
        false => Ok(vec![false; orbits.classes.len()]),
    });
    let (rows, columns) = (rows?, columns?);
    Ok(move |i: usize, j: usize| rows[i] && columns[j])
}

/// For each class, whether θ³ is one of ε⁰, …, ε⁵, where θ = (X·√a + Y·√−b)²/|c|. Numbers of norm 1 that
/// are at least 1 are equal if their traces are.
fn ambiguous_classes(orbits: &Orbits, work: &Work) -> Result<Vec<bool>, Stop> {
    let Conic { a, b, c, .. } = &orbits.conic;
    let traces =
        LazyCell::new(|| Vec::from_iter((0..6).map(|j| orbits.power(j)[0].clone() * 2u32)));
    let is_ambiguous = |[x, y]: &Point| {
        work.spend(2 * product(words(x), words(x)), EXCESS)?;
        let sum = x.clone().square() * a - y.clone().square() * b;
        let (trace, rest) = (sum * 2u32).div_rem(c.abs_ref().complete());
        Ok(rest == 0 && traces.contains(&((trace.clone().square() - 3u32) * trace)))
    };
    orbits.classes.iter().map(is_ambiguous).collect()
}

/// One equation's logarithms at one precision.
struct Logarithms<'a> {
    orbits: &'a Orbits,
    /// log ε.
    unit: Interval,
    /// √(−b/a).
    slope: Interval,
    classes: Vec<Option<Interval>>,
}

impl<'a> Logarithms<'a> {
    fn new(orbits: &'a Orbits, bits: u32) -> Self {
        let of = |n: &Integer| Interval::of(bits, n);
        let ([t, w], root) = (&orbits.unit, of(&orbits.conic.d()).sqrt());
        Self {
            orbits,
            unit: (of(w) * &root + &of(t)).ln(),
            slope: root / &of(&orbits.conic.a),
            classes: vec![None; orbits.classes.len()],
        }
    }

    /// log 2P for the first member of a class.
    fn class(&mut self, index: usize, work: &Work) -> Result<Interval, Stop> {
        if self.classes[index].is_none() {
            let length = u64::from(self.unit.bits() / 64);
            work.spend(100 * product(length, length), EXCESS)?;
        }
        let of = |n: &Integer| Interval::of(self.unit.bits(), n);
        let ([x, y], axis) = (&self.orbits.classes[index], &self.orbits.conic.x);
        let log = || ((of(y) * &self.slope + &of(x)) * &of(&axis.k) / &of(&axis.u)).ln();
        Ok(self.classes[index].get_or_insert_with(log).clone())
    }
}
