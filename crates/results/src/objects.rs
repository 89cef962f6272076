//! Finds JSON objects that do not stand one a line: printed over many, listed in an array, or run
//! together by `cat`, perhaps after one that a crash cut short.

use pellsweep_input::{Line, excerpt};

use crate::{
    RecordError,
    record::{LINE_START, MAX_LINE_BYTES, is_cut_short},
};

/// What was found, and the line where it starts.
pub(crate) enum Piece {
    Object(u64, String),
    /// The start of one of our lines, or the zeros that a power cut left in its place.
    Fragment(u64),
}

/// Holds an object that is still open from one line to the next.
#[derive(Default)]
pub(crate) struct Objects {
    text: String,
    line: u64,
    depth: usize,
    is_in_string: bool,
    is_escaped: bool,
}

impl Objects {
    /// The line where an object starts that has not ended yet.
    pub(crate) fn open(&self) -> Option<u64> {
        (!self.text.is_empty()).then_some(self.line)
    }

    /// The pieces that end in this line, or the number of a line at fault and why.
    pub(crate) fn scan(&mut self, line: &Line) -> Result<Vec<Piece>, (u64, RecordError)> {
        let mut pieces = Vec::new();
        if line.text.starts_with('\0') {
            pieces.push(Piece::Fragment(line.number));
        }
        for (at, c) in line.text.char_indices() {
            let rest = &line.text[at..];
            if self.open().is_some() && c == '{' && starts_a_record(rest) {
                pieces.push(self.give_up()?);
            }
            if self.open().is_none() {
                match c {
                    '{' => self.line = line.number,
                    '[' | ']' | ',' | ' ' | '\t' | '\0' | '\u{feff}' => continue,
                    _ => {
                        let error = RecordError::Malformed(format!("'{}'", excerpt(rest)));
                        return Err((line.number, error));
                    }
                }
            }
            self.push(c);
            if self.depth == 0 {
                pieces.push(Piece::Object(self.line, std::mem::take(&mut self.text)));
            }
        }
        // Our own lines never go on in the next.
        if self.text.len() > 1 && starts_as_ours(&self.text) && is_cut_short(&self.text) {
            pieces.push(self.give_up()?);
        }
        if self.text.len() > MAX_LINE_BYTES {
            return Err((self.line, RecordError::CutShort));
        }
        Ok(pieces)
    }

    fn push(&mut self, c: char) {
        self.text.push(c);
        match c {
            _ if std::mem::take(&mut self.is_escaped) => {}
            '\\' => self.is_escaped = self.is_in_string,
            '"' => self.is_in_string = !self.is_in_string,
            '{' if !self.is_in_string => self.depth += 1,
            '}' if !self.is_in_string => self.depth -= 1,
            _ => {}
        }
    }

    /// Drops the open object, unless it is somebody else's text.
    fn give_up(&mut self) -> Result<Piece, (u64, RecordError)> {
        let Self { text, line, .. } = std::mem::take(self);
        if starts_as_ours(&text) {
            Ok(Piece::Fragment(line))
        } else {
            Err((line, RecordError::CutShort))
        }
    }
}

pub(crate) fn starts_as_ours(text: &str) -> bool {
    let text = text.trim_end_matches(['\0', '\u{feff}', '\u{fffd}']);
    text.starts_with(LINE_START) || LINE_START.starts_with(text)
}

/// A range inside a record starts as the record does, but ends after two values.
pub(crate) fn starts_a_record(text: &str) -> bool {
    // Two numbers of 31 digits, their signs and their keys fit in so many bytes.
    let own = text.bytes().take(100).skip(1);
    let own = own.take_while(|byte| !b"{}".contains(byte));
    text.starts_with(LINE_START) && own.filter(|&byte| byte == b',').count() > 1
}
