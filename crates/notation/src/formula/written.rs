//! A formula as text with no spaces but those after commas, as in `16k^3-4k` or `(2c+1)*u^2`.

use rug::Rational;

use super::{Atom, Formula, Monomial};

impl Formula {
    /// With these names for its letters.
    pub fn written(&self, names: &[String]) -> String {
        joined((self.terms()).map(|(monomial, coefficient)| term(coefficient, monomial, names)))
    }

    /// In brackets, unless it is a letter or a whole number from 0 up.
    fn as_operand(&self, names: &[String]) -> String {
        let is_letter = |&place: &usize| *self == Self::letter(place);
        let is_plain = self.letters().first().is_some_and(is_letter)
            || self.constant().is_some_and(|it| it.is_integer() && it >= 0);
        match is_plain {
            true => self.written(names),
            false => format!("({})", self.written(names)),
        }
    }
}

/// A sum of monomials, each times a formula. A term that is 0 is written too.
pub fn written_sum<'a>(
    terms: impl IntoIterator<Item = (&'a Monomial, &'a Formula)>,
    names: &[String],
) -> String {
    joined(terms.into_iter().map(|(monomial, factor)| {
        if let Some(number) = factor.constant() {
            return term(&number, monomial, names);
        }
        let own = term(&1.into(), monomial, names);
        match (monomial.is_one(), factor.0.len() > 1) {
            (true, _) => factor.written(names),
            (false, false) => format!("{}*{own}", factor.written(names)),
            _ if factor.leads_with_minus() => {
                format!("-({})*{own}", (-factor.clone()).written(names))
            }
            _ => format!("({})*{own}", factor.written(names)),
        }
    }))
}

fn joined(terms: impl Iterator<Item = String>) -> String {
    let sum = terms.reduce(|sum, term| match term.starts_with('-') {
        true => sum + &term,
        false => format!("{sum}+{term}"),
    });
    sum.unwrap_or_else(|| "0".into())
}

fn term(coefficient: &Rational, monomial: &Monomial, names: &[String]) -> String {
    let factors = (monomial.0.iter()).map(|(atom, power)| factor(atom, *power, names));
    let product = Vec::from_iter(factors).join("*");
    let numerator = coefficient.numer();
    // `2e+3` would be a number.
    let may_touch = product.starts_with(|c: char| c.is_ascii_alphabetic() && c != 'e' && c != 'E')
        && matches!(monomial.0[0].0, Atom::Letter(_));
    let whole = match numerator.to_i8() {
        _ if monomial.is_one() => numerator.to_string(),
        Some(1) => product,
        Some(-1) => format!("-{product}"),
        _ if may_touch => format!("{numerator}{product}"),
        _ => format!("{numerator}*{product}"),
    };
    match coefficient.is_integer() {
        true => whole,
        false => format!("{whole}/{}", coefficient.denom()),
    }
}

fn factor(atom: &Atom, power: u32, names: &[String]) -> String {
    let written = match atom {
        Atom::Letter(place) => names[*place].clone(),
        Atom::Power(parts) => (parts.each_ref().map(|part| part.as_operand(names))).join("^"),
        Atom::Call(function, parts) => {
            let arguments = Vec::from_iter(parts.iter().map(|part| part.written(names)));
            format!("{}({})", function.name(), arguments.join(", "))
        }
    };
    match (power, atom) {
        (1, _) => written,
        (_, Atom::Power(_)) => format!("({written})^{power}"),
        _ => format!("{written}^{power}"),
    }
}
