//! The lines of a text file, in bounded memory, whatever its encoding and line ends.

use std::io::{self, BufReader, Bytes, Chain, Cursor, Read};

use crate::Encoding;

/// How many lines may stand above the data: a title, a date and a column heading, say.
pub const MAX_TITLES: usize = 5;

const LF: u32 = b'\n' as u32;
const CR: u32 = b'\r' as u32;

/// Why a file could not be read as text.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TextError {
    /// The system refused.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// A line passed the limit. The rest of it was not read.
    #[error("line {line} is longer than the limit of {limit} bytes")]
    LineTooLong {
        /// Its number, from 1.
        line: u64,
        /// The limit in force.
        limit: usize,
    },
}

/// A line that is not blank and no `#` comment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// Its number, from 1, as an editor counts.
    pub number: u64,
    /// Its text, without the white space and byte-order marks around it.
    pub text: String,
    /// How many bytes of the file come before it.
    pub offset: u64,
    /// Whether a line end follows. Only the last line can lack one.
    pub is_ended: bool,
}

impl Line {
    /// Whether this could be a title or a column heading, rather than mistyped data such as
    /// `b=24`, `24x` or the tail of a JSON object.
    pub fn looks_like_title(&self) -> bool {
        let text = self.text.trim_start_matches(['"', '\'']);
        let assigns = |(_, value): (&str, &str)| value.trim().starts_with(char::is_numeric);
        let first_word = text.split([' ', '\t', ',', ';']).next().unwrap_or_default();
        text.contains(char::is_alphabetic)
            && !self.is_lost_value()
            && !text.starts_with(['{', '[', '(', '+', '-', '−', '.'])
            && !first_word.contains(char::is_numeric)
            && !text.contains("\":")
            && !text.contains('\0')
            && !text.split_once('=').is_some_and(assigns)
    }

    fn is_comment(&self) -> bool {
        self.text.starts_with('#') && !self.is_lost_value()
    }

    /// What programs write where a number should have been, such as `NaN` or a spreadsheet's `#REF!`.
    fn is_lost_value(&self) -> bool {
        let cell = self.text.trim_matches(['"', ',', ';', '\t']).to_lowercase();
        let words = [
            "nan", "na", "n/a", "#n/a", "#nv", "null", "none", "inf", "infinity",
        ];
        words.contains(&cell.as_str())
            || (cell.starts_with('#') && cell.ends_with(['!', '?']) && !cell.contains(' '))
    }
}

/// Iterates over the lines of UTF-8, UTF-16 or UTF-32 text with LF, CRLF or CR line ends.
pub struct Lines<R> {
    bytes: Bytes<BufReader<Chain<Cursor<Vec<u8>>, R>>>,
    encoding: Encoding,
    limit: usize,
    number: u64,
    offset: u64,
    after_cr: bool,
    at_line_start: bool,
}

impl<R: Read> Lines<R> {
    /// Starts reading. A line of more than `limit` bytes is an error.
    pub fn new(mut source: R, limit: usize) -> Result<Self, TextError> {
        let mut start = Vec::new();
        source.by_ref().take(4).read_to_end(&mut start)?;
        Ok(Self {
            encoding: Encoding::detect(&start),
            bytes: BufReader::new(Cursor::new(start).chain(source)).bytes(),
            limit,
            number: 0,
            offset: 0,
            after_cr: false,
            at_line_start: true,
        })
    }

    /// The encoding that the text was found to have.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Whether what has been read is empty or closes with a line end.
    pub fn at_line_start(&self) -> bool {
        self.at_line_start
    }

    /// Adds one code unit's bytes to `raw`, and returns the unit. `None` at the end of the text.
    fn read_unit(&mut self, raw: &mut Vec<u8>) -> io::Result<Option<u32>> {
        let start = raw.len();
        for _ in 0..self.encoding.width {
            let Some(byte) = self.bytes.next() else {
                return Ok(None);
            };
            raw.push(byte?);
            self.offset += 1;
        }
        Ok(Some(self.encoding.unit(&raw[start..])))
    }

    /// The next line, blank or not.
    fn read_line(&mut self) -> Result<Option<Line>, TextError> {
        let mut raw = Vec::new();
        let mut is_ended = false;
        self.number += 1;
        while !is_ended && let Some(unit) = self.read_unit(&mut raw)? {
            if std::mem::replace(&mut self.after_cr, unit == CR) && unit == LF {
                raw.clear();
            } else if unit == CR || unit == LF {
                is_ended = true;
            } else if raw.len() > self.limit {
                return Err(TextError::LineTooLong {
                    line: self.number,
                    limit: self.limit,
                });
            }
        }
        if raw.is_empty() {
            return Ok(None);
        }
        self.at_line_start = is_ended;
        // Joined files have a byte-order mark inside, and `copy` on Windows ends one with Ctrl-Z.
        let is_padding =
            |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}');
        Ok(Some(Line {
            number: self.number,
            text: self.encoding.decode(&raw).trim_matches(is_padding).into(),
            offset: self.offset - raw.len() as u64,
            is_ended,
        }))
    }
}

impl<R: Read> Iterator for Lines<R> {
    type Item = Result<Line, TextError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.read_line() {
                Ok(Some(line)) if line.text.is_empty() || line.is_comment() => {}
                other => return other.transpose(),
            }
        }
    }
}
