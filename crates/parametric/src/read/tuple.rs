//! A family of `extend`, from its elements, its n and its expectations.

use std::collections::BTreeSet;

use pellsweep_notation::{Expander, Formula, MAX_TEXT_BYTES, excerpt, read_expression};
use pellsweep_systems::TripleError;

use super::letters::{Notes, limit_expectations, refuse_unused};
use crate::{
    family::{Ranges, TupleFamily},
    refusal::{Refusal, refuse},
};

pub fn read(
    elements: &[&str],
    n: &str,
    ranges: &Ranges,
    expected: &[&str],
    notes: &mut Notes,
) -> Result<TupleFamily, Refusal> {
    limit_expectations(expected.len())?;
    let joined = elements.join(", ");
    if joined.len() > MAX_TEXT_BYTES {
        return refuse(format!(
            "the text is longer than the limit of {MAX_TEXT_BYTES} bytes"
        ));
    }
    let cells = cells(elements, &joined)?;
    if !(3..=pellsweep_systems::MAX_EQUATIONS).contains(&cells.len()) {
        return refuse(TripleError::Count(cells.len()).to_string());
    }
    let (mut expander, mut elements) = (Expander::new(&ranges.names), Vec::new());
    for text in cells {
        let element = notes.formula(text, &mut expander)?;
        let is_unfit = (element.constant()).is_some_and(|it| !it.is_integer() || it <= 0);
        if is_unfit || elements.contains(&element) {
            let cause = "the elements must be different positive integers, and with this one they never are";
            return Err(Refusal::of(text, cause));
        }
        elements.push(element);
    }
    // Any fixed order would do. This one is the usual one.
    let point = vec![10; ranges.names.len()];
    elements.sort_by_cached_key(|it| (it.word(&point).unwrap_or(i128::MAX), it.clone()));
    let n = match notes.formula(n, &mut expander)? {
        zero if zero == Formula::default() => return refuse(TripleError::ZeroN.to_string()),
        fraction if fraction.constant().is_some_and(|it| !it.is_integer()) => {
            return Err(Refusal::of(n, "n must be a whole number"));
        }
        n => n,
    };
    let used = elements.iter().chain([&n]).flat_map(Formula::letters);
    refuse_unused(ranges, used.collect())?;
    let expected = expected.iter().map(|text| {
        let value = text.split_once('=').filter(|sides| sides.0.trim() == "d");
        notes.formula(value.map_or(text, |sides| sides.1), &mut expander)
    });
    let expected = expected.collect::<Result<BTreeSet<_>, _>>()?;
    Ok(TupleFamily {
        elements,
        n,
        expected: expected.into_iter().collect(),
    })
}

/// The elements, which are given apart or as people write a set.
fn cells<'a>(given: &[&'a str], joined: &'a str) -> Result<Vec<&'a str>, Refusal> {
    if given.len() >= 3 && given.iter().all(|text| read_expression(text).is_ok()) {
        return Ok(given.into());
    }
    let mut inner = joined.trim_matches([' ', '$', '"']);
    let is_comma = |c| c == ',' || c == ';';
    for (open, close) in [("\\{", "\\}"), ("{", "}"), ("[", "]"), ("(", ")")] {
        let inside = (inner.strip_prefix(open)).and_then(|rest| rest.strip_suffix(close));
        inner = inside
            .filter(|_| cut(inner, is_comma).len() == 1)
            .unwrap_or(inner);
    }
    let mut cells = cut(inner, is_comma);
    if cells.len() == 1 {
        cells = cut(inner, char::is_whitespace);
    }
    let is_group = |cell: &&&str| cell.len() >= 3 && cell.starts_with('0');
    match cells.iter().find(is_group) {
        None => Ok(cells),
        Some(part) => refuse(format!(
            "'{}' looks like part of a number; write it without spaces or commas",
            excerpt(part)
        )),
    }
}

/// At the marks that stand in no bracket.
fn cut(text: &str, is_mark: impl Fn(char) -> bool) -> Vec<&str> {
    let mut depth = 0;
    let cells = text.split(|c| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        depth == 0 && is_mark(c)
    });
    cells.map(str::trim).filter(|it| !it.is_empty()).collect()
}
