//! Equations, conditions and numbers, as they are written.

use std::fmt;

use rug::Integer;

use crate::{
    linked::Link,
    polynomial::{power, written_sum},
    quadratic::Quadratic,
    question::{Question, Relation},
    system::System,
};

/// A longer number in a proof is cut short.
const DIGITS_SHOWN: usize = 50;

impl System {
    /// The equations as they were read: without fractions, and with the constant on the right.
    pub fn equations(&self) -> [String; 2] {
        [0, 1].map(|index| {
            let equation = &self.equations[index];
            let parts = [(&equation.shared, 0), (&equation.own, 1 + index)];
            let mut sides = parts.map(|(terms, place)| {
                let letter = &self.letters[place];
                // A letter that has cancelled still belongs to the equation.
                let written = match terms.is_zero() {
                    true => format!("0{letter}²"),
                    false => written_sum([
                        (&terms.square, power(letter, 2)),
                        (&terms.linear, power(letter, 1)),
                    ]),
                };
                (letter, written)
            });
            sides.sort();
            let [(_, first), (_, second)] = sides;
            let constant = signed(&-equation.constant.clone());
            match second.strip_prefix('−') {
                Some(size) => format!("{first} − {size} = {constant}"),
                None => format!("{first} + {second} = {constant}"),
            }
        })
    }
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.equations().join(",  "))
    }
}

impl Question {
    /// The equations as they were read: without fractions, and with the constant on the right.
    pub fn equations(&self) -> Vec<String> {
        match self.system() {
            Some(system) => system.equations().into(),
            None => Vec::from_iter(self.equations.iter().map(|all| with_signs(all))),
        }
    }

    /// The side conditions as they were read, with the constant on the right.
    pub fn conditions(&self) -> Vec<String> {
        Vec::from_iter(self.conditions.iter().map(|condition| {
            let mut difference = condition.difference.clone();
            difference.lead_with_plus();
            let signs = match condition.relation {
                Relation::Less => ["<", ">"],
                Relation::AtMost => ["≤", "≥"],
                Relation::Greater => [">", "<"],
                Relation::AtLeast => ["≥", "≤"],
                Relation::Unequal => ["≠", "≠"],
            };
            let is_turned = difference != condition.difference;
            written(&difference, signs[usize::from(is_turned)], &[])
        }))
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&[self.equations(), self.conditions()].concat().join(",  "))
    }
}

impl Link {
    pub fn written(&self, letters: &[String]) -> String {
        let [x, y] = self.letters.map(|place| letters[place].as_str());
        let monomials = [vec![x, x], vec![x, y], vec![y, y], vec![x], vec![y], vec![]];
        let mut quadratic = Quadratic::new(monomials.into_iter().zip(self.coefficients()));
        quadratic.lead_with_plus();
        written(&quadratic, "=", &[])
    }
}

/// With ± if the alternatives are just the ways to choose the signs of some terms.
fn with_signs(alternatives: &[Quadratic]) -> String {
    let first = &alternatives[0].terms;
    let differs = |m: &&Vec<String>| {
        alternatives
            .iter()
            .any(|q| q.terms.get(*m) != first.get(*m))
    };
    let free = Vec::from_iter(first.keys().filter(differs).map(Vec::as_slice));
    let has_its_sizes = |q: &Quadratic| {
        q.terms.keys().eq(first.keys())
            && q.terms
                .values()
                .zip(first.values())
                .all(|(a, b)| a.cmp_abs(b).is_eq())
    };
    if alternatives.len() == 1 << free.len() && alternatives.iter().all(has_its_sizes) {
        return written(&alternatives[0], "=", &free);
    }
    Vec::from_iter(alternatives.iter().map(|q| written(q, "=", &[]))).join(" or ")
}

/// `free` has the terms that take either sign.
fn written(quadratic: &Quadratic, relation: &str, free: &[&[String]]) -> String {
    let mut left = String::new();
    for (monomial, c) in quadratic.in_order() {
        let factor = match monomial {
            [] => continue,
            [x, y] if x == y => power(x, 2),
            _ => monomial.concat(),
        };
        let term = written_sum([(&*c.as_abs(), factor)]);
        left += match (left.is_empty(), *c < 0) {
            _ if free.contains(&monomial) => " ± ",
            (true, _) => "",
            (false, false) => " + ",
            (false, true) => " − ",
        };
        left += &term;
    }
    let constant = -quadratic.coefficient(&[]);
    let right = match free.contains(&&[][..]) {
        true => format!("±{}", constant.abs()),
        false => signed(&constant),
    };
    format!(
        "{} {relation} {right}",
        if left.is_empty() { "0" } else { &left }
    )
}

/// With a typeset minus.
pub fn signed(n: &Integer) -> String {
    written_sum([(n, String::new())])
}

/// "1 value" or "2 values".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// With each long number cut short.
pub fn shortened(text: &str) -> String {
    let runs = text
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let shown = runs
        .map(String::from_utf8_lossy)
        .map(|run| match run.len() {
            digits if digits > DIGITS_SHOWN && run.starts_with(|c: char| c.is_ascii_digit()) => {
                format!("{}…{}[{digits} digits]", &run[..10], &run[digits - 10..]).into()
            }
            _ => run,
        });
    shown.collect()
}
