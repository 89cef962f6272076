//! A letter and the values that it takes, as in `k=2..1e6`.

use crate::{
    fault::{Fault, fault},
    number::read_expression,
    text::{Noted, Text},
    tree::{Expression, Node},
};

/// A letter that runs from one value to another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    /// Its name.
    pub letter: String,
    /// The first value and the last. They may hold other letters.
    pub ends: [Expression; 2],
}

/// Reads `k=2..1e6`, `k in [2..10]`, `2 <= k <= 10`, or `k=7` for one value. The places in its trees
/// count from the start of each end.
pub fn read_span(typed: &str) -> Result<Noted<Span>, Fault> {
    const FORM: &str = "write a letter and its range as in k=2..100";
    let mut text = Text::new(typed)?;
    let cut = |part, marks: &[&str]| marks.iter().find_map(|&mark| str::split_once(part, mark));
    let at_most = ["<=", "≤"];
    let chain = cut(typed, &at_most).and_then(|(first, rest)| Some((first, cut(rest, &at_most)?)));
    let (letter, first, last) = if let Some((first, (letter, last))) = chain {
        (letter, first, last)
    } else if let Some((letter, range)) = cut(typed, &["=", " in ", "∈"]) {
        let range = range.trim();
        let inside = |[open, close]: [char; 2]| range.strip_prefix(open)?.strip_suffix(close);
        let range = inside(['[', ']']).or(inside(['{', '}'])).unwrap_or(range);
        match cut(range, &[", ..., ", ",...,", "...", "..", "…", " to "]) {
            Some((first, last)) => (letter, first, last),
            // `2-100` is no subtraction, and `2:100` or `2,100` no single value.
            None if range
                .trim_start_matches('-')
                .contains(['-', '–', ':', ',', ' ']) =>
            {
                return fault(0, FORM);
            }
            None => (letter, range, range),
        }
    } else {
        return fault(0, FORM);
    };
    let Ok(Node::Letter(letter)) = read_expression(letter).map(|read| read.value.node) else {
        return fault(0, format!("a parameter is one letter; {FORM}"));
    };
    let mut end = |part: &str| {
        if part.trim().is_empty() {
            return fault(0, format!("an end is missing; {FORM}"));
        }
        let read = read_expression(part)?;
        text.notes.extend(read.notes);
        Ok(read.value)
    };
    let ends = [end(first)?, end(last)?];
    Ok(text.finish(Span { letter, ends }))
}
