//! One decimal literal, with its digit groups and exponent, and exact arithmetic on such values.

use crate::NumberError::{self, AmbiguousComma, AmbiguousPoint, Fractional, Malformed, PastLimit};

/// `digits / 10^places`, with no more places than it needs.
#[derive(Clone, Copy)]
pub(crate) struct Decimal {
    digits: i128,
    places: u32,
}

impl Decimal {
    /// `digits` is `None` after an overflow.
    fn new(digits: Option<i128>, mut places: u32) -> Result<Self, NumberError> {
        let mut digits = digits.ok_or(PastLimit)?;
        if digits == 0 {
            places = 0;
        }
        while places > 0 && digits % 10 == 0 {
            (digits, places) = (digits / 10, places - 1);
        }
        Ok(Self { digits, places })
    }

    pub(crate) fn is_negative(self) -> bool {
        self.digits < 0
    }

    pub(crate) fn whole(self) -> Result<i128, NumberError> {
        (self.places == 0).then_some(self.digits).ok_or(Fractional)
    }

    pub(crate) fn negated_if(self, minus: bool) -> Result<Self, NumberError> {
        Self::new(
            self.digits.checked_mul(if minus { -1 } else { 1 }),
            self.places,
        )
    }

    pub(crate) fn plus(self, other: Self) -> Result<Self, NumberError> {
        let places = self.places.max(other.places);
        let aligned = |term: Self| shifted(term.digits, places - term.places).ok_or(Fractional);
        Self::new(aligned(self)?.checked_add(aligned(other)?), places)
    }

    pub(crate) fn times(self, other: Self) -> Result<Self, NumberError> {
        let places = self.places.checked_add(other.places).ok_or(Fractional)?;
        Self::new(self.digits.checked_mul(other.digits), places)
    }

    pub(crate) fn to_the(self, exponent: Self) -> Result<Self, NumberError> {
        if exponent.is_negative() {
            return Err(Fractional);
        }
        let exponent = u32::try_from(exponent.whole()?).map_err(|_| PastLimit)?;
        let places = self.places.checked_mul(exponent).ok_or(Fractional)?;
        Self::new(self.digits.checked_pow(exponent), places)
    }
}

fn shifted(digits: i128, places: u32) -> Option<i128> {
    digits.checked_mul(10i128.checked_pow(places)?)
}

/// Reads the literal that `text` starts with, and returns what follows it too.
pub(crate) fn read(text: &str) -> Result<(Decimal, &str), NumberError> {
    let (mantissa, rest) = text.split_at(mantissa_length(text.as_bytes()));
    let (exponent, rest) = read_exponent(rest)?;
    let (whole, fraction) = split_mantissa(mantissa, exponent.is_some())?;
    let fraction = fraction.trim_end_matches('0');
    let digits = format!("0{whole}{fraction}").parse().ok();
    let shift = i64::from(exponent.unwrap_or(0)) - fraction.len() as i64;
    let size = u32::try_from(shift.unsigned_abs()).map_err(|_| PastLimit)?;
    let value = if shift < 0 {
        Decimal::new(digits, size)
    } else {
        Decimal::new(digits.and_then(|digits| shifted(digits, size)), 0)
    };
    Ok((value?, rest))
}

/// Digits, and single marks that have a digit after them.
fn mantissa_length(text: &[u8]) -> usize {
    let is_digit = |i: usize| text.get(i).is_some_and(u8::is_ascii_digit);
    (0..text.len())
        .take_while(|&i| is_digit(i) || (b".,_' ".contains(&text[i]) && is_digit(i + 1)))
        .count()
}

fn read_exponent(text: &str) -> Result<(Option<i32>, &str), NumberError> {
    let Some(signed) = text.strip_prefix(['e', 'E']) else {
        return Ok((None, text));
    };
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
    if rest.len() == unsigned.len() {
        return Err(Malformed);
    }
    let exponent = signed[..signed.len() - rest.len()].parse();
    Ok((Some(exponent.map_err(|_| PastLimit)?), rest))
}

/// The digits before and after the decimal point.
fn split_mantissa(mantissa: &str, has_exponent: bool) -> Result<(String, &str), NumberError> {
    if mantissa.is_empty() {
        return Err(Malformed);
    }
    let points = mantissa.matches('.').count();
    if is_in_thousands(mantissa, '.') && !has_exponent {
        // Two points or more can only be thousands marks.
        return (points > 1)
            .then(|| (mantissa.replace('.', ""), ""))
            .ok_or(AmbiguousPoint);
    }
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    // In 1,250e9 the comma is as likely a decimal one.
    let decimal_comma = has_exponent && whole.contains(',');
    let grouped = [',', ' ', '\'']
        .into_iter()
        .any(|mark| is_in_thousands(whole, mark));
    let plain = !whole.starts_with('_') && is_digits(&whole.replace('_', ""));
    if (grouped || plain) && is_digits(fraction) && !decimal_comma {
        Ok((whole.replace([',', ' ', '\'', '_'], ""), fraction))
    } else if mantissa.contains(',') {
        Err(AmbiguousComma)
    } else {
        Err(Malformed)
    }
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `mark` cuts the text into one to three digits, then groups of exactly three.
fn is_in_thousands(text: &str, mark: char) -> bool {
    text.split_once(mark).is_some_and(|(head, tail)| {
        (1..=3).contains(&head.len())
            && is_digits(head)
            && !head.starts_with('0')
            && tail
                .split(mark)
                .all(|group| group.len() == 3 && is_digits(group))
    })
}
