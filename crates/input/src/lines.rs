//! The lines of a text file, in bounded memory, whatever its encoding and line ends.

use std::io::{self, BufRead, BufReader, Read};

use crate::{
    Encoding,
    unpack::{Peeked, Unpacked, peek},
};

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
    /// It is packed in a way that is not read. The text says which, and what to do.
    #[error("it is {0}")]
    Packed(&'static str),
    /// A line passed the limit. The rest of it was not read.
    #[error("line {line} is longer than the limit of {limit} bytes")]
    LineTooLong {
        /// Its number, from 1.
        line: u64,
        /// The limit in force.
        limit: usize,
    },
    /// A list has more lines than this. The rest of it was not read.
    #[error("it is longer than the limit of {0} lines")]
    TooManyLines(usize),
    /// A list has too many bytes. The rest of it was not read.
    #[error("it is longer than the limit of {} bytes", crate::MAX_LIST_BYTES)]
    TooManyBytes,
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
    /// How many tabs were taken off its start. In a table they are empty cells.
    pub(crate) leading_tabs: usize,
}

impl Line {
    /// What to tell the user if it is skipped as a title.
    pub fn title_note(&self) -> String {
        let text = crate::excerpt(&self.text);
        format!("skipped line {} as a title: '{text}'", self.number)
    }

    /// Whether this could be a title or a column heading, rather than mistyped data such as
    /// `b=24`, `24x` or the tail of a JSON object.
    pub fn looks_like_title(&self) -> bool {
        let text = self.text.trim_start_matches(['"', '\'']);
        let assigns = |(_, value): (&str, &str)| value.trim().starts_with(char::is_numeric);
        let first_word = text.split([' ', '\t', ',', ';']).next().unwrap_or_default();
        text.contains(char::is_alphabetic)
            && !is_lost_value(&self.text)
            && !text.starts_with(['{', '[', '(', '+', '-', '−', '.'])
            && !first_word.contains(char::is_numeric)
            && !text.contains("\":")
            && !text.contains('\0')
            && !text.split_once('=').is_some_and(assigns)
    }

    fn is_comment(&self) -> bool {
        let first_cell = || self.text.split([',', ';', '\t']).next().unwrap_or_default();
        self.text.starts_with('#') && !is_lost_value(first_cell())
    }
}

/// What programs write where a number should have been, such as `NaN` or a spreadsheet's `#REF!`.
pub(crate) fn is_lost_value(cell: &str) -> bool {
    let cell = cell.trim_matches(['"', ',', ';', '\t']).to_lowercase();
    let words = [
        "nan", "na", "n/a", "#n/a", "#nv", "null", "none", "inf", "infinity",
    ];
    words.contains(&cell.as_str())
        || (cell.starts_with('#') && cell.ends_with(['!', '?']) && !cell.contains(' '))
}

/// Iterates over the lines of UTF-8, UTF-16 or UTF-32 text with LF, CRLF or CR line ends.
/// The text may be gzipped.
pub struct Lines<R> {
    bytes: BufReader<Peeked<Unpacked<R>>>,
    is_compressed: bool,
    /// The bytes of the line in hand.
    raw: Vec<u8>,
    encoding: Encoding,
    limit: usize,
    number: u64,
    offset: u64,
    after_cr: bool,
    at_line_start: bool,
}

impl<R: Read> Lines<R> {
    /// Starts reading. A line of more than `limit` bytes is an error.
    pub fn new(source: R, limit: usize) -> Result<Self, TextError> {
        let source = Unpacked::new(source)?;
        let is_compressed = matches!(source, Unpacked::Gzip(_));
        let (start, source) = peek(source)?;
        Ok(Self {
            encoding: Encoding::detect(&start),
            bytes: BufReader::new(source),
            is_compressed,
            raw: Vec::new(),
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

    /// Whether the text was gzipped. Offsets then count unpacked bytes.
    pub fn is_compressed(&self) -> bool {
        self.is_compressed
    }

    /// Whether what has been read is empty or closes with a line end.
    pub fn at_line_start(&self) -> bool {
        self.at_line_start
    }

    /// Adds code units to the line, and returns the last: the first line end, if it gets so far.
    /// `None` at the end of the text.
    fn read_units(&mut self) -> io::Result<Option<u32>> {
        let (start, width) = (self.raw.len(), self.encoding.width);
        while self.raw.len() < start + width {
            let buffer = match self.bytes.fill_buf() {
                Ok([]) => return Ok(None),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                buffer => buffer?,
            };
            let length = if width > 1 || self.after_cr {
                1
            } else {
                let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
                end.map_or(buffer.len(), |end| end + 1)
            };
            self.raw.extend_from_slice(&buffer[..length]);
            self.bytes.consume(length);
            self.offset += length as u64;
        }
        Ok(Some(
            self.encoding.unit(&self.raw[self.raw.len() - width..]),
        ))
    }

    /// The next line, blank or not.
    fn read_line(&mut self) -> Result<Option<Line>, TextError> {
        let mut is_ended = false;
        self.raw.clear();
        self.number += 1;
        while !is_ended && let Some(unit) = self.read_units()? {
            if std::mem::replace(&mut self.after_cr, unit == CR) && unit == LF {
                self.raw.clear();
                continue;
            }
            is_ended = unit == CR || unit == LF;
            if self.raw.len() > self.limit + usize::from(is_ended) * self.encoding.width {
                return Err(TextError::LineTooLong {
                    line: self.number,
                    limit: self.limit,
                });
            }
        }
        if self.raw.is_empty() {
            return Ok(None);
        }
        self.at_line_start = is_ended;
        // Joined files have a byte-order mark inside, and `copy` on Windows ends one with Ctrl-Z.
        let is_padding =
            |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}');
        let mut text = self.encoding.decode(&self.raw);
        text.truncate(text.trim_end_matches(is_padding).len());
        let padding = text.len() - text.trim_start_matches(is_padding).len();
        Ok(Some(Line {
            number: self.number,
            leading_tabs: text.drain(..padding).filter(|&c| c == '\t').count(),
            text,
            offset: self.offset - self.raw.len() as u64,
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
