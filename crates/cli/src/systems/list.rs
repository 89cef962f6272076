//! A list of systems, one a line.

use std::io::Read;

use pellsweep_input::{Line, MAX_TITLES, TextError, list_lines};
use pellsweep_systems::{MAX_TEXT_BYTES, ReadError, System};

use crate::local::note_titles;

const MAX_SYSTEMS: usize = 1_000_000;

/// Why a list was refused. Each message is safe to print.
#[derive(Debug, thiserror::Error)]
pub enum ListError {
    #[error(transparent)]
    Text(#[from] TextError),
    #[error("line {0}, {1}")]
    Line(u64, ReadError),
    #[error("it holds no system; write two equations a line, with a comma between them")]
    Empty,
    #[error("it holds more than the limit of {MAX_SYSTEMS} systems")]
    TooLong,
}

/// Reads the whole list, so that a fault in any line is known before work starts.
pub fn read(source: impl Read) -> Result<Vec<System>, ListError> {
    let (mut systems, mut titles) = (Vec::new(), Vec::new());
    for line in list_lines(source, MAX_SYSTEMS, MAX_TEXT_BYTES)? {
        let line = line?;
        if systems.is_empty() && titles.len() < MAX_TITLES && is_title(&line) {
            titles.push(line);
        } else if !is_empty_row(&line) {
            systems.push(
                line.text
                    .parse()
                    .map_err(|error| ListError::Line(line.number, error))?,
            );
        }
        if systems.len() > MAX_SYSTEMS {
            return Err(ListError::TooLong);
        }
    }
    note_titles(&titles);
    if systems.is_empty() {
        return Err(ListError::Empty);
    }
    Ok(systems)
}

/// What has a sign of an equation is never skipped.
fn is_title(line: &Line) -> bool {
    line.text.contains(char::is_alphabetic) && !line.text.contains(['=', '＝', '^', '²', '*', '+'])
}

/// A spreadsheet's row of empty cells.
fn is_empty_row(line: &Line) -> bool {
    line.text.chars().all(|c| ",;\"\t ".contains(c))
}
