//! Interval arithmetic on a formula.

use rug::Rational;

use super::{Atom, Formula};
use crate::function::{bounded, power};

/// The least value and the greatest.
type Ends = [Rational; 2];

impl Formula {
    /// Bounds on every value that it has while each letter stays between its ends. Narrower ends never
    /// give wider bounds. `None` if they are huge, or if a divisor may be 0.
    pub fn bounds(&self, ends: &[[i128; 2]]) -> Option<Ends> {
        let mut sum = Ends::default();
        for (monomial, coefficient) in &self.0 {
            let mut term = [coefficient.clone(), coefficient.clone()];
            for (atom, exponent) in &monomial.0 {
                term = product(&term, &raised(atom.bounds(ends)?, *exponent)?)?;
            }
            sum[0] += &term[0];
            sum[1] += &term[1];
        }
        Some(sum)
    }
}

impl Atom {
    fn bounds(&self, ends: &[[i128; 2]]) -> Option<Ends> {
        match self {
            Self::Letter(place) => Some(ends[*place].map(Rational::from)),
            Self::Power(parts) => {
                let (base, exponent) = (parts[0].bounds(ends)?, parts[1].bounds(ends)?);
                let exponent = exponent.map(Rational::floor);
                let corners = |bases: &Ends| {
                    let powers = |base: &Rational| {
                        (exponent.each_ref()).map(|it| power(base.clone(), it).ok())
                    };
                    hull(bases.iter().flat_map(powers))
                };
                if base[0] > 0 {
                    return corners(&base);
                }
                let sizes = sizes(&base);
                Some(either_sign(corners(&sizes)?[1].clone().max(1.into())))
            }
            // Each grows with the size of its index, and with that of its argument from 1 on.
            Self::Call(function, parts) => {
                let parts = parts.iter().map(|part| part.bounds(ends));
                let parts = parts.collect::<Option<Vec<_>>>()?;
                let at = |arguments: Vec<Rational>| function.at(&arguments).ok();
                let highest = |part: &Ends| sizes(part)[1].clone().ceil().max(2.into());
                let most = at(parts.iter().map(highest).collect())?;
                if parts.iter().any(|part| part[0] < 1) {
                    return Some(either_sign(most));
                }
                let least = at(parts.iter().map(|part| part[0].clone().floor()).collect())?;
                Some([least, most])
            }
        }
    }
}

fn hull(values: impl Iterator<Item = Option<Rational>>) -> Option<Ends> {
    let values = values.collect::<Option<Vec<_>>>()?;
    Some([values.iter().min()?.clone(), values.iter().max()?.clone()])
}

fn either_sign(size: Rational) -> Ends {
    [-size.clone(), size]
}

/// The ends of the absolute value.
fn sizes([low, high]: &Ends) -> Ends {
    let least = low.clone().max(-high.clone()).max(Rational::new());
    [least, high.clone().max(-low.clone())]
}

fn product(left: &Ends, right: &Ends) -> Option<Ends> {
    let times = |one: &Rational| (right.each_ref()).map(|other| bounded(one.clone() * other).ok());
    hull(left.iter().flat_map(times))
}

fn raised(base: Ends, exponent: u32) -> Option<Ends> {
    let base = if exponent % 2 == 1 {
        base
    } else {
        sizes(&base)
    };
    hull((base.into_iter()).map(|end| power(end, &exponent.into()).ok()))
}
