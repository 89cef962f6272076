//! The value of an expression, in exact arithmetic: a number, or a polynomial of degree at most 2.

use std::{collections::BTreeMap, sync::LazyLock};

use rug::{Integer, Rational, ops::Pow};

use crate::{
    fault::{Cause, Fault, fault},
    tree::{Expression, Node},
};

/// The most digits of a numerator or a denominator, also midway through an expression.
pub const MAX_DIGITS: u32 = 1000;

/// These two bound the work for one expression.
const MAX_LETTERS: usize = 16;
pub(crate) const MAX_FREE_SIGNS: usize = 6;

/// Whole coefficients, by the sorted letters of their terms. Every letter that was written has a
/// term, even if it has cancelled.
pub type Quadratic<'a> = BTreeMap<Vec<&'a str>, Integer>;

impl Expression {
    /// Its value, if it has no letter and no ±.
    pub fn number(&self) -> Result<Rational, Fault> {
        if let Some(&(_, at)) = self.letters().first() {
            return fault(at, "a number is expected here, not a letter");
        } else if let Some(&at) = self.free_signs().first() {
            return fault(at, "± stands for two numbers; give one at a time");
        }
        Ok(self.expanded(&mut 0)?.constant().unwrap_or_default())
    }

    /// Its value for each choice of its ± signs, times the least positive integer that clears the
    /// fractions.
    pub fn quadratics(&self) -> Result<Vec<Quadratic<'_>>, Fault> {
        let (letters, signs) = (self.letters(), self.free_signs());
        if let Some(&(_, at)) = letters.get(MAX_LETTERS) {
            return fault(
                at,
                format!("this is past the limit of {MAX_LETTERS} letters"),
            );
        } else if let Some(&at) = signs.get(MAX_FREE_SIGNS) {
            let cause = format!("an equation may have {MAX_FREE_SIGNS} free signs; fix the others");
            return fault(at, cause);
        }
        let quadratic = |mut choice| {
            let Terms(terms) = self.expanded(&mut choice)?;
            let scale = (terms.values()).fold(Integer::from(1), |lcm, c| lcm.lcm(c.denom()));
            let mut quadratic =
                Quadratic::from_iter(letters.iter().map(|letter| (vec![letter.0], 0.into())));
            for (monomial, coefficient) in terms {
                let whole = checked(coefficient * &scale, self.at)?;
                quadratic.insert(monomial, whole.into_numer_denom().0);
            }
            Ok(quadratic)
        };
        (0..1 << signs.len()).map(quadratic).collect()
    }

    /// Each ± takes the lowest bit off `choice`.
    fn expanded(&self, choice: &mut u32) -> Result<Terms<'_>, Fault> {
        match &self.node {
            Node::Number(value) => Terms::number(value.clone(), self.at),
            Node::Letter(name) => Ok(Terms([(vec![name.as_str()], 1.into())].into())),
            Node::Signed(sign, part) => {
                let is_minus = sign.is_minus_in(choice);
                let mut terms = part.expanded(choice)?;
                if is_minus {
                    terms.0.values_mut().for_each(|c| *c *= -1);
                }
                Ok(terms)
            }
            Node::Sum(parts) => parts.iter().try_fold(Terms::default(), |mut sum, part| {
                for (monomial, coefficient) in part.expanded(choice)?.0 {
                    sum.add(monomial, coefficient, part.at)?;
                }
                Ok(sum)
            }),
            Node::Product(parts) => {
                let one = Terms::number(1.into(), self.at)?;
                (parts.iter()).try_fold(one, |product, part| {
                    product.times(&part.expanded(choice)?, part.at)
                })
            }
            Node::Reciprocal(divisor) => match divisor.expanded(choice)?.constant() {
                None => fault(
                    divisor.at,
                    "a letter cannot stand in a denominator; multiply by it",
                ),
                Some(value) if value == 0 => fault(self.at, "this divides by 0"),
                Some(value) => Terms::number(value.recip(), self.at),
            },
            Node::Power(parts) => {
                let [base, exponent] = &**parts;
                (base.expanded(choice)?).raised_to(&exponent.expanded(choice)?, exponent.at)
            }
            Node::Call(function, parts) => {
                let numbers = parts.iter().map(|part| {
                    let cause = "an unknown cannot stand in a function; only a parameter can";
                    (part.expanded(choice)?.constant()).ok_or_else(|| Fault::new(part.at, cause))
                });
                let value = function.at(&numbers.collect::<Result<Vec<_>, _>>()?);
                Terms::number(value.map_err(|cause| Fault::new(self.at, cause))?, self.at)
            }
        }
    }
}

/// The coefficients that are not 0, by the sorted letters of their terms.
#[derive(Default)]
struct Terms<'a>(BTreeMap<Vec<&'a str>, Rational>);

impl<'a> Terms<'a> {
    fn number(value: Rational, at: usize) -> Result<Self, Fault> {
        let mut terms = Self::default();
        terms.add(Vec::new(), value, at)?;
        Ok(terms)
    }

    fn constant(&self) -> Option<Rational> {
        (self.0.keys().all(Vec::is_empty))
            .then(|| self.0.values().next().cloned().unwrap_or_default())
    }

    fn add(&mut self, monomial: Vec<&'a str>, mut value: Rational, at: usize) -> Result<(), Fault> {
        if let Some(earlier) = self.0.remove(&monomial) {
            value += earlier;
        }
        if value != 0 {
            self.0.insert(monomial, checked(value, at)?);
        }
        Ok(())
    }

    fn times(&self, other: &Self, at: usize) -> Result<Self, Fault> {
        let mut product = Self::default();
        for (left, first) in &self.0 {
            for (right, second) in &other.0 {
                let mut monomial = [left.as_slice(), right].concat();
                if monomial.len() > 2 {
                    let cause = format!(
                        "this gives {}, a term of degree above 2; only quadratic equations are solved",
                        monomial.join("·")
                    );
                    return fault(at, cause);
                }
                monomial.sort();
                product.add(monomial, (first * second).into(), at)?;
            }
        }
        Ok(product)
    }

    /// `at` is the place of the exponent.
    fn raised_to(self, exponent: &Self, at: usize) -> Result<Self, Fault> {
        let Some(exponent) = exponent.constant().filter(|e| e.is_integer() && *e >= 0) else {
            return fault(at, Cause::Exponent);
        };
        let exponent = exponent.numer().to_u32();
        let Some(base) = self.constant() else {
            return match exponent {
                Some(1) => Ok(self),
                Some(2) => self.times(&self, at),
                _ => fault(at, "a letter can be raised only to the power 1 or 2"),
            };
        };
        let length = (base.numer().significant_bits()).max(base.denom().significant_bits());
        // Each factor adds at least length − 1 bits, and a digit is less than 4 bits.
        match exponent.filter(|e| (length - 1).saturating_mul(*e) <= 4 * MAX_DIGITS) {
            Some(exponent) => Self::number(base.pow(exponent), at),
            None => fault(at, Cause::TooLarge),
        }
    }
}

fn checked(value: Rational, at: usize) -> Result<Rational, Fault> {
    static LIMIT: LazyLock<Integer> = LazyLock::new(|| Integer::u_pow_u(10, MAX_DIGITS).into());
    if value.numer().cmp_abs(&LIMIT).is_ge() {
        fault(at, Cause::TooLarge)
    } else if *value.denom() >= *LIMIT {
        fault(at, Cause::TooFine)
    } else {
        Ok(value)
    }
}
