//! White space may lie inside a statement, or part it from the next one or from a cell.

use super::labels::leading_label;
use crate::{
    text::Text,
    token::{Gap, Kind, Token, has_relation, is_formula, is_lone_number},
};

/// Cuts a piece at each gap that ends a statement or a cell.
pub fn split<'a>(text: &mut Text, piece: &'a [Token]) -> Vec<&'a [Token]> {
    let (mut parts, mut start) = (Vec::new(), 0);
    let is_bracketed = bracketed(piece);
    for index in 1..piece.len() {
        let (before, after) = (&piece[start..index], &piece[index..]);
        let parts_here = !is_bracketed[index]
            && could_part(&piece[index - 1], &after[0])
            && match after[0].gap {
                Gap::None => false,
                Gap::Thin | Gap::Space | Gap::Wide => space_parts(text, before, after),
                Gap::Ampersand => ampersand_parts(text, before, up_to(Gap::Tab, after)),
                gap @ (Gap::Tab | Gap::Line) => break_parts(text, before, up_to(gap, after)),
            };
        if parts_here {
            parts.push(before);
            start = index;
        }
    }
    parts.push(&piece[start..]);
    parts
}

/// For each token, whether it stands after a bracket that is open and is closed later.
fn bracketed(piece: &[Token]) -> Vec<bool> {
    let (mut is_bracketed, mut open) = (vec![false; piece.len()], Vec::new());
    for (index, token) in piece.iter().enumerate() {
        match token.kind {
            Kind::Open(_) => open.push(index),
            Kind::Close(_) => is_bracketed[open.pop().unwrap_or(index) + 1..=index].fill(true),
            _ => {}
        }
    }
    is_bracketed
}

/// Whether one expression could end with the first token, and another start with the second.
fn could_part(last: &Token, next: &Token) -> bool {
    last.ends_operand() && (next.starts_operand() || next.is_sign())
}

/// The tokens before the next gap that is at least so wide and could part them.
fn up_to(gap: Gap, tokens: &[Token]) -> &[Token] {
    let mut runs = tokens.chunk_by(|last, next| next.gap < gap || !could_part(last, next));
    runs.next().unwrap_or_default()
}

/// Whether these start with a sign that has a space after it, as one between two terms has.
pub fn starts_with_loose_sign(tokens: &[Token]) -> bool {
    matches!(tokens, [sign, next, ..] if sign.is_sign() && !next.is_tight())
}

/// A space parts two statements if they have none inside, or if a label stands between them.
fn space_parts(text: &mut Text, before: &[Token], after: &[Token]) -> bool {
    if let Some(length) = leading_label(text, after) {
        let rest = &after[length..];
        let starts_anew = |next: &Token| {
            !next.is_tight() && next.gap < Gap::Tab && could_part(&after[length - 1], next)
        };
        if rest.first().is_some_and(starts_anew) {
            return has_relation(before) && has_relation(up_to(Gap::Tab, rest));
        }
    }
    let touch = |last: &Token, next: &Token| {
        !text.typed[last.end..next.at]
            .iter()
            .any(|c| c.is_whitespace())
    };
    let parts = after[0].gap > Gap::Thin
        && before
            .windows(2)
            .rev()
            .all(|pair| touch(&pair[0], &pair[1]))
        && has_relation(before);
    let word = after
        .chunk_by(touch)
        .next()
        .filter(|_| parts)
        .unwrap_or_default();
    let parts = word.split_last().is_some_and(|word| has_relation(word.1));
    if parts && after[0].is_sign() {
        text.remark(after[0].at, new_equation(text, word));
    }
    parts
}

/// In LaTeX an `&` may stand anywhere in an equation, even between a number and its letter.
fn ampersand_parts(text: &mut Text, before: &[Token], after: &[Token]) -> bool {
    let (next, is_cell) = (&after[0], is_lone_number(before) || before[0].is_prose());
    let is_spaced = next.at - before[before.len() - 1].end > 1;
    if has_relation(before) && has_relation(after) {
        if !is_spaced && starts_with_loose_sign(after) {
            text.remark(next.at, goes_on(text, after));
            return false;
        }
        if next.is_sign() || !is_spaced {
            let note = format!(
                "the & before {} is read as 'and'; leave it out inside a chain",
                text.quote(after)
            );
            text.note(next.at, next.is_sign(), note);
        }
        return true;
    }
    let ends_row = has_relation(before) && !is_formula(after) && !next.is_letter();
    let parts = is_spaced && !next.is_sign() && (is_cell || ends_row);
    if !parts && (is_cell || (ends_row && is_lone_number(after))) {
        text.remark(next.at, goes_on(text, after));
    }
    parts
}

/// An equation may go on after a tab or a line end, if it is not whole without what follows.
fn break_parts(text: &mut Text, before: &[Token], after: &[Token]) -> bool {
    let (next, is_loose) = (&after[0], starts_with_loose_sign(after));
    let (is_whole, is_cell) = (
        has_relation(before),
        !has_relation(before) && !is_formula(before),
    );
    if !next.is_sign() {
        let is_wrapped = match is_whole {
            true => !has_relation(after) && is_formula(after) && next.is_letter(),
            false => has_relation(after) && is_formula(before) && !next.is_number(),
        };
        if is_wrapped {
            text.remark(next.at, goes_on(text, after));
        }
        return !is_wrapped;
    } else if is_whole && has_relation(after) {
        if is_loose {
            text.remark(next.at, new_equation(text, after));
        }
        return true;
    }
    let parts =
        (is_cell && !is_loose) || (is_whole && next.gap == Gap::Tab && is_lone_number(after));
    if !parts && (is_whole || is_cell) {
        text.remark(next.at, goes_on(text, after));
    }
    parts
}

fn new_equation(text: &Text, after: &[Token]) -> String {
    format!(
        "{} is read as a new equation; in a chain, leave out the white space before it",
        text.quote(after)
    )
}

fn goes_on(text: &Text, after: &[Token]) -> String {
    format!(
        "{} is read as going on from what stands before it; put a comma there if it does not",
        text.quote(after)
    )
}
