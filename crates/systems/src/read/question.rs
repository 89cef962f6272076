//! The statements of some texts, as one question.

use pellsweep_notation::{self as notation, Fault, Note, Statement, look_alike, read_statements};

use super::{ReadError, sentences};
use crate::{
    quadratic::Quadratic,
    question::{Condition, MAX_EQUATIONS, Part, Question, Relation},
};

impl Question {
    /// Reads equations and side conditions, of which each text may hold any number. Where a text has
    /// two readings it takes the likely one, and says so in [`notes`](Self::notes). Show those to the
    /// user.
    ///
    /// ```
    /// let question = pellsweep_systems::Question::read(&["y² = 5x² ± 4 (1)", "x > 0"])?;
    /// assert_eq!(question.letters(), ["x", "y"]);
    /// assert!(question.notes()[0].starts_with("'(1)' is read as a label"));
    /// # Ok::<(), pellsweep_systems::ReadError>(())
    /// ```
    pub fn read(texts: &[impl AsRef<str>]) -> Result<Self, ReadError> {
        let written = Written::read(texts.iter().map(AsRef::as_ref))?;
        let question = written.question()?;
        Ok(question.with_notes(sentences(written.notes.into_iter().flatten())))
    }
}

/// Texts, their statements, and the notes on each text.
#[derive(Default)]
pub(super) struct Written<'a> {
    texts: Vec<&'a str>,
    /// Each with the index of its text.
    pub statements: Vec<(usize, Statement)>,
    pub notes: Vec<Vec<Note>>,
}

impl<'a> Written<'a> {
    pub fn read(texts: impl IntoIterator<Item = &'a str>) -> Result<Self, ReadError> {
        let mut written = Self::default();
        for (index, text) in texts.into_iter().enumerate() {
            written.texts.push(text);
            let read = read_statements(text, written.statements.len());
            let read = read.map_err(|fault| written.error(index, fault))?;
            written
                .statements
                .extend(read.value.into_iter().map(|it| (index, it)));
            written.notes.push(read.notes);
            // There are too many of one kind by now, which `Question::new` will say.
            if written.statements.len() > 2 * MAX_EQUATIONS {
                break;
            }
        }
        Ok(written)
    }

    pub fn error(&self, index: usize, fault: Fault) -> ReadError {
        ReadError::new(fault, self.texts.get(index).unwrap_or(&""), index)
    }

    pub fn question(&self) -> Result<Question, ReadError> {
        let (mut equations, mut conditions) = (Vec::new(), Vec::new());
        // Which part of the question each statement is.
        let mut parts = Vec::new();
        for (index, statement) in &self.statements {
            let in_text = |fault| self.error(*index, fault);
            let quadratics = statement.difference.quadratics().map_err(in_text)?;
            let mut alternatives = Vec::from_iter(quadratics.into_iter().map(Quadratic::new));
            let Some(relation) = inequality(statement.relation) else {
                parts.push(Part::Equation(equations.len()));
                equations.push(alternatives);
                continue;
            };
            if let Some(&at) = statement.difference.free_signs().first() {
                let cause = "a condition cannot have ±; write x^2 != 1 for x != ±1";
                return Err(in_text(Fault::new(at, cause)));
            }
            parts.push(Part::Condition(conditions.len()));
            conditions.push(Condition::new(alternatives.remove(0), relation));
        }
        self.refuse_look_alikes()?;
        Question::new(equations, conditions).map_err(|error| {
            let Some(place) = parts.iter().position(|part| *part == error.part()) else {
                return self.error(0, Fault::new(0, error.to_string()));
            };
            let (index, statement) = &self.statements[place];
            let mut letters = statement.difference.letters().into_iter();
            let letter = letters.find(|letter| Some(letter.0) == error.letter());
            let at = letter.map_or(statement.at, |letter| letter.1);
            self.error(*index, Fault::new(at, error.to_string()))
        })
    }

    fn refuse_look_alikes(&self) -> Result<(), ReadError> {
        let mut known = Vec::new();
        for (index, statement) in &self.statements {
            for (name, at) in statement.difference.letters() {
                if known.contains(&name) {
                    continue;
                } else if let Some(cause) = known.iter().find_map(|other| look_alike(other, name)) {
                    return Err(self.error(*index, Fault::new(at, cause)));
                }
                known.push(name);
            }
        }
        Ok(())
    }
}

fn inequality(relation: notation::Relation) -> Option<Relation> {
    match relation {
        notation::Relation::Equal => None,
        notation::Relation::Unequal => Some(Relation::Unequal),
        notation::Relation::Less => Some(Relation::Less),
        notation::Relation::AtMost => Some(Relation::AtMost),
        notation::Relation::Greater => Some(Relation::Greater),
        notation::Relation::AtLeast => Some(Relation::AtLeast),
    }
}
