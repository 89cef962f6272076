//! Pieces with no relation in them.

use super::{Statement, pieces::Layout};
use crate::{
    fault::{Cause, Fault, fault},
    grammar::{expression, refuse_prose},
    text::Text,
    token::{Kind, Relation, Token, is_formula, is_lone_number},
};

/// A formula as an equation, which is how sympy and Magma take it.
pub fn equated(text: &mut Text, formula: &[Token]) -> Result<Statement, Fault> {
    let end = formula[formula.len() - 1].end;
    let note = format!(
        "{} has no '=', and is read as equal to 0",
        text.quote(formula)
    );
    text.guess(end, note);
    Ok(Statement {
        at: formula[0].at,
        difference: expression(text, formula, end)?,
        relation: Relation::Equal,
    })
}

/// Leaves out a number, or words in a row of a table. Elsewhere words may narrow the question, as
/// in `x odd`, so they are refused.
pub fn leave_out(text: &mut Text, layout: &Layout, cell: &[Token]) -> Result<(), Fault> {
    let (at, end) = (cell[0].at, cell[cell.len() - 1].end);
    let is_row = layout.tight_commas > 0
        || layout.has_tab()
        || text.typed.starts_with(&['|'])
        || text.typed.contains(&';');
    let is_maths = is_formula(cell) || cell.iter().any(|token| token.kind == Kind::Power);
    if is_lone_number(cell) {
        let is_between_digits = |comma: usize| {
            let around = text.typed.get(comma.wrapping_sub(1)..comma.wrapping_add(2));
            matches!(around, Some([left, ',', right]) if left.is_ascii_digit() && right.is_ascii_digit())
        };
        let comma = [at.wrapping_sub(1), end]
            .into_iter()
            .find(|&it| is_between_digits(it));
        if let Some(comma) = comma.filter(|_| layout.tight_commas == 1) {
            return fault(comma, Cause::AmbiguousComma);
        }
    } else if is_maths || !is_row || layout.is_code {
        refuse_prose(text, cell)?;
        expression(text, cell, end)?;
        return fault(end, "the equation has no '='");
    }
    let note = format!(
        "{} is read as a cell beside the equations, and left out",
        text.quote(cell)
    );
    text.guess(at, note);
    Ok(())
}

/// Lone letters of which nothing was said. In a call they are its unknowns.
pub fn leave_out_letters(
    text: &mut Text,
    layout: &Layout,
    letters: &mut Vec<&[Token]>,
) -> Result<(), Fault> {
    let mut cells = letters.drain(..).filter(|_| !layout.is_code);
    cells.try_for_each(|cell| leave_out(text, layout, cell))
}
