//! Polynomials in named letters, as a question is given.

use std::collections::BTreeMap;

use rug::{Integer, ops::NegAssign};

use crate::polynomial::Polynomial;

/// A polynomial with whole coefficients. A [`Question`](crate::Question) takes those of degree at
/// most 2.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quadratic {
    /// By the sorted letters of each term. No coefficient is 0.
    pub(crate) terms: BTreeMap<Vec<String>, Integer>,
    /// Sorted, and with those that have cancelled.
    letters: Vec<String>,
}

impl Quadratic {
    /// The sum of terms, each given by its letters and its coefficient: 3x² is `(["x", "x"], 3)`, and a
    /// constant has no letter. A letter belongs to the polynomial even if its coefficient is 0.
    pub fn new<M: IntoIterator<Item: Into<String>>>(
        terms: impl IntoIterator<Item = (M, impl Into<Integer>)>,
    ) -> Self {
        let mut sums = BTreeMap::<_, Integer>::new();
        for (letters, coefficient) in terms {
            let mut monomial = Vec::<String>::from_iter(letters.into_iter().map(Into::into));
            monomial.sort();
            *sums.entry(monomial).or_default() += coefficient.into();
        }
        let mut letters = Vec::from_iter(sums.keys().flatten().cloned());
        letters.sort();
        letters.dedup();
        sums.retain(|_, coefficient| *coefficient != 0);
        Self {
            terms: sums,
            letters,
        }
    }

    pub(crate) fn letters(&self) -> Vec<&str> {
        self.letters.iter().map(String::as_str).collect()
    }

    pub(crate) fn coefficient(&self, letters: &[&str]) -> Integer {
        let is_it = |monomial: &[String]| monomial == letters || monomial.iter().rev().eq(letters);
        let term = self.terms.iter().find(|(monomial, _)| is_it(monomial));
        term.map_or_else(Integer::new, |(_, coefficient)| coefficient.clone())
    }

    /// For one in one or two letters: their places among `letters`, and itself with them as unknowns.
    pub(crate) fn in_two_of(&self, letters: &[String]) -> ([usize; 2], Polynomial) {
        let own = [self.letters.first(), self.letters.last()];
        let terms = self.terms.iter().map(|(monomial, c)| {
            let firsts = monomial.iter().filter(|l| Some(*l) == own[0]).count();
            (
                [firsts, monomial.len() - firsts].map(|n| n as u32),
                c.clone(),
            )
        });
        let place = |own| letters.iter().position(|l| Some(l) == own).unwrap_or(0);
        (own.map(place), Polynomial::from_terms(terms, 1.into()))
    }

    pub(crate) fn is_even_in(&self, letter: &str) -> bool {
        let degree = |monomial: &Vec<String>| monomial.iter().filter(|l| *l == letter).count();
        self.terms.keys().all(|monomial| degree(monomial) != 1)
    }

    /// The terms as they are written: x², xy, x, y², y, and the constant.
    pub(crate) fn in_order(&self) -> Vec<(&[String], &Integer)> {
        let mut terms = Vec::from_iter(self.terms.iter().map(|(m, c)| (m.as_slice(), c)));
        terms.sort_by_key(|&(m, _)| (m.is_empty(), m.first(), m.len() < 2));
        terms
    }

    pub(crate) fn lead_with_plus(&mut self) {
        if self.in_order().first().is_some_and(|term| *term.1 < 0) {
            self.terms.values_mut().for_each(Integer::neg_assign);
        }
    }
}
