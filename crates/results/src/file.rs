//! Reads a whole results file.

use std::io::Read;

use pellsweep_input::{Encoding, Line, Lines, MAX_TITLES, TextError, excerpt};

use crate::{Record, RecordError, record::LINE_START};

/// Room for some 40 000 open cases in one range.
pub(crate) const MAX_LINE_BYTES: usize = 4 << 20;
const MAX_RECORDS: usize = 10_000_000;

/// A record and its place in a file.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// The number of its line, from 1.
    pub line: u64,
    /// What the line says.
    pub record: Record,
}

/// What a results file holds.
#[derive(Clone, Debug)]
pub struct Contents {
    /// The records, in the file's order.
    pub entries: Vec<Entry>,
    /// The lines above them that were skipped. Tell the user.
    pub titles: Vec<Line>,
    /// A last line that a crash cut short. It proves nothing.
    pub torn: Option<Line>,
    pub(crate) encoding: Encoding,
    pub(crate) has_final_line_end: bool,
}

/// Why a file is no results file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// It is no text.
    #[error(transparent)]
    Text(#[from] TextError),
    /// The line with this number is no record.
    #[error("line {0}: {1}")]
    Line(u64, RecordError),
    /// It has text, which begins like this, but no record.
    #[error("it is no results file: it begins '{0}'")]
    OtherText(String),
    /// It has too many records.
    #[error("it holds more than the limit of {MAX_RECORDS} ranges")]
    TooLong,
}

impl Contents {
    /// Reads every line. Only a title at the top and a torn line at the end are passed over.
    pub fn read(source: impl Read) -> Result<Self, FileError> {
        let mut lines = Lines::new(source, MAX_LINE_BYTES)?;
        let mut contents = Self {
            entries: Vec::new(),
            titles: Vec::new(),
            torn: None,
            encoding: lines.encoding(),
            has_final_line_end: true,
        };
        for line in &mut lines {
            contents.add(line?)?;
        }
        contents.has_final_line_end = lines.at_line_start();
        match (&contents.entries[..], &contents.titles[..], &contents.torn) {
            ([], [title, ..], None) => Err(FileError::OtherText(excerpt(&title.text))),
            _ => Ok(contents),
        }
    }

    fn add(&mut self, line: Line) -> Result<(), FileError> {
        let is_at_top = self.entries.is_empty();
        match line.text.parse() {
            Ok(_) if self.entries.len() == MAX_RECORDS => return Err(FileError::TooLong),
            Ok(record) => self.entries.push(Entry {
                line: line.number,
                record,
            }),
            Err(_) if is_torn(&line, !is_at_top) => self.torn = Some(line),
            Err(_) if is_at_top && self.titles.len() < MAX_TITLES && line.looks_like_title() => {
                self.titles.push(line);
            }
            Err(error) => return Err(FileError::Line(line.number, error)),
        }
        Ok(())
    }
}

/// A torn line gets deleted, so it must be the start of a line of ours and nobody's own text.
fn is_torn(line: &Line, follows_a_record: bool) -> bool {
    // A crash can split a character, and a power cut can leave zeros in place of the last bytes.
    let text = line.text.trim_end_matches(['\0', '\u{fffd}']);
    // The JSON reader calls a number that stops at its point invalid, and not unfinished.
    let is_cut_short = text.trim_end_matches('.').parse::<Record>() == Err(RecordError::CutShort);
    let starts_as_ours = text.starts_with(LINE_START) || LINE_START.starts_with(text);
    let is_ours = if follows_a_record {
        is_cut_short || text.is_empty()
    } else {
        is_cut_short && starts_as_ours
    };
    !line.is_ended && (is_ours || text.parse::<Record>().is_ok())
}
