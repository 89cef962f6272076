//! A list of questions: one a line, or one equation a line.

use std::collections::BTreeSet;

use pellsweep_input::{Line, excerpt};
use pellsweep_notation::{Relation, Statement, read_statements};
use pellsweep_systems::{MAX_EQUATIONS, Question};

use super::list::{Heading, ListError, Rows};

const HOW: &str = "write the equations in full, as in 3x^2 - y^2 = 2, 8x^2 - z^2 = 7";

/// Headings of columns that may hold formulas, but no part of the question.
const COMMENTS: [&str; 8] = [
    "answer",
    "comment",
    "note",
    "reference",
    "remark",
    "result",
    "solution",
    "source",
];

/// What has a sign of an equation is never skipped, and neither is a condition.
pub fn is_title(line: &Line) -> bool {
    let is_condition = |it: &Statement| it.relation != Relation::Equal;
    line.text.contains(char::is_alphabetic)
        && !line.text.contains(['=', '＝', '^', '²', '*', '+'])
        && !read_statements(&line.text, 0).is_ok_and(|read| read.value.iter().any(is_condition))
}

/// Each question, with the number of its first line.
pub fn parse(rows: Rows) -> Result<Vec<(Option<u64>, Question)>, ListError> {
    let (mut questions, mut group) = (Vec::new(), Group::default());
    // Equations have spaces of their own.
    let heading = rows.heading.filter(|heading| heading.delimiter != ' ');
    for line in rows.lines {
        let Some(row) = Row::of(line, heading.as_ref())? else {
            continue;
        };
        if !group.rows.is_empty() && !group.goes_on_with(&row) {
            questions.push(std::mem::take(&mut group).question()?);
        }
        group.letters.extend(row.letters.iter().cloned());
        group.rows.push(row);
    }
    if group.rows.is_empty() {
        return Err(ListError::Empty(
            "system; write one a line, with commas between its equations",
        ));
    }
    questions.push(group.question()?);
    Ok(questions)
}

/// A line with statements in it.
struct Row {
    number: u64,
    text: String,
    equations: usize,
    letters: BTreeSet<String>,
    notes: Vec<String>,
}

impl Row {
    /// Nothing, if the line is only markup.
    fn of(line: Line, heading: Option<&Heading>) -> Result<Option<Self>, ListError> {
        let cells = heading.and_then(|heading| Some((heading, heading.cells(&line)?)));
        let mut row = Self {
            number: line.number,
            text: line.text.clone(),
            equations: 0,
            letters: BTreeSet::new(),
            notes: Vec::new(),
        };
        if let Some((heading, cells)) = cells {
            row.take_cells(heading, cells);
        }
        // A line that cannot be read stays by itself, and is refused as a question.
        let Ok(read) = read_statements(&row.text, 0) else {
            row.equations = usize::MAX;
            return Ok(Some(row));
        };
        if read.value.is_empty() && read.notes.is_empty() && row.notes.is_empty() {
            return Ok(None);
        } else if read.value.is_empty() {
            let cause = format!("'{}' holds no equation; {HOW}", excerpt(&line.text));
            return Err(ListError::Row(row.number, cause));
        }
        for equation in read
            .value
            .iter()
            .filter(|it| it.relation == Relation::Equal)
        {
            let letters = equation.difference.letters();
            row.letters
                .extend(letters.iter().map(|letter| letter.0.into()));
            row.equations += 1;
        }
        Ok(Some(row))
    }

    /// Under a heading, a comma between two cells cannot mark thousands.
    fn take_cells(&mut self, heading: &Heading, mut cells: Vec<String>) {
        for (name, cell) in heading.names.iter().zip(&mut cells) {
            if COMMENTS.contains(&name.trim_end_matches('s')) && !cell.is_empty() {
                let text = excerpt(&std::mem::take(cell));
                self.notes.push(format!(
                    "'{text}' is left out, as its column is headed '{name}'"
                ));
            }
        }
        self.text = cells.join(";");
    }
}

/// The rows of one question.
#[derive(Default)]
struct Group {
    rows: Vec<Row>,
    letters: BTreeSet<String>,
}

impl Group {
    /// A condition belongs to the row above it. So does a lone equation under lone equations, if it
    /// has one of their letters and one new one, and no blank line sets it apart from a close block.
    fn goes_on_with(&self, row: &Row) -> bool {
        let shared = row.letters.intersection(&self.letters).count();
        let is_set_apart = matches!(
            &self.rows[..],
            [.., one, other] if row.number - other.number > other.number - one.number
        );
        let is_linked = self.letters.is_empty() || (shared == 1 && row.letters.len() == 2);
        let are_lone = || self.rows.iter().all(|row| row.equations <= 1);
        // More than these are refused in any case.
        let has_room = self.rows.len() <= 2 * MAX_EQUATIONS;
        has_room
            && (row.equations == 0
                || (row.equations == 1 && is_linked && !is_set_apart && are_lone()))
    }

    fn question(self) -> Result<(Option<u64>, Question), ListError> {
        let texts = Vec::from_iter(self.rows.iter().map(|row| &row.text));
        let question = Question::read(&texts)
            .map_err(|error| ListError::Line(self.rows[error.index()].number, error))?;
        let joined = (texts.len() > 1).then(|| {
            format!(
                "{} lines are read as one question; to ask an equation by itself, use the same letters on each line",
                texts.len()
            )
        });
        let number = self.rows[0].number;
        let notes = self.rows.into_iter().flat_map(|row| row.notes);
        Ok((Some(number), question.with_notes(notes.chain(joined))))
    }
}
