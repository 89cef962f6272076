//! What may be asked: linked quadratic equations, with free signs and side conditions.

use std::{cmp::Ordering, collections::BTreeSet};

use rug::Integer;

use crate::{
    quadratic::Quadratic,
    system::{Equation, System, Terms, TooLarge, check_size},
    work::{product, words},
};

/// The most equations in a question, the most side conditions, and the most elements in a tuple.
pub const MAX_EQUATIONS: usize = 12;
/// The most ways in which the signs of a question may be chosen.
pub const MAX_SIGN_CHOICES: usize = 256;

/// How the two sides of a [`Condition`] compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// <
    Less,
    /// ≤
    AtMost,
    /// >
    Greater,
    /// ≥
    AtLeast,
    /// ≠
    Unequal,
}

impl Relation {
    /// The signs that it allows for the left side less the right.
    pub(crate) fn signs(self) -> &'static [Ordering] {
        match self {
            Self::Less => &[Ordering::Less],
            Self::AtMost => &[Ordering::Less, Ordering::Equal],
            Self::Greater => &[Ordering::Greater],
            Self::AtLeast => &[Ordering::Greater, Ordering::Equal],
            Self::Unequal => &[Ordering::Less, Ordering::Greater],
        }
    }
}

/// A side condition, such as n > 0, x ≠ 1 or x < y.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub(crate) difference: Quadratic,
    pub(crate) relation: Relation,
}

impl Condition {
    /// `difference` is the left side less the right.
    pub fn new(difference: Quadratic, relation: Relation) -> Self {
        Self {
            difference,
            relation,
        }
    }
}

/// The part of a question that was refused, by its index from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// An equation.
    Equation(usize),
    /// A side condition.
    Condition(usize),
}

/// Why a question has a shape that cannot be solved. `Display` gives the cause and a remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ShapeError {
    part: Part,
    letter: Option<String>,
    message: String,
}

impl ShapeError {
    fn new(part: Part, letter: Option<&str>, message: impl Into<String>) -> Self {
        Self {
            part,
            letter: letter.map(String::from),
            message: message.into(),
        }
    }

    /// The equation or condition at fault.
    pub fn part(&self) -> Part {
        self.part
    }

    /// The letter at fault, if there is one.
    pub fn letter(&self) -> Option<&str> {
        self.letter.as_deref()
    }
}

/// Equations of degree at most 2, each in one or two letters, that are linked by their letters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    pub(crate) letters: Vec<String>,
    /// For each equation its different alternatives, each with its first term positive.
    pub(crate) equations: Vec<Vec<Quadratic>>,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) factors: Vec<Integer>,
    notes: Vec<String>,
}

impl Question {
    /// Each equation is given by its alternatives, of which at least one must be 0: its left side less
    /// its right, for each choice of its ± signs. An equation with no ± has one alternative.
    pub fn new(
        mut equations: Vec<Vec<Quadratic>>,
        conditions: Vec<Condition>,
    ) -> Result<Self, ShapeError> {
        for alternatives in &mut equations {
            let mut seen = BTreeSet::new();
            alternatives.iter_mut().for_each(Quadratic::lead_with_plus);
            alternatives.retain(|alternative| seen.insert(alternative.terms.clone()));
        }
        let letters = linked_letters(&equations)?;
        for (index, condition) in conditions.iter().enumerate() {
            check_condition(index, condition, &letters)?;
        }
        let mut question = Self {
            letters: letters.into_iter().map(String::from).collect(),
            equations,
            conditions,
            factors: Vec::new(),
            notes: Vec::new(),
        };
        if let Some(system) = question.system() {
            question.letters = system.letters.into();
        }
        Ok(question)
    }

    /// With numbers that may share a factor with a constant that is hard to factor. They need not be
    /// primes, and a wrong one does no harm.
    pub fn with_factors(mut self, factors: impl IntoIterator<Item = Integer>) -> Self {
        self.factors.extend(factors);
        self
    }

    /// With remarks on how a text was read, which the JSON repeats under `notes`.
    pub fn with_notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.extend(notes);
        self
    }

    /// The remarks on how a text was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The letters, in the order of a solution's values: as in [`System::letters`] if this is a
    /// [`system`](Self::system), and otherwise in the order of the alphabet.
    pub fn letters(&self) -> &[String] {
        &self.letters
    }

    /// For each letter, whether it occurs only squared, in the conditions too. Then it is listed from
    /// 0 up.
    pub fn only_squared(&self) -> Vec<bool> {
        let conditions = self.conditions.iter().map(|c| &c.difference);
        let all = Vec::from_iter(self.equations.iter().flatten().chain(conditions));
        let is_even = |letter: &String| all.iter().all(|quadratic| quadratic.is_even_in(letter));
        self.letters.iter().map(is_even).collect()
    }

    /// The index of one of its letters.
    pub(crate) fn place(&self, letter: &str) -> usize {
        let place = self.letters.iter().position(|l| l == letter);
        place.expect("the letter is the question's")
    }

    pub(crate) fn meets_conditions(&self, values: &[Integer]) -> bool {
        self.conditions.iter().all(|condition| {
            let terms = condition.difference.terms.iter().map(|(monomial, c)| {
                let factors = monomial.iter().map(|letter| &values[self.place(letter)]);
                factors.fold(c.clone(), |term, factor| term * factor)
            });
            condition
                .relation
                .signs()
                .contains(&terms.sum::<Integer>().cmp0())
        })
    }

    pub(crate) fn cost_of_conditions(&self, values: &[Integer]) -> u64 {
        let length = values.iter().map(words).fold(0, u64::max);
        let terms = self
            .conditions
            .iter()
            .flat_map(|c| c.difference.terms.values());
        terms.map(|c| 2 * product(words(c) + length, length)).sum()
    }

    /// The same question, if it is two equations in two letters each that share just one, with no
    /// product of letters, no ± and no side condition.
    pub fn system(&self) -> Option<System> {
        let ([first, second], []) = (&self.equations[..], &self.conditions[..]) else {
            return None;
        };
        let ([first], [second]) = (&first[..], &second[..]) else {
            return None;
        };
        let (&[a, b], &[c, d]) = (&first.letters()[..], &second.letters()[..]) else {
            return None;
        };
        let (x, y) = if a == c || a == d { (a, b) } else { (b, a) };
        let z = if x == c { d } else { c };
        let equation = |quadratic: &Quadratic, own| {
            let terms = |letter| Terms {
                square: quadratic.coefficient(&[letter, letter]),
                linear: quadratic.coefficient(&[letter]),
            };
            (y != z && quadratic.coefficient(&[x, own]) == 0).then(|| Equation {
                shared: terms(x),
                own: terms(own),
                constant: quadratic.coefficient(&[]),
            })
        };
        Some(System {
            letters: [x, y, z].map(String::from),
            equations: [equation(first, y)?, equation(second, z)?],
        })
    }
}

impl From<System> for Question {
    fn from(system: System) -> Self {
        let equations = [0, 1].map(|index| {
            let (x, y) = (system.letters[0].as_str(), &*system.letters[1 + index]);
            let monomials = [vec![x, x], vec![x], vec![y, y], vec![y], vec![]];
            let coefficients = system.equations[index].coefficients().map(Integer::clone);
            vec![Quadratic::new(monomials.into_iter().zip(coefficients))]
        });
        Self {
            letters: system.letters.into(),
            equations: equations.into(),
            conditions: Vec::new(),
            factors: Vec::new(),
            notes: Vec::new(),
        }
    }
}

/// The letters of equations that have a shape that can be solved.
fn linked_letters(equations: &[Vec<Quadratic>]) -> Result<BTreeSet<&str>, ShapeError> {
    let (mut letters, mut choices) = (Vec::new(), 1usize);
    for (index, alternatives) in equations.iter().enumerate() {
        let part = Part::Equation(index);
        let refuse = |letter, message: String| Err(ShapeError::new(part, letter, message));
        let mut own = Vec::new();
        for alternative in alternatives {
            check_terms(part, alternative)?;
            for letter in alternative.letters() {
                if !own.contains(&letter) {
                    own.push(letter);
                }
            }
        }
        choices = choices.saturating_mul(alternatives.len());
        if index == MAX_EQUATIONS {
            let message = format!("a question may have {MAX_EQUATIONS} equations; leave some out");
            return refuse(None, message);
        } else if choices > MAX_SIGN_CHOICES {
            let message = format!(
                "the signs can be chosen in more than {MAX_SIGN_CHOICES} ways; fix some of them"
            );
            return refuse(None, message);
        } else if let Some(&third) = own.get(2) {
            let message = format!(
                "{third} is a third letter, and each equation must have two at most; put a number in the place of one"
            );
            return refuse(Some(third), message);
        } else if own.is_empty() {
            return refuse(None, "this equation has no letter; leave it out".into());
        }
        letters.push(own);
    }
    let Some(first) = letters.first() else {
        let message = "there is no equation here; write one such as x^2 - 2y^2 = 1";
        return Err(ShapeError::new(Part::Equation(0), None, message));
    };
    let mut linked = BTreeSet::from_iter(first.iter().copied());
    for own in letters.iter().cycle().take(letters.len().pow(2)) {
        if own.iter().any(|letter| linked.contains(letter)) {
            linked.extend(own);
        }
    }
    match letters.iter().position(|own| !linked.contains(own[0])) {
        None => Ok(linked),
        Some(index) => {
            let message = format!(
                "the equations must share a letter, but one is in {}, and the other in {}; ask each by itself",
                first.join(" and "),
                letters[index].join(" and "),
            );
            Err(ShapeError::new(Part::Equation(index), None, message))
        }
    }
}

fn check_condition(
    index: usize,
    condition: &Condition,
    letters: &BTreeSet<&str>,
) -> Result<(), ShapeError> {
    let part = Part::Condition(index);
    check_terms(part, &condition.difference)?;
    let mut used = condition.difference.letters().into_iter();
    if index == MAX_EQUATIONS {
        let message =
            format!("a question may have {MAX_EQUATIONS} side conditions; leave some out");
        Err(ShapeError::new(part, None, message))
    } else if let Some(letter) = used.find(|letter| !letters.contains(letter)) {
        let message = format!("{letter} is in no equation; leave this condition out");
        Err(ShapeError::new(part, Some(letter), message))
    } else {
        Ok(())
    }
}

fn check_terms(part: Part, quadratic: &Quadratic) -> Result<(), ShapeError> {
    for (monomial, coefficient) in &quadratic.terms {
        if let [_, _, letter, ..] = &monomial[..] {
            let message =
                "the degree is more than 2; give a square a letter of its own, as in y = x^2";
            return Err(ShapeError::new(part, Some(letter), message));
        } else if check_size(coefficient).is_err() {
            return Err(ShapeError::new(part, None, TooLarge.to_string()));
        }
    }
    Ok(())
}
