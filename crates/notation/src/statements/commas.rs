//! A comma or a space between digits may mark thousands, or part two statements or cells.

use std::collections::BTreeSet;

use super::pieces::{Layout, is_call};
use crate::{
    scan::{Context, scan},
    text::Text,
    token::{Gap, Kind, Relation, Token, has_relation},
};

/// The tokens of a text. A comma parts a number if a whole statement stands on each side of it, and
/// always in the call of another program.
pub fn scan_statements(text: &mut Text) -> Vec<Token> {
    let tokens = scan(text, Context::Statements(&[]));
    let is_code = tokens.windows(2).any(is_call);
    let is_end = |token: &Token| token.is_separator() || token.gap >= Gap::Tab;
    let (mut parting, mut doubts, mut start) = (Vec::new(), Vec::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        if token.is_separator() || (is_end(token) && has_relation(&tokens[start..index])) {
            start = index;
        }
        let Some(&comma) = token.marks().iter().rfind(|&&at| is_comma(text, at)) else {
            continue;
        };
        let after = tokens[index + 1..].split(is_end).next().unwrap_or_default();
        if is_code || (has_relation(after) && could_be_whole(&tokens[start..index])) {
            parting.push(comma);
            doubts.push((comma, text.quote(&tokens[index..=index])));
            start = index;
        }
    }
    if parting.is_empty() {
        return tokens;
    }
    text.notes.clear();
    for (comma, typed) in doubts {
        let note = format!(
            "the comma in {typed} is read as a separator; leave out one that marks thousands"
        );
        text.remark(comma, note);
    }
    scan(text, Context::Statements(&parting))
}

pub fn is_comma(text: &Text, mark: usize) -> bool {
    !text.typed[mark].is_whitespace()
}

/// Whether these and a number make a condition, or an equation in two letters.
fn could_be_whole(tokens: &[Token]) -> bool {
    let letters = BTreeSet::from_iter(tokens.iter().filter_map(|token| match &token.kind {
        Kind::Letter(name) => Some(name),
        _ => None,
    }));
    let is_equation = (tokens.iter()).any(|token| token.kind == Kind::Relation(Relation::Equal));
    has_relation(tokens) && (letters.len() > 1 || !is_equation)
}

/// A number at either end of a statement may have swallowed the cell beside it, as `7,120` may.
pub fn doubt_edges(text: &mut Text, layout: &Layout, piece: &[Token]) {
    for edge in [&piece[..1], &piece[piece.len() - 1..]] {
        if let Some(&mark) = edge[0].marks().first() {
            let note = format!(
                "{} is read as one number; if it is two cells, put a tab between them",
                text.quote(edge)
            );
            text.note(mark, is_comma(text, mark) && layout.tight_commas > 0, note);
        }
    }
}
