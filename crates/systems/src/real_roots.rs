//! Where a polynomial in one unknown can change its sign.

use std::cmp::Ordering;

use rug::{Complete, Integer};

use crate::{
    polynomial::Polynomial,
    work::{Stop, Work, words},
};

impl Polynomial {
    /// The sign of its leading term.
    pub fn sign_at_infinity(&self) -> Ordering {
        let leading = self.terms().first();
        leading.map_or(Ordering::Equal, |(_, c)| c.cmp0())
    }

    /// Cauchy's bound: every root is less than this in size. The polynomial must not be 0.
    pub fn root_bound(&self) -> Integer {
        let ((_, leading), rest) = self.terms().split_first().expect("it is not 0");
        let ratios = rest.iter().map(|(_, c)| (c / leading).complete().abs());
        ratios.max().unwrap_or_default() + 2u32
    }

    fn derivative(&self) -> Self {
        let terms = self.terms().iter().filter(|([i, _], _)| *i > 0);
        let terms = terms.map(|([i, _], c)| ([i - 1, 0], (c * i).complete()));
        Self::from_terms(terms, 1.into())
    }
}

/// Integers in rising order that include the floor and the ceiling of every real root.
pub fn brackets(polynomial: &Polynomial, work: &Work) -> Result<Vec<Integer>, Stop> {
    if polynomial.degree() == 0 {
        return Ok(Vec::new());
    }
    let sign = |k: &Integer| {
        let cost = polynomial.cost_at(words(k));
        work.spend(cost, "a side condition takes too long to settle")?;
        Ok(polynomial.numerator_at([k; 2]).cmp0())
    };
    // Between two of these that are not neighbours, the polynomial is monotone.
    let mut marks = brackets(&polynomial.derivative(), work)?;
    marks.extend([polynomial.root_bound(), -polynomial.root_bound()]);
    marks.sort();
    for index in 1..marks.len() {
        let [mut low, mut high] = [index - 1, index].map(|i| marks[i].clone());
        let at_low = sign(&low)?;
        if at_low.is_ne() && sign(&high)? == at_low.reverse() {
            while (&high - &low).complete() > 1 {
                let middle = (&low + &high).complete() >> 1u32;
                *if sign(&middle)? == at_low {
                    &mut low
                } else {
                    &mut high
                } = middle.clone();
            }
            marks.extend([low, high]);
        }
    }
    marks.sort();
    marks.dedup();
    Ok(marks)
}
