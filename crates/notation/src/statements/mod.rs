//! Finds the equations and conditions in a text, among the markup, labels and cells round them.
//!
//! | step | module |
//! |---|---|
//! | which commas mark thousands | `commas` |
//! | pieces, at separators and at the brackets of lists and calls | `pieces` |
//! | more pieces, at white space | `gaps` |
//! | labels come off each piece | `labels` |
//! | a piece with a relation gives statements | `chains` |
//! | any other is left out, or refused | `cells` |

mod cells;
mod chains;
mod commas;
mod gaps;
mod labels;
mod pieces;

use crate::{
    fault::{Fault, fault},
    text::{Noted, Text},
    token::{Kind, Relation, Token, has_relation, is_formula},
    tree::Expression,
};

/// It bounds the work for one text.
const MAX_STATEMENTS: usize = 64;

/// An equation or a condition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// The index of its first character.
    pub at: usize,
    /// The left side less the right.
    pub difference: Expression,
    /// How that compares with 0.
    pub relation: Relation,
}

/// Reads every statement in a text. There may be none. `earlier` is the number of statements that
/// other texts gave before it, which tells what number a label would have.
pub fn read_statements(typed: &str, earlier: usize) -> Result<Noted<Vec<Statement>>, Fault> {
    let mut text = Text::new(typed)?;
    let tokens = commas::scan_statements(&mut text);
    let layout = pieces::Layout::of(tokens);
    let pieces = Vec::from_iter(
        layout
            .pieces()
            .flat_map(|piece| gaps::split(&mut text, piece)),
    );
    let has_equation = layout.has(&Kind::Relation(Relation::Equal));
    let mut statements = Vec::new();
    // Letters that wait for what is said of them, as in `x, y > 0`.
    let mut listed: Vec<&[Token]> = Vec::new();
    for piece in pieces {
        let piece = labels::strip(&mut text, &layout, piece, earlier + statements.len() + 1);
        match piece {
            [] => continue,
            [letter] if letter.is_letter() => {
                listed.push(piece);
                continue;
            }
            [integers] if integers.kind == Kind::Integers => listed.clear(),
            [letter, relation, ..] if letter.is_letter() && is_inequality(relation) => {
                for other in listed.drain(..).take(MAX_STATEMENTS) {
                    statements.extend(chains::read(&mut text, &[other, &piece[1..]].concat())?);
                }
                statements.extend(chains::read(&mut text, piece)?);
            }
            _ if has_relation(piece) => {
                commas::doubt_edges(&mut text, &layout, piece);
                statements.extend(chains::read(&mut text, piece)?);
            }
            _ if is_formula(piece) && !has_equation => {
                statements.push(cells::equated(&mut text, piece)?)
            }
            _ => cells::leave_out(&mut text, &layout, piece)?,
        }
        cells::leave_out_letters(&mut text, &layout, &mut listed)?;
        if let Some(extra) = statements.get(MAX_STATEMENTS) {
            return too_many(extra.at);
        }
    }
    cells::leave_out_letters(&mut text, &layout, &mut listed)?;
    Ok(text.finish(statements))
}

fn is_inequality(token: &Token) -> bool {
    token.is_relation() && token.kind != Kind::Relation(Relation::Equal)
}

fn too_many<T>(at: usize) -> Result<T, Fault> {
    fault(
        at,
        format!("a text may hold {MAX_STATEMENTS} equations and conditions; leave some out"),
    )
}
