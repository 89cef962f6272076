//! The value of a formula. Each of its letters must have a value, at its place in the slice.

use rug::{Integer, Rational};

use super::{Atom, Formula};
use crate::{
    fault::Cause,
    function::{bounded, power},
};

impl Formula {
    /// The value, if it is whole and machine words reach it. Otherwise ask [`exact`](Self::exact).
    pub fn word(&self, values: &[i128]) -> Option<i128> {
        let (mut sum, mut denominator) = (0i128, 1i128);
        for (monomial, coefficient) in &self.0 {
            let mut term = coefficient.numer().to_i128()?;
            for (atom, power) in &monomial.0 {
                term = term.checked_mul(atom.word(values)?.checked_pow(*power)?)?;
            }
            let own = coefficient.denom().to_i128()?;
            if own != denominator {
                (sum, term) = (sum.checked_mul(own)?, term.checked_mul(denominator)?);
                denominator = denominator.checked_mul(own)?;
            }
            sum = sum.checked_add(term)?;
        }
        match denominator {
            1 => Some(sum),
            _ => (sum % denominator == 0).then(|| sum / denominator),
        }
    }

    /// The value, by machine words if they serve.
    pub fn value(&self, values: &[i128]) -> Result<Rational, Cause> {
        match self.word(values) {
            Some(word) => Ok(word.into()),
            None => self.exact(&Vec::from_iter(values.iter().map(|&it| it.into()))),
        }
    }

    /// The value, in long numbers.
    pub fn exact(&self, values: &[Integer]) -> Result<Rational, Cause> {
        let mut sum = Rational::new();
        for (monomial, coefficient) in &self.0 {
            let mut term = coefficient.clone();
            for (atom, exponent) in &monomial.0 {
                term = bounded(term * power(atom.exact(values)?, &(*exponent).into())?)?;
            }
            sum = bounded(sum + term)?;
        }
        Ok(sum)
    }
}

impl Atom {
    fn word(&self, values: &[i128]) -> Option<i128> {
        match self {
            Self::Letter(place) => Some(values[*place]),
            Self::Power(parts) => {
                let exponent = parts[1].word(values)?.try_into().ok()?;
                parts[0].word(values)?.checked_pow(exponent)
            }
            Self::Call(..) => None,
        }
    }

    fn exact(&self, values: &[Integer]) -> Result<Rational, Cause> {
        match self {
            Self::Letter(place) => Ok((&values[*place]).into()),
            Self::Power(parts) => power(parts[0].exact(values)?, &parts[1].exact(values)?),
            Self::Call(function, parts) => {
                let arguments = parts.iter().map(|part| part.exact(values));
                function.at(&arguments.collect::<Result<Vec<_>, _>>()?)
            }
        }
    }
}
