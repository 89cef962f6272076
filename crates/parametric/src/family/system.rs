//! A family of `system`, and the question that an instance of it asks.

use std::cmp::Reverse;

use pellsweep_notation::{self as notation, Cause, Formula};
use pellsweep_systems::{Condition, Quadratic, Question, Relation, ShapeError, bulk::Int};
use rug::{Integer, Rational};

use super::clause::Clause;

/// Equations of degree at most 2 in the unknowns, with side conditions.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SystemFamily {
    /// The parameters, and then the unknowns in the order of the alphabet.
    pub letters: Vec<String>,
    pub parameters: usize,
    /// The equations come first.
    pub clauses: Vec<Clause>,
    /// A solution is expected if all the clauses of one of these hold.
    pub expected: Vec<Vec<Clause>>,
    /// The unknown of the checksum: the first of those that are in the most equations.
    pub shared: usize,
    pub pair: Option<Pair>,
}

/// Two equations that share one unknown and have no product, as the solver takes them in bulk.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pair {
    /// The shared unknown and each equation's own, by their places among the unknowns.
    pub unknowns: [usize; 3],
    rows: [[Formula; 5]; 2],
}

impl SystemFamily {
    pub fn new(
        letters: Vec<String>,
        parameters: usize,
        clauses: Vec<Clause>,
        expected: Vec<Vec<Clause>>,
    ) -> Self {
        let equations = clauses.iter().filter(|it| inequality(it).is_none());
        let used = Vec::from_iter(equations.flat_map(Clause::letters));
        let rank = |place: &usize| Reverse(used.iter().filter(|it| *it == place).count());
        let shared = (parameters..letters.len()).min_by_key(rank);
        let shared = shared.unwrap_or(parameters);
        Self {
            pair: Pair::of(&clauses, parameters, shared),
            shared: shared - parameters,
            letters,
            parameters,
            clauses,
            expected,
        }
    }

    pub fn unknowns(&self) -> &[String] {
        &self.letters[self.parameters..]
    }

    /// The error is the reason why it has none.
    pub fn question(&self, instance: &[i128]) -> Result<Question, String> {
        let question = self.question_with(|coefficient| coefficient.value(instance));
        let question = question.map_err(|cause| no_value("a coefficient", &cause))?;
        question.map_err(|error| error.to_string())
    }

    /// The question for these values of its coefficients.
    pub fn question_with(
        &self,
        value: impl Fn(&Formula) -> Result<Rational, Cause>,
    ) -> Result<Result<Question, ShapeError>, Cause> {
        let (mut equations, mut conditions) = (Vec::new(), Vec::new());
        for clause in &self.clauses {
            let (mut terms, mut values) = (Vec::new(), Vec::new());
            for (place, sum) in clause.sums.iter().enumerate() {
                for (monomial, coefficient) in sum {
                    let letters = monomial.as_letters().ok_or("it is not quadratic")?;
                    terms.push((place, letters));
                    values.push(value(coefficient)?);
                }
            }
            let values = cleared(&values);
            let mut alternatives = Vec::from_iter(clause.choices().map(|is_minus| {
                Quadratic::new(terms.iter().zip(&values).map(|((sum, letters), value)| {
                    let sign = if is_minus(*sum) { -1 } else { 1 };
                    let names = letters.iter().map(|&place| &self.letters[place]);
                    (names, value.clone() * sign)
                }))
            }));
            match inequality(clause) {
                None => equations.push(alternatives),
                Some(relation) => conditions.push(Condition::new(alternatives.remove(0), relation)),
            }
        }
        Ok(Question::new(equations, conditions))
    }
}

impl Pair {
    fn of(clauses: &[Clause], parameters: usize, shared: usize) -> Option<Self> {
        let row = |clause: &Clause| {
            let ([sum], None) = (&clause.sums[..], inequality(clause)) else {
                return None;
            };
            let is_own = |place: &usize| *place >= parameters && *place != shared;
            let own = clause.letters().into_iter().find(is_own)?;
            let columns: [&[usize]; 5] = [&[shared; 2], &[shared], &[own; 2], &[own], &[]];
            let mut row: [Formula; 5] = Default::default();
            for (monomial, coefficient) in sum {
                let letters = monomial.as_letters()?;
                row[columns.iter().position(|it| **it == letters)?] = coefficient.clone();
            }
            Some((own, row))
        };
        let [first, second] = clauses else {
            return None;
        };
        let ((y, first), (z, second)) = (row(first)?, row(second)?);
        (y != z).then(|| Self {
            unknowns: [shared, y, z].map(|place| place - parameters),
            rows: [first, second],
        })
    }

    /// The error is the reason why it has none.
    pub fn coefficients(&self, instance: &[i128]) -> Result<[[Int; 5]; 2], String> {
        let mut rows: [[Int; 5]; 2] = Default::default();
        for (row, formulas) in rows.iter_mut().zip(&self.rows) {
            let words = formulas.each_ref().map(|formula| formula.word(instance));
            if words.iter().all(Option::is_some) {
                *row = words.map(|word| word.unwrap_or_default().into());
                continue;
            }
            let values = formulas.iter().map(|formula| formula.value(instance));
            let values = values.collect::<Result<Vec<_>, _>>();
            let values = values.map_err(|cause| no_value("a coefficient", &cause))?;
            (row.iter_mut().zip(cleared(&values))).for_each(|(cell, value)| *cell = value.into());
        }
        Ok(rows)
    }
}

pub fn no_value(what: &str, cause: &Cause) -> String {
    format!("{what} has no value: {cause}")
}

/// Times the least positive integer that makes them all whole.
fn cleared(values: &[Rational]) -> Vec<Integer> {
    let scale = (values.iter()).fold(Integer::from(1), |lcm, value| lcm.lcm(value.denom()));
    let whole = |value: &Rational| (value.clone() * &scale).into_numer_denom().0;
    values.iter().map(whole).collect()
}

fn inequality(clause: &Clause) -> Option<Relation> {
    Some(match clause.relation {
        notation::Relation::Equal => return None,
        notation::Relation::Unequal => Relation::Unequal,
        notation::Relation::Less => Relation::Less,
        notation::Relation::AtMost => Relation::AtMost,
        notation::Relation::Greater => Relation::Greater,
        notation::Relation::AtLeast => Relation::AtLeast,
    })
}
