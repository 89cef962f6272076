//! The statements of a piece with one relation or several, as in `x^2 - 2y^2 = z^2 - 3x^2 = 1`.

use super::{MAX_STATEMENTS, Statement, commas::is_comma, gaps::starts_with_loose_sign, too_many};
use crate::{
    fault::{Fault, fault},
    grammar::{expression, refuse_prose},
    text::Text,
    token::{Gap, Kind, Relation, Token, is_lone_number},
    tree::{Expression, Node},
};

pub fn read(text: &mut Text, piece: &[Token]) -> Result<Vec<Statement>, Fault> {
    refuse_prose(text, piece)?;
    let relations = Vec::from_iter(piece.iter().filter_map(|token| match token.kind {
        Kind::Relation(relation) => Some((relation, token.at)),
        _ => None,
    }));
    if let Some(&(_, at)) = relations.get(MAX_STATEMENTS) {
        return too_many(at);
    }
    let sides = Vec::from_iter(piece.split(Token::is_relation));
    for index in 1..relations.len() {
        doubt_middle(text, sides[index], sides[index + 1])?;
    }
    let ends = relations
        .iter()
        .map(|relation| relation.1)
        .chain([end_of(text, piece)]);
    let ends = Vec::from_iter(ends);
    let trees = sides
        .iter()
        .zip(ends)
        .map(|(side, end)| expression(text, side, end));
    let trees = trees.collect::<Result<Vec<_>, _>>()?;

    let pairs = if relations
        .iter()
        .all(|relation| relation.0 == Relation::Equal)
    {
        let common = common_side(&trees);
        Vec::from_iter(
            (0..trees.len())
                .filter(|&i| i != common)
                .map(|i| [i, common]),
        )
    } else {
        Vec::from_iter((1..trees.len()).map(|i| [i - 1, i]))
    };
    for (index, tree) in trees.iter().enumerate() {
        let is_shared = pairs.iter().filter(|pair| pair.contains(&index)).count() > 1;
        if let Some(&at) = tree.free_signs().first().filter(|_| is_shared) {
            let cause = "this ± would be one sign in two equations, and each is free; write the equations apart";
            return fault(at, cause);
        }
    }
    let statement = |([left, right], (relation, _)): ([usize; 2], _)| Statement {
        at: piece[0].at,
        difference: trees[left].clone().minus(trees[right].clone()),
        relation,
    };
    Ok(pairs.into_iter().zip(relations).map(statement).collect())
}

/// The place after a piece and the spaces that follow it.
fn end_of(text: &Text, piece: &[Token]) -> usize {
    let end = piece[piece.len() - 1].end;
    end + text.typed[end..].iter().take_while(|&&c| c == ' ').count()
}

/// The side that belongs to every equation of a chain: the one with the fewest letters. In a long
/// chain a lone letter, which names the value, goes first.
fn common_side(sides: &[Expression]) -> usize {
    let rank = |&index: &usize| {
        let is_name = sides.len() > 3 && matches!(sides[index].node, Node::Letter(_));
        let side = &sides[index];
        (
            side.letters().len(),
            side.free_signs().len(),
            !is_name,
            index != 1,
        )
    };
    match sides.len() {
        2 => 1,
        count => (0..count).min_by_key(rank).unwrap_or(1),
    }
}

/// Two equations that have lost the comma between them look like a chain.
fn doubt_middle(text: &mut Text, side: &[Token], next_side: &[Token]) -> Result<(), Fault> {
    const LOST_COMMA: &str = "put a comma here if an equation ends";
    // Whether there is a likely place for the comma, and then whether it is more than likely.
    let mut doubt = None;
    for (index, token) in side.iter().enumerate() {
        for &mark in token.marks() {
            if !is_comma(text, mark) {
                return fault(
                    mark,
                    format!("{LOST_COMMA}, or leave out this space inside a number"),
                );
            }
            doubt = doubt.max(Some(false));
        }
        let (before, after) = side.split_at(index);
        if !before.last().is_some_and(Token::ends_operand) {
            continue;
        } else if token.starts_operand() && !token.is_tight() {
            return fault(
                token.at,
                match after {
                    [one, other, next, ..]
                        if one.is_letter()
                            && other.is_letter()
                            && other.is_tight()
                            && !next.is_tight() =>
                    {
                        format!(
                            "the word {} is not known; {LOST_COMMA}",
                            text.quote(&after[..2])
                        )
                    }
                    _ => format!("{LOST_COMMA}, or * for a product"),
                },
            );
        }
        let starts_anew =
            token.gap >= Gap::Wide || (!token.is_tight() && !starts_with_loose_sign(after));
        let last_term = before.rsplit(Token::is_sign).next().unwrap_or_default();
        if (token.is_sign() && starts_anew) || (token.is_minus() && is_lone_number(last_term)) {
            doubt = doubt.max(Some(starts_anew && is_lone_number(last_term)));
        }
    }
    // As in `x^2 - 2y^2 = 13x^2 - z^2 = 2`, where a line end was lost too.
    let unsigned = &side[usize::from(side.first().is_some_and(Token::is_sign))..];
    if unsigned.first().is_some_and(Token::is_number)
        && unsigned.iter().any(Token::is_sign)
        && is_lone_number(next_side)
    {
        doubt = doubt.max(Some(false));
    }
    if let Some(is_guess) = doubt {
        let note = format!(
            "{} is read as the middle of a chain; put a comma in it if an equation ends there",
            text.quote(side)
        );
        text.note(side[0].at, is_guess, note);
    }
    Ok(())
}
