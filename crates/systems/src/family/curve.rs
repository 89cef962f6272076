//! Letters as polynomials in one parameter, or in the two unknowns of a Pell equation.

use std::cmp::Ordering;

use rug::Integer;

use crate::{polynomial::Polynomial, shape::Branch};

/// A polynomial on a curve, and the signs that it may have.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Constraint {
    /// Not constant. On a Pell equation it is of degree at most 1 in Y.
    pub polynomial: Polynomial,
    pub signs: &'static [Ordering],
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Curve {
    pub values: Vec<Branch>,
    pub constraints: Vec<Constraint>,
    /// Whether the parameter's sign is immaterial.
    pub is_even: bool,
}

impl Curve {
    pub fn new(values: impl Into<Vec<Branch>>, is_even: bool) -> Self {
        Self {
            values: values.into(),
            constraints: Vec::new(),
            is_even,
        }
    }

    /// With `inner` in the place of the parameter.
    pub fn of(&self, inner: &Polynomial) -> Self {
        let mut curve = self.clone();
        let constraints = curve.constraints.iter_mut().map(|c| &mut c.polynomial);
        for polynomial in curve.values.iter_mut().flatten().chain(constraints) {
            *polynomial = polynomial.of(inner);
        }
        curve
    }

    /// Gives each letter whose sign is immaterial a positive leading term.
    pub fn with_plus(mut self, only_squared: &[bool]) -> Self {
        for (value, _) in self.values.iter_mut().zip(only_squared).filter(|p| *p.1) {
            if let Some(polynomial) = value
                && polynomial.sign_at_infinity().is_lt()
            {
                *polynomial = -&*polynomial;
            }
        }
        self
    }

    pub fn is_whole_at(&self, point: [&Integer; 2]) -> bool {
        self.values.iter().flatten().all(|p| p.is_whole_at(point))
    }

    pub fn holds_at(&self, point: [&Integer; 2]) -> bool {
        let holds = |c: &Constraint| c.signs.contains(&c.polynomial.numerator_at(point).cmp0());
        self.constraints.iter().all(holds)
    }

    /// The letters at a point where they are whole. A free one is `None`.
    pub fn at(&self, point: [&Integer; 2]) -> Vec<Option<Integer>> {
        let values = self.values.iter();
        values.map(|p| Some(p.as_ref()?.at(point))).collect()
    }

    /// The cost of all its polynomials at numbers of this length.
    pub fn cost_at(&self, words: u64) -> u64 {
        let constraints = self.constraints.iter().map(|c| &c.polynomial);
        let all = self.values.iter().flatten().chain(constraints);
        all.map(|polynomial| polynomial.cost_at(words)).sum()
    }
}

/// The least period of a sequence that repeats after these terms, and the places in it that are true.
pub fn residues(terms: &[bool]) -> (u64, Vec<u64>) {
    let repeats = |&step: &usize| {
        terms.len().is_multiple_of(step) && terms[step..] == terms[..terms.len() - step]
    };
    let step = (1..terms.len()).find(repeats).unwrap_or(terms.len()) as u64;
    (
        step,
        (0..step).filter(|&place| terms[place as usize]).collect(),
    )
}
