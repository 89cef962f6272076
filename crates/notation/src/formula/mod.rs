//! An expression in letters that are given values later, in a canonical form.
//!
//! | step | module |
//! |---|---|
//! | from a tree, with every product multiplied out | `expand` |
//! | its value, in machine words where they serve | `value` |
//! | bounds on it while its letters range over intervals | `bounds` |
//! | as text that reads back to the same formula | `written` |

mod bounds;
mod expand;
#[cfg(test)]
mod tests;
mod value;
mod written;

use std::{
    cmp::{Ordering, Reverse},
    collections::{BTreeMap, BTreeSet},
    ops::{Add, Mul, Neg, Sub},
};

pub use expand::Expander;
use rug::Rational;
pub use written::written_sum;

use crate::function::Function;

/// A sum of different [`Monomial`]s with rational coefficients, none of them 0. So `k+1` and `1+k` are
/// one formula. A letter is known by its place in a list of names.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula(BTreeMap<Monomial, Rational>);

/// A product of powers of letters, and of what cannot be multiplied out. Higher degrees come first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(Vec<(Atom, u32)>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Atom {
    /// The exponent has a letter, or is −1.
    Power(Box<[Formula; 2]>),
    Call(Function, Vec<Formula>),
    Letter(usize),
}

impl Atom {
    fn parts(&self) -> &[Formula] {
        match self {
            Self::Power(parts) => parts.as_slice(),
            Self::Call(_, arguments) => arguments,
            Self::Letter(_) => &[],
        }
    }

    fn letters(&self) -> BTreeSet<usize> {
        match self {
            Self::Letter(place) => [*place].into(),
            _ => self.parts().iter().flat_map(Formula::letters).collect(),
        }
    }
}

impl Monomial {
    fn degree(&self) -> u32 {
        self.0.iter().map(|factor| factor.1).sum()
    }

    /// Whether it is the empty product.
    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    /// Its letters, each as often as it is a factor, if it has no other factors.
    pub fn as_letters(&self) -> Option<Vec<usize>> {
        let mut letters = Vec::new();
        for (atom, power) in &self.0 {
            let &Atom::Letter(place) = atom else {
                return None;
            };
            letters.extend((0..*power).map(|_| place));
        }
        Some(letters)
    }

    fn times(&self, other: &Self) -> Self {
        let mut powers = BTreeMap::from_iter(self.0.iter().cloned());
        for (atom, power) in &other.0 {
            *powers.entry(atom.clone()).or_default() += power;
        }
        Self(powers.into_iter().collect())
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        fn factors(monomial: &Monomial) -> impl Iterator<Item = (&Atom, Reverse<u32>)> {
            (monomial.0.iter()).map(|(atom, power)| (atom, Reverse(*power)))
        }
        (other.degree().cmp(&self.degree())).then_with(|| factors(self).cmp(factors(other)))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Formula {
    /// A number.
    pub fn number(value: impl Into<Rational>) -> Self {
        let mut formula = Self::default();
        formula.add_term(Monomial::default(), value.into());
        formula
    }

    /// The letter at this place.
    pub fn letter(place: usize) -> Self {
        Self::atom(Atom::Letter(place))
    }

    fn atom(atom: Atom) -> Self {
        Self([(Monomial(vec![(atom, 1)]), 1.into())].into())
    }

    /// Its value, if it has no letter.
    pub fn constant(&self) -> Option<Rational> {
        (self.0.keys().all(Monomial::is_one))
            .then(|| self.0.values().next().cloned().unwrap_or_default())
    }

    /// Its terms, in the order in which they are written.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial, &Rational)> {
        self.0.iter()
    }

    /// Whether it is written with a minus first.
    pub fn leads_with_minus(&self) -> bool {
        self.0.values().next().is_some_and(|first| *first < 0)
    }

    /// The places of its letters.
    pub fn letters(&self) -> BTreeSet<usize> {
        let factors = self.0.keys().flat_map(|monomial| &monomial.0);
        factors.flat_map(|(atom, _)| atom.letters()).collect()
    }

    /// As a sum of monomials in the letters from the place `first` on, each times a formula in the
    /// earlier letters.
    pub fn collected(&self, first: usize) -> BTreeMap<Monomial, Self> {
        let mut sums = BTreeMap::<_, Self>::new();
        for (monomial, coefficient) in &self.0 {
            let is_late = |(atom, _): &(Atom, u32)| atom.letters().last() >= Some(&first);
            let (late, early) = monomial.0.iter().cloned().partition(is_late);
            let sum = sums.entry(Monomial(late)).or_default();
            sum.add_term(Monomial(early), coefficient.clone());
        }
        sums
    }

    fn add_term(&mut self, monomial: Monomial, mut coefficient: Rational) {
        if let Some(earlier) = self.0.remove(&monomial) {
            coefficient += earlier;
        }
        if coefficient != 0 {
            self.0.insert(monomial, coefficient);
        }
    }
}

impl Add<&Formula> for Formula {
    type Output = Self;

    fn add(mut self, other: &Self) -> Self {
        for (monomial, coefficient) in &other.0 {
            self.add_term(monomial.clone(), coefficient.clone());
        }
        self
    }
}

impl Neg for Formula {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.0.values_mut().for_each(|c| *c *= -1);
        self
    }
}

impl Sub<&Formula> for Formula {
    type Output = Self;

    fn sub(self, other: &Self) -> Self {
        self + &-other.clone()
    }
}

impl Mul for &Formula {
    type Output = Formula;

    fn mul(self, other: Self) -> Formula {
        let mut product = Formula::default();
        for (left, first) in &self.0 {
            for (right, second) in &other.0 {
                product.add_term(left.times(right), (first * second).into());
            }
        }
        product
    }
}
