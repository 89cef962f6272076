//! What the lists of both commands have in common: titles, headings and limits.

use std::{
    io::{self, IsTerminal},
    process::ExitCode,
};

use pellsweep_input::{Line, MAX_TITLES, TextError, cells, list_lines};
use pellsweep_systems::{MAX_TEXT_BYTES, ReadError};

use crate::output;

const MAX_ROWS: usize = 1_000_000;

/// Why a list was refused. Each message is safe to print.
#[derive(Debug, thiserror::Error)]
pub enum ListError {
    #[error(transparent)]
    Text(#[from] TextError),
    #[error("line {0}, {1}")]
    Line(u64, ReadError),
    #[error("line {0}: {1}")]
    Row(u64, String),
    #[error("it holds no {0}")]
    Empty(&'static str),
    #[error("it holds more than the limit of {MAX_ROWS} rows")]
    TooLong,
}

/// The names of a table's columns.
pub struct Heading {
    pub delimiter: char,
    pub names: Vec<String>,
}

impl Heading {
    /// Spaces may also be a title's own. Then it has more than one word between two commas, or words
    /// that are longer than the names of letters.
    fn of(title: &Line) -> Option<Self> {
        ['\t', ';', ',', ' '].into_iter().find_map(|delimiter| {
            let is_name = |name: &String| match delimiter {
                ',' if title.text.contains(", ") => {
                    !name.contains(' ') && !name.starts_with(char::is_numeric)
                }
                ' ' => name.len() <= 3,
                _ => true,
            };
            let names = cells(title, delimiter)
                .filter(|names| names.len() > 1 && names.iter().all(is_name))?;
            let names = names.iter().map(|name| name.to_lowercase()).collect();
            Some(Self { delimiter, names })
        })
    }

    /// The cells of a line, if it is a row of this table.
    pub fn cells(&self, line: &Line) -> Option<Vec<String>> {
        cells(line, self.delimiter).filter(|cells| (2..=self.names.len()).contains(&cells.len()))
    }
}

/// The lines of a list below its titles.
pub struct Rows {
    pub heading: Option<Heading>,
    pub lines: Vec<Line>,
}

/// Reads the list on standard input and parses all of it, so that a fault in any line is known before
/// work starts. If there is one, it says so and gives the exit code.
pub fn read<T>(
    prompt: &str,
    is_title: fn(&Line) -> bool,
    parse: impl FnOnce(Rows) -> Result<Vec<T>, ListError>,
) -> Result<Vec<T>, ExitCode> {
    if io::stdin().is_terminal() {
        output::note(format_args!("type one {prompt} a line, then Ctrl-D"));
    }
    rows(is_title).and_then(parse).map_err(|error| {
        output::note(format_args!(
            "error: cannot read the list on standard input: {error}"
        ));
        ExitCode::FAILURE
    })
}

fn rows(is_title: fn(&Line) -> bool) -> Result<Rows, ListError> {
    let (mut titles, mut lines) = (Vec::new(), Vec::new());
    for line in list_lines(io::stdin().lock(), MAX_ROWS, MAX_TEXT_BYTES)? {
        let line = line?;
        let is_at_top = lines.is_empty() && titles.len() < MAX_TITLES;
        if is_at_top && (names_delimiter(&line) || is_title(&line)) {
            titles.push(line);
        } else if !is_empty_row(&line) {
            lines.push(line);
        }
        if lines.len() > MAX_ROWS {
            return Err(ListError::TooLong);
        }
    }
    titles.iter().map(Line::title_note).for_each(output::note);
    let last = titles.last().filter(|title| !names_delimiter(title));
    let heading = last.and_then(Heading::of);
    Ok(Rows { heading, lines })
}

/// The `sep=;` that tells a spreadsheet what parts the cells.
fn names_delimiter(line: &Line) -> bool {
    line.text.trim_matches(['"', ',', ';', '|']) == "sep="
}

/// A spreadsheet's row of empty cells, or a rule or a fence of Markdown.
fn is_empty_row(line: &Line) -> bool {
    line.text.chars().all(|c| ",;\"\t |:-`".contains(c))
}

/// The start of a message about a line of a list, or about the arguments.
pub fn place(line: Option<u64>) -> String {
    line.map_or(String::new(), |line| format!("line {line}: "))
}

pub fn print_notes(line: Option<u64>, notes: &[String]) {
    for note in notes {
        output::note(format_args!("note: {}{note}", place(line)));
    }
}
