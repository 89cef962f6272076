//! Errors that point at a place in the user's text.

use std::fmt;

use pellsweep_notation::{Fault, is_invisible};

/// Characters shown on each side of the place.
const CONTEXT: usize = 40;

/// Why a text could not be read. `Display` gives the cause, then the text with a mark under the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    index: usize,
    column: usize,
    cause: String,
    excerpt: String,
    indent: usize,
}

impl ReadError {
    pub(super) fn new(Fault { at, cause }: Fault, text: &str, index: usize) -> Self {
        let start = at.saturating_sub(CONTEXT);
        let mut rest = text.chars().skip(start);
        let shown = rest.by_ref().take(at - start + CONTEXT).map(|c| match c {
            _ if c.is_whitespace() => ' ',
            _ if is_invisible(c) => char::REPLACEMENT_CHARACTER,
            _ => c,
        });
        let mut excerpt = String::from(if start > 0 { "…" } else { "" });
        excerpt.extend(shown);
        excerpt.extend(rest.next().map(|_| '…'));
        Self {
            index,
            column: at + 1,
            cause: cause.to_string(),
            excerpt,
            indent: at - start + usize::from(start > 0),
        }
    }

    /// Which of several texts it is in, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The place, in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What is wrong there, in one line.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            column,
            cause,
            excerpt,
            indent,
            ..
        } = self;
        write!(
            f,
            "column {column}: {cause}\n  {excerpt}\n  {:indent$}^",
            ""
        )
    }
}

impl std::error::Error for ReadError {}
