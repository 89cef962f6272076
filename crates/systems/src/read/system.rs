//! The questions that are a [`System`], read with no guess.

use std::str::FromStr;

use pellsweep_notation::{Fault, Relation, Statement};

use super::{ReadError, question::Written, refuse_guess};
use crate::{question::Question, system::System};

impl System {
    /// Reads two equations, such as `x(x+1)/2 = y^2` and `3x² − 2 = z²`. It refuses what needs a guess,
    /// and every other shape. [`Question::read`] takes both.
    pub fn read(first: &str, second: &str) -> Result<Self, ReadError> {
        let written = Written::read([first, second])?;
        for index in [0, 1] {
            let mut own = written.statements.iter().filter(|it| it.0 == index);
            let fault = match (own.next(), own.next()) {
                (Some(_), None) => continue,
                (None, _) => Fault::new(0, "there is no equation here"),
                (_, Some((_, extra))) => Fault::new(
                    extra.at,
                    "a second equation starts here; give each by itself",
                ),
            };
            return Err(written.error(index, fault));
        }
        system(&written)
    }
}

/// Reads both equations from one line: with a comma, a semicolon or `and` between them, or as a chain
/// such as `x^2 - 2y^2 = z^2 - 3x^2 = 1`. It refuses what [`System::read`] refuses.
impl FromStr for System {
    type Err = ReadError;

    fn from_str(line: &str) -> Result<Self, ReadError> {
        let written = Written::read([line])?;
        let fault = match &written.statements[..] {
            [_, _] => return system(&written),
            [_, _, (_, extra), ..] => Fault::new(
                extra.at,
                "a third equation or a condition starts here, and a system has two equations",
            ),
            _ => Fault::new(
                line.chars().count(),
                "a system has two equations; put a comma between them",
            ),
        };
        Err(written.error(0, fault))
    }
}

/// There must be two statements.
fn system(written: &Written) -> Result<System, ReadError> {
    for (index, notes) in written.notes.iter().enumerate() {
        refuse_guess(notes).map_err(|fault| written.error(index, fault))?;
    }
    let question = written.question();
    if let Some(system) = question.as_ref().ok().and_then(Question::system) {
        return Ok(system);
    }
    for (index, statement) in &written.statements {
        if let Some(fault) = misfit(statement) {
            return Err(written.error(*index, fault));
        }
    }
    question?;
    let (index, second) = &written.statements[1];
    Err(written.error(
        *index,
        Fault::new(second.at, "the equations must share just one letter"),
    ))
}

/// Why a statement can be no equation of a system.
fn misfit(
    Statement {
        at,
        difference,
        relation,
    }: &Statement,
) -> Option<Fault> {
    let is_product = |(letters, coefficient): (Vec<&str>, _)| {
        matches!(letters[..], [one, other] if one != other) && coefficient != 0
    };
    let (at, cause) = if *relation != Relation::Equal {
        (*at, "a system has equations, not inequalities")
    } else if let Some(&sign) = difference.free_signs().first() {
        (sign, "± stands for two systems, one for each sign")
    } else if difference.letters().len() < 2 {
        (
            *at,
            "each equation of a system has two letters, and this one has fewer",
        )
    } else if difference
        .quadratics()
        .ok()?
        .into_iter()
        .flatten()
        .any(is_product)
    {
        (*at, "a system has no product of two letters")
    } else {
        return None;
    };
    Some(Fault::new(at, format!("{cause}; read it as a Question")))
}
