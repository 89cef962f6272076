//! Multiplies a tree out to a [`Formula`], within limits on the size and the work.

use rug::Rational;

use super::{Atom, Formula, Monomial};
use crate::{
    evaluate::MAX_FREE_SIGNS,
    fault::{Cause, Fault, fault},
    function::{bits, power},
    tree::{Expression, Node},
};

/// The greatest [`size`] of a formula, also midway.
const MAX_SIZE: u64 = 2000;
/// The highest degree of a term.
const MAX_DEGREE: u32 = 1000;
/// The sizes that one expander may handle in all. It takes some tens of milliseconds.
const WORK: u64 = 1_000_000;

/// Makes formulas in a list of letters. All that it makes share one limit on the work.
pub struct Expander<'a> {
    names: &'a [String],
    work_left: u64,
}

impl<'a> Expander<'a> {
    /// A letter's place in a formula is its place among these names.
    pub fn new(names: &'a [String]) -> Self {
        Self {
            names,
            work_left: WORK,
        }
    }

    /// The letters that it knows.
    pub fn names(&self) -> &'a [String] {
        self.names
    }

    /// The formula for an expression with no ±.
    pub fn formula(&mut self, tree: &Expression) -> Result<Formula, Fault> {
        match tree.free_signs().first() {
            Some(&at) => fault(at, "± stands for two values; give one at a time"),
            None => self.expanded(tree, &mut 0),
        }
    }

    /// An expression as F ± G₁ ± G₂ …, where each sign is free.
    pub fn with_free_signs(&mut self, tree: &Expression) -> Result<(Formula, Vec<Formula>), Fault> {
        let signs = tree.free_signs();
        if let Some(&at) = signs.get(MAX_FREE_SIGNS) {
            let cause = format!("an equation may have {MAX_FREE_SIGNS} free signs; fix the others");
            return fault(at, cause);
        }
        let choices = (0..1 << signs.len()).map(|mut choice| self.expanded(tree, &mut choice));
        let choices = choices.collect::<Result<Vec<_>, _>>()?;
        let steps = (0..signs.len()).map(|bit| choices[0].clone() - &choices[1 << bit]);
        let steps = Vec::from_iter(steps);
        for (choice, formula) in choices.iter().enumerate().skip(1) {
            let lowest = choice.trailing_zeros() as usize;
            if formula.clone() + &steps[lowest] != choices[choice & (choice - 1)] {
                let cause = "in a family, one ± cannot multiply another; fix one of them";
                return fault(signs[lowest], cause);
            }
        }
        let half = Formula::number((1, 2));
        let free = Vec::from_iter(steps.iter().map(|step| step * &half));
        let fixed = free.iter().fold(choices[0].clone(), |rest, it| rest - it);
        Ok((fixed, free))
    }

    /// Each ± takes the lowest bit off `choice`.
    fn expanded(&mut self, tree: &Expression, choice: &mut u32) -> Result<Formula, Fault> {
        let here = |cause| Fault::new(tree.at, cause);
        let formula = match &tree.node {
            Node::Number(value) => Formula::number(value),
            Node::Letter(name) => match self.names.iter().position(|known| known == name) {
                Some(place) => Formula::letter(place),
                None => return fault(tree.at, format!("the letter {name} is not known")),
            },
            Node::Signed(sign, part) => match sign.is_minus_in(choice) {
                true => -self.expanded(part, choice)?,
                false => self.expanded(part, choice)?,
            },
            Node::Sum(parts) => parts.iter().try_fold(Formula::default(), |sum, part| {
                let sum = sum + &self.expanded(part, choice)?;
                self.checked(sum).map_err(here)
            })?,
            Node::Product(parts) => {
                parts.iter().try_fold(Formula::number(1), |product, part| {
                    let factor = self.expanded(part, choice)?;
                    self.product(&product, &factor).map_err(here)
                })?
            }
            Node::Reciprocal(divisor) => {
                let divisor = self.expanded(divisor, choice)?;
                self.raised(divisor, Formula::number(-1)).map_err(here)?
            }
            Node::Power(parts) => {
                let base = self.expanded(&parts[0], choice)?;
                let exponent = self.expanded(&parts[1], choice)?;
                self.raised(base, exponent).map_err(here)?
            }
            Node::Call(function, parts) => {
                let arguments = parts.iter().map(|part| self.expanded(part, choice));
                let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
                match (arguments.iter().map(Formula::constant)).collect::<Option<Vec<_>>>() {
                    Some(numbers) => Formula::number(function.at(&numbers).map_err(here)?),
                    None => Formula::atom(Atom::Call(*function, arguments)),
                }
            }
        };
        self.checked(formula).map_err(here)
    }

    fn raised(&mut self, base: Formula, exponent: Formula) -> Result<Formula, Cause> {
        let atom = |base, exponent| Formula::atom(Atom::Power([base, exponent].into()));
        let Some(number) = exponent.constant() else {
            return Ok(atom(base, exponent));
        };
        // With a letter in the base, this only sees that the exponent is whole.
        let value = power(base.constant().unwrap_or(Rational::from(1)), &number)?;
        if base.constant().is_some() {
            return Ok(Formula::number(value));
        }
        let factor = match number < 0 {
            true => atom(base, Formula::number(-1)),
            false => base,
        };
        // The limit on the degree ends this early.
        let count = number.abs().numer().to_u32().unwrap_or(u32::MAX);
        (0..count).try_fold(Formula::number(1), |product, _| {
            self.product(&product, &factor)
        })
    }

    fn product(&mut self, left: &Formula, right: &Formula) -> Result<Formula, Cause> {
        self.spend(size(left) * size(right))?;
        self.checked(left * right)
    }

    fn checked(&mut self, formula: Formula) -> Result<Formula, Cause> {
        let size = size(&formula);
        self.spend(size)?;
        if size > MAX_SIZE {
            Err("this is too long once it is multiplied out".into())
        } else if formula.0.keys().any(|term| term.degree() > MAX_DEGREE) {
            Err(format!("the degree is past the limit of {MAX_DEGREE}").into())
        } else {
            Ok(formula)
        }
    }

    fn spend(&mut self, work: u64) -> Result<(), Cause> {
        let left = self.work_left.checked_sub(work);
        self.work_left = left.ok_or("this takes too long to multiply out")?;
        Ok(())
    }
}

/// The number of its factors at any depth, and of the words of its coefficients.
fn size(formula: &Formula) -> u64 {
    let of_term = |(monomial, coefficient): (&Monomial, &Rational)| {
        let parts = monomial.0.iter().flat_map(|(atom, _)| atom.parts());
        let own = monomial.0.len() as u64 + u64::from(bits(coefficient).div_ceil(64));
        own + parts.map(size).sum::<u64>()
    };
    formula.terms().map(of_term).sum()
}
