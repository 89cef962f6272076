//! Names, numbers, citations and bullets at either end of a statement.

use super::{gaps::starts_with_loose_sign, pieces::Layout};
use crate::{
    text::Text,
    token::{Gap, Kind, Token, has_relation, is_lone_number},
};

/// The most tokens in a label's brackets.
const LONGEST: usize = 12;

/// The piece without its labels, each of which gets a note. `number` is the statement's own, from 1.
pub fn strip<'a>(
    text: &mut Text,
    layout: &Layout,
    piece: &'a [Token],
    number: usize,
) -> &'a [Token] {
    let mut labels = Labels {
        text,
        layout,
        number,
    };
    let mut rest = labels.without_name(piece);
    while let Some(shorter) = labels.without_last(rest) {
        rest = shorter;
    }
    rest = labels.without_first(rest);
    if let Some(first) = rest.first()
        && (layout.starts_line(first) || first.at != piece[0].at)
    {
        rest = labels.without_row_number(rest);
        labels.doubt_bullet(rest);
    }
    labels.doubt_differences(rest);
    rest
}

/// How many tokens at the start look like `(1)`, `(2.3a)`, `(ii)`, `(*)` or `[3, 12]`.
pub fn leading_label(text: &Text, tokens: &[Token]) -> Option<usize> {
    let Kind::Open(bracket @ (')' | ']')) = tokens.first()?.kind else {
        return None;
    };
    let close =
        (tokens.iter().take(LONGEST)).position(|token| token.kind == Kind::Close(bracket))?;
    let inner = (close > 1).then(|| String::from_iter(text.of(&tokens[1..close])))?;
    let is_label = match bracket {
        ']' => inner.split([',', '–']).all(|part| is_mark(part.trim())),
        _ => is_mark(&inner),
    };
    is_label.then_some(close + 1)
}

/// What people number equations with.
fn is_mark(mark: &str) -> bool {
    let number = mark
        .strip_suffix(['a', 'b', 'c', 'd', '\'', '′', '*'])
        .unwrap_or(mark);
    let is_count = |part: &str| (1..=4).contains(&part.len()) && part.chars().all(char::is_numeric);
    let words = [
        "a", "b", "c", "d", "i", "ii", "iii", "iv", "*", "**", "∗", "⋆", "†",
    ];
    (number.split('.').all(is_count) && !number.starts_with('0'))
        || words.iter().any(|word| word.eq_ignore_ascii_case(mark))
}

struct Labels<'a> {
    text: &'a mut Text,
    layout: &'a Layout,
    number: usize,
}

impl Labels<'_> {
    fn leave_out(&mut self, label: &[Token]) {
        let note = format!(
            "{} is read as a label, and left out; write a factor with *, and a term without brackets",
            self.text.quote(label)
        );
        self.text.guess(label[0].at, note);
    }

    /// Notes what may be a label, and is not taken for one. Beside other numbers in brackets that is
    /// no guess, and needs a note only if it is set off.
    fn keep(&mut self, label: &[Token], rest: &[Token], is_set_off: bool) {
        let is_guess = !brackets_numbers(rest);
        if is_guess || is_set_off {
            self.text
                .note(label[0].at, is_guess, kept(self.text, label));
        }
    }

    /// Whether what looks like a label is one. If it is not set off from the rest, it must be the
    /// statement's own number. Someone who writes `(3)x^2 + (-1)y^2` has no labels.
    fn is_label(&self, label: &[Token], rest: &[Token], is_set_off: bool) -> bool {
        let is_square = label[0].kind == Kind::Open(']');
        let is_own = matches!(label, [_, number, _] if number.is(self.number));
        (is_square || is_set_off || is_own)
            && (is_square || !brackets_numbers(rest))
            && !self.layout.has_letter_outside(label)
    }

    /// `Example 3:`, `eq1 :=` or `1)`, and the colon that ends a line of Maple.
    fn without_name<'a>(&mut self, mut piece: &'a [Token]) -> &'a [Token] {
        if let [rest @ .., last] = piece
            && last.kind == Kind::Colon
            && has_relation(rest)
        {
            piece = rest;
        }
        let colon = piece.iter().position(|token| token.kind == Kind::Colon);
        let is_maths = |token: &Token| token.is_relation() || token.kind == Kind::Power;
        let length = match (piece, colon) {
            (_, Some(colon)) if !piece[..colon].iter().any(is_maths) => colon + 1,
            ([mark, close, _, ..], _)
                if close.kind == Kind::Close(')')
                    && is_mark(&String::from_iter(self.text.of(std::slice::from_ref(mark)))) =>
            {
                2
            }
            _ => return piece,
        };
        self.leave_out(&piece[..length]);
        &piece[length..]
    }

    fn without_last<'a>(&mut self, piece: &'a [Token]) -> Option<&'a [Token]> {
        let start = (piece.len().saturating_sub(LONGEST)..piece.len()).find(|&start| {
            leading_label(self.text, &piece[start..]) == Some(piece.len() - start)
        })?;
        let is_leader = |token: &&Token| token.is_minus() || token.kind == Kind::Dots;
        let end = start - piece[..start].iter().rev().take_while(is_leader).count();
        let (rest, leader, label) = (&piece[..end], &piece[end..start], &piece[start..]);
        let is_set_off = match leader {
            _ if rest.is_empty() => true,
            [] => !label[0].is_tight(),
            [dash] => dash.kind == Kind::Dots || self.text.of(leader) == ['—'],
            _ => true,
        };
        // The statement's other label is no sign of a habit.
        let middle = &rest[leading_label(self.text, rest).unwrap_or(0)..];
        if !rest.last().is_none_or(Token::ends_operand) {
            return None;
        } else if self.is_label(label, middle, is_set_off) {
            self.leave_out(&piece[end..]);
            return Some(rest);
        } else if !leader.is_empty() {
            self.keep(&piece[end..], middle, is_set_off);
        }
        None
    }

    fn without_first<'a>(&mut self, piece: &'a [Token]) -> &'a [Token] {
        let (label, rest) = piece.split_at(leading_label(self.text, piece).unwrap_or(0));
        let Some(next) = rest
            .first()
            .filter(|next| next.starts_operand() || next.is_sign())
        else {
            return piece;
        };
        let is_set_off = !next.is_tight() && (next.is_minus() || !starts_with_loose_sign(rest));
        if label.is_empty() {
            return piece;
        } else if self.is_label(label, rest, is_set_off) {
            self.leave_out(label);
            return rest;
        } else if !self.layout.has_letter_outside(label) {
            self.keep(label, rest, is_set_off);
        }
        piece
    }

    /// A number and a space at the start of a line: the row's number, or a coefficient.
    fn without_row_number<'a>(&mut self, piece: &'a [Token]) -> &'a [Token] {
        let [number, next, ..] = piece else {
            return piece;
        };
        let rest = &piece[1..];
        let starts_anew = starts_anew(rest);
        let is_apart = next.gap == Gap::Wide || (next.gap == Gap::Space && starts_anew);
        if !number.is_number()
            || !is_apart
            || !has_relation(rest)
            || !(starts_anew || next.is_sign())
        {
            return piece;
        } else if starts_anew && (next.gap == Gap::Wide || next.is_number()) {
            self.leave_out(&piece[..1]);
            return rest;
        } else if number.is(1) || next.is_sign() || !self.layout.spaces_products {
            let note = format!(
                "the first number, {}, is read as part of the equation; put a tab after a row's number",
                self.text.quote(&piece[..1])
            );
            self.text.remark(piece[0].at, note);
        }
        piece
    }

    /// What is left at an end may be a difference, or else a date, a label such as `(2-1)` or a cell.
    fn doubt_differences(&mut self, piece: &[Token]) {
        let is_hyphenated = |tokens: &[Token]| {
            tokens.iter().step_by(2).all(Token::is_number)
                && tokens.iter().skip(1).step_by(2).all(Token::is_minus)
                && tokens[1..].iter().all(Token::is_tight)
        };
        let is_label = |tokens: &[Token]| {
            matches!(tokens[0].kind, Kind::Open(')' | ']'))
                && is_hyphenated(&tokens[1..4])
                && tokens[4].ends_operand()
        };
        let first = piece.get(..6).filter(|it| {
            (is_label(it) || is_hyphenated(&it[..5]))
                && !it[5].is_tight()
                && starts_anew(&piece[5..])
        });
        let last = piece
            .last_chunk::<6>()
            .filter(|it| it[0].ends_operand() && is_label(&it[1..]));
        let cell = piece
            .last_chunk::<4>()
            .filter(|[before, number, dash, last]| {
                let is_dash =
                    self.text.typed[dash.at] == '—' || (!dash.is_tight() && last.is_tight());
                before.kind != Kind::Power
                    && number.is_number()
                    && dash.is_minus()
                    && last.is_number()
                    && is_dash
            });
        let doubtful = [
            first.map(|it| &it[..5]),
            last.map(|it| &it[1..]),
            cell.map(|it| &it[2..]),
        ];
        for tokens in doubtful.into_iter().flatten() {
            self.text.remark(tokens[0].at, kept(self.text, tokens));
        }
    }

    /// Programs print a first term as `- x^2`, and people start an item of a list so.
    fn doubt_bullet(&mut self, piece: &[Token]) {
        if starts_with_loose_sign(piece) && piece[0].is_minus() {
            let note = "the dash at the start is read as a minus; leave it out if it is a bullet";
            self.text.note(piece[0].at, piece[0].gap == Gap::Line, note);
        }
    }
}

fn kept(text: &Text, tokens: &[Token]) -> String {
    let typed = text.quote(tokens);
    format!("{typed} is read as part of the equation; leave it out if it is a label")
}

/// Whether these start as an equation does: with an operand, or a sign that touches one.
fn starts_anew(tokens: &[Token]) -> bool {
    tokens[0].starts_operand() || (tokens[0].is_sign() && !starts_with_loose_sign(tokens))
}

/// Whether a number stands alone in round brackets, other than as an exponent.
fn brackets_numbers(tokens: &[Token]) -> bool {
    (0..tokens.len()).any(|start| {
        let is_exponent = start > 0 && tokens[start - 1].kind == Kind::Power;
        let closes = |length: usize| {
            (tokens.get(start + 1 + length)).is_some_and(|token| token.kind == Kind::Close(')'))
                && is_lone_number(&tokens[start + 1..][..length])
        };
        tokens[start].kind == Kind::Open(')') && !is_exponent && (closes(1) || closes(2))
    })
}
