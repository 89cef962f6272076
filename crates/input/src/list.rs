//! A list of positive numbers: typed or piped one a line, or saved as a column of a table.

use std::{fmt, io::Read};

use crate::{
    Column, Line, NumberError, TextError, could_be_list,
    doubts::{looks_like_date, looks_rounded, names_a_total},
    excerpt, list_lines, parse_wide_number,
    table::{self, HEAD, Table},
};

const MAX_LINE_BYTES: usize = 4096;
const MAX_NUMBERS: usize = 10_000_000;

/// What a list holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct List {
    /// The numbers, in order. There is at least one, and none is 0.
    pub numbers: Vec<u128>,
    /// The lines above them that were skipped. Tell the user.
    pub titles: Vec<Line>,
    /// How doubtful lines were read: one note for each kind of doubt. Tell the user.
    pub notes: Vec<Note>,
}

/// How a line was read, and how many later ones were read likewise. `Display` says it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    doubt: Doubt,
    line: u64,
    text: String,
    others: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Doubt {
    Column,
    Thousands,
    Rounded,
    Date,
    EmptyCell,
    Total,
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}", self.line)?;
        if self.others > 0 {
            write!(f, " (and {} more like it)", self.others)?;
        }
        write!(f, ": {}", self.text)
    }
}

/// Why a list was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ListError {
    /// It is no text.
    #[error(transparent)]
    Text(#[from] TextError),
    /// The line with this number and text is no number.
    #[error("line {}: '{}' {}{}", .0, .1, .2, if .1.contains([',', ';', ' ']) { IF_A_TABLE } else { "" })]
    Number(u64, String, NumberError),
    /// The line with this number and text could be more than one number.
    #[error(
        "line {0}: '{1}' looks like several numbers; put one on each line, without spaces{IF_A_TABLE}"
    )]
    Several(u64, String),
    /// It is a table, with this line at its top, and more than one column could hold b, or none.
    #[error(
        "line {0}: '{1}' starts a table, and it is unclear which column holds b; \
         name one with --column, by its heading or as in --column 2"
    )]
    WhichColumn(u64, String),
    /// No heading names the column that was asked for.
    #[error("no heading above the data names a column {0}; a number works too, as in --column 2")]
    NoSuchColumn(Column),
    /// The row with this number and text does not fit its table.
    #[error(
        "line {0}: '{1}' has {2} cells under a heading of {3}; \
         put quotes round a cell with a separator in it"
    )]
    Ragged(u64, String, usize, usize),
    /// The row with this number opens a quote.
    #[error("line {0}: a quote is never closed")]
    OpenQuote(u64),
    /// The line with this number is 0.
    #[error("line {0}: the number must be at least 1, not 0")]
    Zero(u64),
    /// It has no number.
    #[error("it holds no number")]
    Empty,
    /// This column has no number.
    #[error("it holds no number in column {0}")]
    EmptyColumn(usize),
    /// It has too many.
    #[error("it holds more than the limit of {MAX_NUMBERS} numbers")]
    TooLong,
}

const IF_A_TABLE: &str = " (in a table, choose the column of b as in --column 2)";

/// Reads a whole list, so that a fault in any line is known before work starts.
/// Of a table it takes the given column, or the one headed `b`, or else the only one with numbers.
pub fn read_list(source: impl Read, column: Option<&Column>) -> Result<List, ListError> {
    let is_empty_row = |line: &Line| line.text.chars().all(|c| ",;\t ".contains(c));
    let lines = list_lines(source, MAX_NUMBERS, MAX_LINE_BYTES)?;
    let mut lines = lines.filter(|line| !line.as_ref().is_ok_and(is_empty_row));
    let mut head: Vec<_> = lines.by_ref().take(HEAD).collect::<Result<_, _>>()?;
    let (top, table) = table::layout(&head, column)?;
    let mut list = List {
        titles: head.drain(..top).collect(),
        ..List::default()
    };
    if let Some((table, first)) = table.as_ref().zip(head.first()) {
        list.note_column(table, first);
    }
    let mut rows = head.into_iter().map(Ok).chain(lines);
    while let Some(line) = rows.next() {
        match &table {
            Some(table) => list.add_row(line?, &mut rows, table)?,
            None => list.add_line(&line?)?,
        }
        if list.numbers.len() > MAX_NUMBERS {
            return Err(ListError::TooLong);
        }
    }
    match (list.numbers.is_empty(), table) {
        (true, Some(table)) => Err(ListError::EmptyColumn(table.column + 1)),
        (true, None) => Err(ListError::Empty),
        (false, _) => Ok(list),
    }
}

impl List {
    fn note(&mut self, doubt: Doubt, line: u64, text: impl FnOnce() -> String) {
        match self.notes.iter_mut().find(|note| note.doubt == doubt) {
            Some(note) => note.others += 1,
            None => self.notes.push(Note {
                doubt,
                line,
                text: text(),
                others: 0,
            }),
        }
    }

    fn note_column(&mut self, table: &Table, first: &Line) {
        let heading = self.titles.pop_if(|_| table.heading.is_some());
        let name = (table.heading.as_ref()).and_then(|names| names.get(table.column));
        let name = name.map_or(String::new(), |name| format!(", '{}'", excerpt(name)));
        self.note(
            Doubt::Column,
            heading.as_ref().unwrap_or(first).number,
            || {
                format!(
                    "a table starts; b is read from column {}{name}",
                    table.column + 1
                )
            },
        );
    }

    fn add_row(
        &mut self,
        mut row: Line,
        rest: &mut impl Iterator<Item = Result<Line, TextError>>,
        table: &Table,
    ) -> Result<(), ListError> {
        let cells = loop {
            if let Some(cells) = table::cells(&row, table.delimiter) {
                break cells;
            }
            let more = rest.next().filter(|_| row.text.len() <= MAX_LINE_BYTES);
            row.text.push('\n');
            row.text += &more.ok_or(ListError::OpenQuote(row.number))??.text;
        };
        // White space leaves no trace of an empty cell, so there a short row is in doubt too.
        if let Some(width) = table.heading.as_ref().map(Vec::len)
            && (cells.len() > width || (cells.len() < width && table.delimiter == ' '))
        {
            let text = excerpt(&row.text);
            return Err(ListError::Ragged(row.number, text, cells.len(), width));
        }
        match cells.get(table.column).filter(|cell| !cell.is_empty()) {
            Some(_) if self.skips_total(row.number, cells.iter().map(String::as_str)) => {}
            Some(cell) => drop(self.add_cell(row.number, cell)?),
            None if cells.is_empty() => {}
            None => self.note(Doubt::EmptyCell, row.number, || {
                format!("skipped, as column {} is empty", table.column + 1)
            }),
        }
        Ok(())
    }

    /// Whether one of a row's cells names a total. If so it says that the row is skipped.
    fn skips_total<'a>(&mut self, line: u64, mut cells: impl Iterator<Item = &'a str>) -> bool {
        let name = cells.find(|cell| names_a_total(cell));
        if let Some(name) = name {
            self.note(Doubt::Total, line, || {
                format!("skipped, as '{}' names a total", excerpt(name))
            });
        }
        name.is_some()
    }

    fn add_line(&mut self, line: &Line) -> Result<(), ListError> {
        // Long lists are mostly plain digits.
        if line.text.bytes().all(|byte| byte.is_ascii_digit()) {
            return self.add_cell(line.number, &line.text).map(drop);
        }
        let row = line
            .text
            .trim_end_matches([',', ';', '\t', ' '])
            .trim_start_matches([';', '\t']);
        let quoted = row.strip_prefix('"').and_then(|row| row.strip_suffix('"'));
        let cell = quoted.unwrap_or(row);
        let words = cell.split(|c: char| !c.is_alphabetic() && c != ' ');
        if cell.is_empty() || self.skips_total(line.number, words.map(str::trim)) {
            return Ok(());
        }
        if quoted.is_none() && could_be_several(cell) {
            return Err(ListError::Several(line.number, excerpt(cell)));
        }
        let number = self.add_cell(line.number, cell)?;
        if quoted.is_none() && could_be_list(cell) {
            self.note(Doubt::Thousands, line.number, || {
                format!("read '{cell}' as the one number {number}{IF_A_TABLE}")
            });
        }
        Ok(())
    }

    fn add_cell(&mut self, line: u64, cell: &str) -> Result<u128, ListError> {
        let number = match parse_wide_number(cell) {
            Ok(0) => return Err(ListError::Zero(line)),
            Ok(number) => number,
            Err(error) => return Err(ListError::Number(line, excerpt(cell), error)),
        };
        if looks_rounded(cell, number) {
            self.note(Doubt::Rounded, line, || {
                let cell = excerpt(cell);
                format!("'{cell}' looks rounded by the program that wrote it, and is read as exactly {number}")
            });
        }
        if looks_like_date(cell) {
            self.note(Doubt::Date, line, || {
                format!("'{cell}' looks like a date, and is read as the number {number}")
            });
        }
        self.numbers.push(number);
        Ok(number)
    }
}

/// `echo 24 991` means two numbers and `24 991` can mean one. `1 000 000` can only be one.
fn could_be_several(cell: &str) -> bool {
    let stands_alone = |word: &str| {
        let is_zero = word == "0";
        (is_zero || !word.starts_with(['0', '+']))
            && parse_wide_number(word.trim_end_matches(',')).is_ok()
    };
    let words: Vec<_> = cell
        .split([' ', '\t', ';'])
        .filter(|word| !word.is_empty())
        .collect();
    words.len() > 1 && words.into_iter().all(stands_alone)
}
