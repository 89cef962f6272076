//! A list of tuples, one a line.

use pellsweep_input::{Line, excerpt};
use pellsweep_systems::{ReadError, Tuple};

use super::list::{Heading, ListError, Rows};

/// What could be a mistyped tuple is never skipped. A heading may have indices, as in `a1,a2,a3`.
pub fn is_title(line: &Line) -> bool {
    let words = line.text.split(|c: char| !c.is_alphanumeric());
    let numbers = words.filter(|word| word.starts_with(char::is_numeric));
    line.text.contains(char::is_alphabetic)
        && numbers.count() < 3
        && !line
            .text
            .trim_start_matches(['"', '{', '[', '('])
            .starts_with(char::is_numeric)
}

/// Each tuple, with the number of its line. `n` holds where no column gives it.
pub fn parse(rows: Rows, n: &str) -> Result<Vec<(Option<u64>, Tuple)>, ListError> {
    if rows.lines.is_empty() {
        return Err(ListError::Empty("tuple; write one a line, as in 1, 3, 8"));
    }
    let read = |line: &Line| {
        let heading = rows.heading.as_ref();
        let tuple = match heading.and_then(|heading| Some((heading, heading.cells(line)?))) {
            Some((heading, cells)) => of_cells(heading, &cells, n),
            None if heading.is_some_and(Heading::gives_n) => {
                let cause = "its cells do not fit the heading, so it is unclear which is n";
                return Err(ListError::Row(line.number, cause.into()));
            }
            None => Tuple::read(&[&line.text], n),
        };
        let in_line = |error: ReadError| ListError::Row(line.number, error.cause().into());
        Ok((Some(line.number), tuple.map_err(in_line)?))
    };
    rows.lines.iter().map(read).collect()
}

impl Heading {
    fn gives_n(&self) -> bool {
        self.names.iter().any(|name| name == "n")
    }
}

/// A column headed `n` gives n. If three are headed `a`, `b`, `c` or `a1`, `a2`, `a3` and so on, those
/// hold the elements. Otherwise all do, but for one that numbers the rows.
fn of_cells<'a>(
    heading: &Heading,
    cells: &'a [String],
    mut n: &'a str,
) -> Result<Tuple, ReadError> {
    let is_letter = |name: &String| {
        let letter = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
        matches!(letter, "a" | "b" | "c" | "d" | "e" | "f")
    };
    let has_letters = heading.names.iter().filter(|name| is_letter(name)).count() >= 3;
    let (mut elements, mut notes, mut has_n) = (Vec::new(), Vec::new(), false);
    for (name, cell) in heading
        .names
        .iter()
        .zip(cells)
        .filter(|column| !column.1.is_empty())
    {
        let counts_rows =
            ["", "#", "i", "id", "index", "no", "no.", "row"].contains(&name.as_str());
        if name == "n" {
            notes.push(format!(
                "n = {} is read from the column headed 'n'",
                excerpt(cell)
            ));
            (n, has_n) = (cell, true);
        } else if counts_rows || (has_letters && !is_letter(name)) {
            notes.push(format!(
                "'{}' is left out, as its column is headed '{}'",
                excerpt(cell),
                excerpt(name)
            ));
        } else {
            elements.push(cell);
        }
    }
    if heading.gives_n() && !has_n {
        notes.push(format!(
            "the column headed 'n' is empty, so n is {}",
            excerpt(n)
        ));
    }
    Ok(Tuple::read(&elements, n)?.with_notes(notes))
}
