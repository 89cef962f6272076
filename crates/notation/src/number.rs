//! A text that holds one number, or one expression.

use rug::Rational;

use crate::{
    fault::{Cause, Fault, fault},
    grammar,
    scan::{Context, scan},
    text::{Noted, Text},
    token::{Kind, Token},
    tree::Expression,
};

/// Reads a number such as `-4`, `2.5E9`, `10^30+1`, `240/2`, `9·10¹⁸` or `1,000,000`.
pub fn read_number(typed: &str) -> Result<Noted<Rational>, Fault> {
    let Noted { value, notes } = read_expression(typed)?;
    let value = value.number()?;
    Ok(Noted { value, notes })
}

/// Reads what may have letters too, such as `16k^3-4k`, `2^k` or `fib(2k+2)`.
pub fn read_expression(typed: &str) -> Result<Noted<Expression>, Fault> {
    let mut text = Text::new(typed)?;
    let tokens = scan(&mut text, Context::Number);
    let has_call = tokens.iter().any(Token::is_function);
    for pair in tokens.windows(2).filter(|_| !has_call) {
        if pair[0].kind == Kind::Comma && pair[1].is_number() && pair[1].is_tight() {
            return fault(pair[0].at, Cause::AmbiguousComma);
        }
    }
    // In a list, `991 (2019-03)` is a number and a remark.
    let is_spaced_bracket = |pair: &&[Token]| {
        pair[0].ends_operand() && matches!(pair[1].kind, Kind::Open(_)) && !pair[1].is_tight()
    };
    if let Some(pair) = tokens.windows(2).find(is_spaced_bracket) {
        text.remark(
            pair[1].at,
            "a bracket after a space is read as a factor; write * before it, or leave it out",
        );
    }
    let end = text.typed.len();
    let value = grammar::expression(&mut text, &tokens, end)?;
    Ok(text.finish(value))
}

/// Whether a number with its thousands marked could as well be a list, as `61,109,181` could.
/// `1,000,000` could not, since nobody writes 000.
pub fn could_be_list(number: &str) -> bool {
    let stands_alone = |group: &str| {
        group.starts_with(|c| ('1'..='9').contains(&c)) && group.bytes().all(|c| c.is_ascii_digit())
    };
    number.contains([',', ' ']) && number.split([',', ' ']).all(stands_alone)
}
