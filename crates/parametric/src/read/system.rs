//! A family of `system`, from its equations and expectations.

use std::collections::BTreeSet;

use pellsweep_notation::Formula;
use pellsweep_notation::{
    Expander, Monomial, Relation, Statement, look_alike, read_statements, written_sum,
};
use pellsweep_systems::MAX_EQUATIONS;

use super::letters::{Notes, limit_expectations, refuse_unknown, refuse_unused};
use crate::{
    family::{Clause, Ranges, SystemFamily},
    refusal::{Refusal, refuse},
};

pub fn read(
    equations: &[&str],
    ranges: &Ranges,
    expected: &[&str],
    notes: &mut Notes,
) -> Result<SystemFamily, Refusal> {
    limit_expectations(expected.len())?;
    let mut statements = Vec::new();
    for &text in equations {
        let own = notes.take(text, read_statements(text, statements.len()))?;
        statements.extend(own.into_iter().map(|statement| (text, statement)));
        if statements.len() > 2 * MAX_EQUATIONS {
            return refuse(format!(
                "a system may have {MAX_EQUATIONS} equations, and as many side conditions"
            ));
        }
    }
    let (letters, parameters) = (letters(&statements, ranges)?, ranges.names.len());
    let mut expander = Expander::new(&letters);
    let mut clauses = Vec::new();
    for (text, statement) in &statements {
        let clause = clause(text, statement, &mut expander, parameters)?;
        refuse_misfit(statement, &clause, &letters, parameters)
            .map_err(|cause| Refusal::of(text, cause))?;
        clauses.push(clause);
    }
    refuse_unused(ranges, clauses.iter().flat_map(Clause::letters).collect())?;
    let mut expectations = BTreeSet::new();
    for &text in expected {
        let mut all = BTreeSet::new();
        for statement in notes.take(text, read_statements(text, 0))? {
            refuse_unknown(text, &statement.difference, &letters)?;
            all.insert(clause(text, &statement, &mut expander, parameters)?);
        }
        if all.is_empty() {
            let cause = "an expectation is a condition such as z=0 or x=1,y=2k+1";
            return Err(Refusal::of(text, cause));
        }
        expectations.insert(Vec::from_iter(all));
    }
    clauses.sort();
    let expectations = expectations.into_iter().collect();
    let family = SystemFamily::new(letters, parameters, clauses, expectations);
    // Its shape depends on the letters alone.
    match family.question_with(|_| Ok(1.into())) {
        Ok(Ok(_)) => Ok(family),
        Ok(Err(error)) if error.letter().is_some() => refuse(format!("{error}{}", hint(&family))),
        Ok(Err(error)) => refuse(error.to_string()),
        Err(cause) => refuse(cause.to_string()),
    }
}

fn hint(family: &SystemFamily) -> String {
    let unknowns = family.unknowns().join(", ");
    format!(". The unknowns are {unknowns}; if one is a parameter, give its range with --for")
}

/// The parameters, and then every other letter in the order of the alphabet.
fn letters(statements: &[(&str, Statement)], ranges: &Ranges) -> Result<Vec<String>, Refusal> {
    const MAX_LETTERS: usize = 40;
    let mut letters = ranges.names.clone();
    for (text, statement) in statements {
        for (letter, _) in statement.difference.letters() {
            if let Some(cause) = letters.iter().find_map(|known| look_alike(known, letter)) {
                return Err(Refusal::of(text, cause));
            } else if letters.len() > MAX_LETTERS {
                return refuse(format!("a family may have {MAX_LETTERS} letters"));
            } else if !letters.iter().any(|known| known == letter) {
                letters.push(letter.into());
            }
        }
    }
    letters[ranges.names.len()..].sort();
    Ok(letters)
}

fn clause(
    text: &str,
    statement: &Statement,
    expander: &mut Expander,
    parameters: usize,
) -> Result<Clause, Refusal> {
    let sums = expander.with_free_signs(&statement.difference);
    let (fixed, free) = sums.map_err(|fault| Refusal::of(text, fault.cause))?;
    if statement.relation != Relation::Equal && !free.is_empty() {
        let cause = "a condition cannot have ±; write x^2 != 1 for x != ±1";
        return Err(Refusal::of(text, cause));
    }
    Ok(Clause::new(fixed, free, statement.relation, parameters))
}

/// Fails unless it is quadratic in the unknowns, and has every unknown that was written.
fn refuse_misfit(
    statement: &Statement,
    clause: &Clause,
    letters: &[String],
    parameters: usize,
) -> Result<(), String> {
    let is_quadratic = |term: &&Monomial| term.as_letters().is_some_and(|it| it.len() <= 2);
    let mut terms = clause.sums.iter().flat_map(|sum| sum.keys());
    if let Some(term) = terms.find(|term| !is_quadratic(term)) {
        let term = written_sum([(term, &Formula::number(1))], letters);
        return Err(format!(
            "{} is not quadratic, and each of its letters that has no --for is an unknown; give a parameter its range with --for",
            pellsweep_notation::excerpt(&term)
        ));
    }
    let (written, left) = (statement.difference.letters(), clause.letters());
    let has_cancelled =
        |place: &usize| written.iter().any(|it| it.0 == letters[*place]) && !left.contains(place);
    match (parameters..letters.len()).find(has_cancelled) {
        Some(place) => Err(format!("{} cancels; leave it out", letters[place])),
        None => Ok(()),
    }
}
