//! The text in hand, and the notes on how it is read.

use crate::{
    fault::{Fault, fault},
    shown::excerpt,
    token::Token,
};

/// The longest text that is read.
pub const MAX_TEXT_BYTES: usize = 16_384;

/// Says which of two readings was taken, and how to get the other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    /// The index of a character, or the length of the text.
    pub at: usize,
    /// One line that is safe to print.
    pub text: String,
    /// If not, the text was read to the letter, in a form that programs print. A caller that cannot
    /// show notes must refuse a guess.
    pub is_guess: bool,
}

/// What was read, and the notes on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Noted<T> {
    /// The likely reading.
    pub value: T,
    /// In the order of their places. Tell the user.
    pub notes: Vec<Note>,
}

pub(crate) struct Text {
    pub typed: Vec<char>,
    pub notes: Vec<Note>,
}

impl Text {
    pub fn new(text: &str) -> Result<Self, Fault> {
        if text.len() > MAX_TEXT_BYTES {
            let cause = format!("the text is longer than the limit of {MAX_TEXT_BYTES} bytes");
            return fault(0, cause);
        }
        Ok(Self {
            typed: text.chars().collect(),
            notes: Vec::new(),
        })
    }

    /// The characters of these tokens, of which there must be one at least.
    pub fn of(&self, tokens: &[Token]) -> &[char] {
        &self.typed[tokens[0].at..tokens[tokens.len() - 1].end]
    }

    /// The same, for a message.
    pub fn quote(&self, tokens: &[Token]) -> String {
        quoted(self.of(tokens))
    }

    pub fn note(&mut self, at: usize, is_guess: bool, text: impl Into<String>) {
        let text = text.into();
        self.notes.push(Note { at, text, is_guess });
    }

    pub fn guess(&mut self, at: usize, text: impl Into<String>) {
        self.note(at, true, text);
    }

    /// A note that is no guess.
    pub fn remark(&mut self, at: usize, text: impl Into<String>) {
        self.note(at, false, text);
    }

    pub fn finish<T>(mut self, value: T) -> Noted<T> {
        self.notes.sort_by_key(|note| note.at);
        let notes = self.notes;
        Noted { value, notes }
    }
}

pub(crate) fn quoted(typed: &[char]) -> String {
    format!("'{}'", excerpt(&String::from_iter(typed)))
}
