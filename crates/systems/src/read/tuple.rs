//! The elements of a tuple, given apart or as people write a set.

use pellsweep_notation::{Fault, Note, Noted, could_be_list, excerpt};
use rug::Integer;

use super::{MAX_TEXT_BYTES, ReadError, integer, sentences};
use crate::tuple::Tuple;

const BRACKETS: [(&str, &str); 6] = [
    ("$", "$"),
    ("\"", "\""),
    ("\\{", "\\}"),
    ("{", "}"),
    ("[", "]"),
    ("(", ")"),
];

/// What may part the elements in one text, in the order tried. A comma alone comes late, as it may
/// also mark thousands.
const SEPARATORS: [&[&str]; 6] = [
    &["\t", "\n"],
    &[";"],
    &[", "],
    &[" "],
    &[","],
    &[",", ";", " ", "\t", "\n"],
];

impl Tuple {
    /// Reads the elements, each from a text of its own or all from one, such as `{1, 3, 8}`, and the n
    /// of the property D(n). Where a text has two readings it takes the likely one, and says so in
    /// [`notes`](Self::notes). Show those to the user. The cause of an error quotes the number at fault.
    pub fn read(elements: &[impl AsRef<str>], n: &str) -> Result<Self, ReadError> {
        // No text has this character, so it keeps those apart that were given so.
        let given = Vec::from_iter(
            elements
                .iter()
                .map(|text| text.as_ref().replace('\0', "\u{fffd}")),
        );
        let joined = given.join("\0");
        let shown = joined.replace('\0', " ");
        let refuse = |cause: String| ReadError::new(Fault::new(0, cause), &shown, 0);
        if joined.len() > MAX_TEXT_BYTES {
            return Err(refuse(format!(
                "the text is longer than the limit of {MAX_TEXT_BYTES} bytes"
            )));
        }
        let cells = cells(&joined);
        if let Some(part) = cells
            .iter()
            .find(|cell| cell.len() == 3 && cell.starts_with('0'))
            && (given.len() != 3 || cells.len() != 3)
        {
            let part = excerpt(part);
            return Err(refuse(format!(
                "'{part}' looks like part of a number; write it without spaces or commas"
            )));
        }
        let mut notes = Vec::new();
        let mut number = |text: &str| {
            let read = integer(text).map_err(|Fault { at, cause }| {
                let cause = format!("invalid value '{}': {cause}", excerpt(text));
                ReadError::new(Fault::new(at, cause), text, 0)
            })?;
            notes.extend(list_note(text, &read).into_iter().chain(read.notes));
            Ok(read.value)
        };
        let elements = cells
            .iter()
            .map(|cell| number(cell))
            .collect::<Result<_, ReadError>>()?;
        let tuple = Self::new(elements, number(n)?).map_err(|error| refuse(error.to_string()))?;
        Ok(tuple.with_notes(sentences(notes)))
    }
}

fn list_note(text: &str, read: &Noted<Integer>) -> Option<Note> {
    could_be_list(text).then(|| Note {
        at: 0,
        text: format!(
            "'{}' is read as the one number {}; put a comma and a space between elements",
            excerpt(text),
            read.value
        ),
        is_guess: true,
    })
}

/// The first way to cut the text into three numbers or more. If there is none, the one with the
/// fewest cells that are no numbers.
fn cells(text: &str) -> Vec<&str> {
    let mut inner = text.trim_matches(is_padding);
    let mut forms = vec![inner];
    for (open, close) in BRACKETS {
        if let Some(rest) = inner
            .strip_prefix(open)
            .and_then(|rest| rest.strip_suffix(close))
        {
            inner = rest.trim_matches(is_padding);
            forms.push(inner);
        }
    }
    let separators = || [&[][..]].into_iter().chain(SEPARATORS);
    let cuts = forms
        .into_iter()
        .flat_map(|form| separators().map(move |marks| cut(form, marks)));
    let mut best = ((true, usize::MAX), Vec::new());
    for cells in cuts {
        let bad = cells.iter().filter(|cell| integer(cell).is_err()).count();
        let rank = (cells.len() < 3, bad);
        if rank == (false, 0) {
            return cells;
        } else if rank < best.0 {
            best = (rank, cells);
        }
    }
    best.1
}

fn cut<'a>(text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    let mut cells = Vec::from_iter(text.split('\0'));
    for separator in separators {
        cells = cells
            .into_iter()
            .flat_map(|cell| cell.split(separator))
            .collect();
    }
    let unquoted = |cell: &'a str| cell.trim_matches(is_padding).trim_matches('"');
    cells
        .into_iter()
        .map(unquoted)
        .filter(|cell| !cell.is_empty())
        .collect()
}

fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';' | '\0')
}
