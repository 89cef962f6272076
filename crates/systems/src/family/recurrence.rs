//! A linear recurrence for each letter of a family (Lemma L in `docs/systems-proof.md`).

use std::collections::BTreeSet;

use rug::Integer;

use super::members::{SolutionFamily, Source};
use crate::polynomial::{Polynomial, written_sum};

/// u(k + r) = c₁·u(k + r − 1) + … + cᵣ·u(k) + c₀, where u(k) is a letter in member k of a family. For
/// a letter that is listed from 0 up, the value listed is |u(k)|.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recurrence {
    /// u(0) to u(r − 1).
    pub start: Vec<Integer>,
    /// c₁ to cᵣ.
    pub coefficients: Vec<Integer>,
    /// c₀.
    pub constant: Integer,
}

impl SolutionFamily {
    /// A recurrence for each letter, or `None` for one that is free. There are none at all if they
    /// would not fit in the family's share of the limit on the output.
    pub fn recurrences(&self) -> Option<Vec<Option<Recurrence>>> {
        let (mut bytes, mut most) = (0u64, 0);
        for polynomial in self.values.iter().flatten() {
            let order = self.order(polynomial);
            let point = self.source.bits(order);
            let bits = u64::from(polynomial.degree()) * point + 64 * polynomial.words();
            // Its start and its coefficients are on average less than half as long as u(r).
            bytes = bytes.saturating_add(80 + (order + 1).saturating_mul(bits / 3));
            most = most.max(order);
        }
        (bytes <= self.room).then(|| {
            let points = self.source.points(most + 1);
            let recurrence = |polynomial: &Polynomial| {
                let characteristic = self.characteristic(polynomial);
                let order = characteristic.degree();
                let values = points.iter().map(|point| polynomial.at(point.each_ref()));
                let mut start = Vec::from_iter(values.take(order as usize + 1));
                let terms = characteristic.terms().iter();
                let constant = terms.map(|([i, _], c)| c * &start[*i as usize]).sum();
                start.pop();
                let falling = (0..order).rev();
                Recurrence {
                    start,
                    coefficients: falling
                        .map(|i| -characteristic.coefficient([i, 0]))
                        .collect(),
                    constant,
                }
            };
            let values = self.values.iter();
            values.map(|value| value.as_ref().map(recurrence)).collect()
        })
    }

    fn order(&self, polynomial: &Polynomial) -> u64 {
        match self.source {
            Source::Orbit { .. } => 2 * exponents(polynomial).len() as u64,
            _ => polynomial.degree().into(),
        }
        .max(1)
    }

    /// A monic polynomial in the shift from k to k + 1 that makes this letter constant.
    fn characteristic(&self, polynomial: &Polynomial) -> Polynomial {
        let factors = match &self.source {
            Source::Orbit { orbits, step, .. } if polynomial.degree() > 0 => {
                Vec::from_iter(exponents(polynomial).into_iter().map(|j| {
                    let [t, _] = orbits.power(step * u64::from(j));
                    Polynomial::new([1.into(), t * -2, 1.into()], 1.into())
                }))
            }
            _ => vec![Polynomial::line(-1, 1); self.order(polynomial) as usize],
        };
        let factors = factors.iter();
        factors.fold(Polynomial::constant(1), |product, next| &product * next)
    }
}

/// The j > 0 for which a polynomial in X and Y may hold the j-th power of the unit.
fn exponents(polynomial: &Polynomial) -> BTreeSet<u32> {
    let terms = polynomial.terms().iter();
    terms
        .flat_map(|([i, j], _)| (1..=i + j).rev().step_by(2))
        .collect()
}

impl Recurrence {
    /// As in `x(k+2) = 6x(k+1) − x(k), from x(0) = 1, x(1) = 3`, or `None` if the letter is constant.
    pub(crate) fn written(&self, letter: &str, k: &str) -> Option<String> {
        let order = self.start.len();
        let member = |shift| match shift {
            0 => format!("{letter}({k})"),
            _ => format!("{letter}({k}+{shift})"),
        };
        let terms = self.coefficients.iter().zip((0..order).rev().map(member));
        let sum = written_sum(terms.chain([(&self.constant, String::new())]));
        let start = self.start.iter().enumerate();
        let start =
            start.map(|(i, n)| format!("{letter}({i}) = {}", written_sum([(n, String::new())])));
        let start = Vec::from_iter(start).join(", ");
        (order > 1 || self.constant != 0)
            .then(|| format!("{} = {sum}, from {start}", member(order)))
    }
}
