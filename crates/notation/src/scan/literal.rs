//! One decimal literal, with its groups of digits and its exponent.

use rug::{Integer, Rational};

use super::{Context, Scanner, characters::SUPERSCRIPTS};
use crate::{
    evaluate::MAX_DIGITS,
    fault::{Cause, Fault, fault},
    token::Kind,
};

/// What may stand before a group of three digits. Only the first two can also end a number.
const MARKS: [&str; 5] = [" ", ",", "'", "\\,", "{,}"];

/// The digits before the point.
#[derive(Default)]
struct Whole {
    digits: String,
    marks: Vec<&'static str>,
    /// The places of the marks that might as well end the number.
    doubtful: Vec<usize>,
}

impl Scanner<'_> {
    pub(super) fn literal(&mut self) -> Result<Kind, Fault> {
        let is_exponent = (self.tokens.last()).is_some_and(|token| token.kind == Kind::Power);
        let head = self.cursor.digits();
        let may_be_grouped =
            (1..=3).contains(&head.len()) && !head.starts_with('0') && !is_exponent;
        if head.len() == 3
            && head.starts_with('0')
            && self.cursor.before(self.start).ends_with(&[','])
        {
            return fault(self.start - 1, Cause::AmbiguousComma);
        }
        let mut whole = Whole {
            digits: head,
            ..Whole::default()
        };
        while may_be_grouped && self.eat_group(&mut whole) {}
        // In an equation, x^2_1 is the square of x_1.
        while (!is_exponent || self.context == Context::Number)
            && let Some(more) = self.cursor.digits_between("_", "")
        {
            whole.digits += &more;
            whole.marks.push("_");
        }
        let point = self.cursor.at;
        let mut decimals =
            Vec::from_iter(std::iter::from_fn(|| self.cursor.digits_between(".", "")));
        let exponent = self.exponent(whole.digits == "1" || !decimals.is_empty());
        let is_in_threes = decimals.iter().all(|group| group.len() == 3);
        if may_be_grouped && whole.marks.is_empty() && is_in_threes && exponent.is_none() {
            let has_decimal_comma =
                self.cursor.peek(0) == ',' && self.cursor.peek(1).is_ascii_digit();
            match decimals.len() {
                1 if has_decimal_comma => return fault(self.cursor.at, Cause::AmbiguousComma),
                1 => return fault(point, Cause::AmbiguousPoint),
                // Two points or more can only mark thousands.
                _ => whole.digits.extend(decimals.drain(..)),
            }
        }
        if decimals.len() > 1 {
            return fault(
                point,
                "this number has several points; leave out those that mark thousands",
            );
        }
        whole.marks.dedup();
        if whole.marks.len() > 1 || (whole.marks == [","] && exponent.is_some()) {
            let note = format!(
                "{} is read as one number, with its thousands marked; write decimals with a point",
                self.typed()
            );
            self.text.guess(self.start, note);
        }
        let decimals = decimals.concat();
        let shift = exponent.unwrap_or(0).saturating_sub(decimals.len() as i64);
        Ok(Kind::Number(
            self.value(&(whole.digits + &decimals), shift)?,
            whole.doubtful,
        ))
    }

    /// Takes a mark that has exactly three digits after it.
    fn eat_group(&mut self, whole: &mut Whole) -> bool {
        let at = self.cursor.at;
        if matches!(self.context, Context::Statements(commas) if commas.contains(&at)) {
            return false;
        }
        let Some((mark, group)) = self.cursor.attempt(|cursor| {
            let mark = MARKS.into_iter().find(|mark| cursor.eat(mark))?;
            Some((mark, cursor.digits())).filter(|found| found.1.len() == 3)
        }) else {
            return false;
        };
        if MARKS[..2].contains(&mark) && !group.starts_with('0') {
            whole.doubtful.push(at);
        }
        whole.marks.push(mark);
        whole.digits += &group;
        true
    }

    /// Takes an exponent such as `e6` or `E+06`. In an equation, `2e+3` may have the letter e.
    fn exponent(&mut self, is_mantissa: bool) -> Option<i64> {
        let at = self.cursor.at;
        let (sign, digits) = self.cursor.attempt(|cursor| {
            (cursor.eat("e") || cursor.eat("E")).then_some(())?;
            let sign = ["+", "-", ""].into_iter().find(|sign| cursor.eat(sign))?;
            Some((sign, cursor.digits())).filter(|found| !found.1.is_empty())
        })?;
        let is_padded = digits.len() > 1 && digits.starts_with('0');
        if self.context != Context::Number && !sign.is_empty() && !is_padded {
            let (typed, letter) = (self.typed(), self.cursor.before(at + 1)[at]);
            let is_squared = self.text.typed.windows(2).any(|pair| {
                pair[0] == letter && (pair[1] == '^' || pair[1] == '*' || pair[1] == '²')
            });
            if is_squared || !(is_mantissa || (digits.len() > 1 && sign == "+")) {
                if !is_squared {
                    let note = format!(
                        "{typed} is read with the letter {letter}; write a power of ten as 10^6"
                    );
                    self.text.remark(at, note);
                }
                self.cursor.at = at;
                return None;
            }
            let note =
                format!("{typed} is read as one number; if {letter} is a letter, put * before it");
            self.text.guess(at, note);
        }
        let size = digits.parse().unwrap_or(i64::MAX);
        Some(if sign == "-" { -size } else { size })
    }

    /// `digits` times 10^`shift`.
    fn value(&self, digits: &str, shift: i64) -> Result<Rational, Fault> {
        let digits: Integer = digits.parse().expect("these are digits");
        let power = (u32::try_from(shift.unsigned_abs()).ok()).filter(|&size| size <= MAX_DIGITS);
        match (
            power.map(|size| Integer::from(Integer::u_pow_u(10, size))),
            shift < 0,
        ) {
            (Some(power), false) => Ok((digits * power).into()),
            (Some(power), true) => Ok((digits, power).into()),
            (None, false) => fault(self.start, Cause::TooLarge),
            (None, true) => fault(self.start, Cause::TooFine),
        }
    }

    /// Pushes a power sign that has no characters, and returns its exponent.
    pub(super) fn superscript(&mut self) -> Kind {
        self.push(Kind::Power);
        let digits = self.cursor.digits_of(SUPERSCRIPTS);
        if self.cursor.eat("^") || self.cursor.eat("**") {
            return self.unknown("a power of a power needs brackets, as in (2²)^3");
        }
        (self.value(&digits, 0)).map_or_else(Kind::Unknown, |value| Kind::Number(value, Vec::new()))
    }

    /// One digit, as LaTeX takes for an argument without braces.
    pub(super) fn push_digit(&mut self) {
        if let Some(digit) = self.cursor.peek(0).to_digit(10) {
            self.start = self.cursor.at;
            self.cursor.at += 1;
            self.push(Kind::Number(digit.into(), Vec::new()));
        }
    }
}
