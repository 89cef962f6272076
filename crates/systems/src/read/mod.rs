//! Questions, systems, tuples and integers from text. `pellsweep-notation` does the reading, and
//! `docs/input.md` says what is read.

mod error;
mod question;
mod system;
mod tuple;

use std::collections::HashSet;

pub use error::ReadError;
use pellsweep_notation::{Fault, Note, Noted, read_number};
use rug::Integer;

/// The longest text of an equation, a system or a number.
pub const MAX_TEXT_BYTES: usize = pellsweep_notation::MAX_TEXT_BYTES;

/// Reads an integer such as `-4`, `10^30+1` or `1,000,000`. It refuses a text that has two readings.
pub fn read_integer(text: &str) -> Result<Integer, ReadError> {
    let read = || {
        let Noted { value, notes } = integer(text)?;
        refuse_guess(&notes).map(|()| value)
    };
    read().map_err(|fault| ReadError::new(fault, text, 0))
}

fn integer(text: &str) -> Result<Noted<Integer>, Fault> {
    let Noted { value, notes } = read_number(text)?;
    match value.into_numer_denom() {
        (value, denominator) if denominator == 1 => Ok(Noted { value, notes }),
        _ => Err(Fault::new(0, "this is not a whole number")),
    }
}

/// For the calls that cannot pass a note on.
fn refuse_guess(notes: &[Note]) -> Result<(), Fault> {
    notes
        .iter()
        .find(|note| note.is_guess)
        .map_or(Ok(()), |note| {
            Err(Fault::new(
                note.at,
                format!("this needs a guess, by which {}", note.text),
            ))
        })
}

/// What these notes say, each thing once.
fn sentences(notes: impl IntoIterator<Item = Note>) -> impl Iterator<Item = String> {
    let mut seen = HashSet::new();
    (notes.into_iter().map(|note| note.text)).filter(move |text| seen.insert(text.clone()))
}
