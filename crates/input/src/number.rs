//! Whole numbers within the limits of the methods.

use pellsweep_notation::{Cause, Noted, read_number};

/// The largest number that [`parse_number`] accepts: the limit of the paper's method.
pub const MAX_NUMBER: u64 = 9_000_000_000_000_000_000;

/// The largest number that [`parse_wide_number`] accepts: the limit of the gap method.
pub const MAX_WIDE_NUMBER: u128 = 10u128.pow(30);

const MAX_BYTES: usize = 200;

/// Why a text is no number. Each message reads on from the text, as in `'1.5' is not a whole number`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    /// Nothing that the grammar knows.
    #[error("is not a number; write it like 1000000, 1e6, 10^6 or 2^20-1")]
    Malformed,
    /// As in `10.000`.
    #[error("is ambiguous: the point could mark decimals or thousands; leave it out")]
    AmbiguousPoint,
    /// As in `1,5`.
    #[error("is ambiguous: the comma could mark decimals, thousands or a list; leave it out")]
    AmbiguousComma,
    /// Below zero.
    #[error("is negative; it must be a positive whole number")]
    Negative,
    /// Between two integers.
    #[error("is not a whole number")]
    Fractional,
    /// Above [`MAX_NUMBER`], or with a part too large to work out.
    #[error("is past the limit of 9·10^18")]
    PastLimit,
    /// The same for [`MAX_WIDE_NUMBER`].
    #[error(
        "is past the limit of 10^30, where the gap theorem ends; \
         beyond it only one a at a time can be settled, as a system of two equations"
    )]
    PastWideLimit,
    /// Longer than any number needs to be.
    #[error("is too long for a number: the limit is {MAX_BYTES} bytes")]
    TooLong,
}

/// Reads a whole number from 0 to [`MAX_NUMBER`], such as `1e12`, `2.5E9`, `10**12+39`, `2^40-1`,
/// `9·10¹⁸`, `1_000_000`, `1,000,000` or `1 000 000`.
pub fn parse_number(text: &str) -> Result<u64, NumberError> {
    u64::try_from(evaluate(text)?)
        .ok()
        .filter(|&number| number <= MAX_NUMBER)
        .ok_or(NumberError::PastLimit)
}

/// Reads a whole number from 0 to [`MAX_WIDE_NUMBER`], in the forms that [`parse_number`] reads.
pub fn parse_wide_number(text: &str) -> Result<u128, NumberError> {
    match evaluate(text) {
        Ok(number) if number <= MAX_WIDE_NUMBER => Ok(number),
        Ok(_) | Err(NumberError::PastLimit) => Err(NumberError::PastWideLimit),
        Err(error) => Err(error),
    }
}

/// The same for a value of any axis, which may be negative.
pub fn parse_signed_number(text: &str) -> Result<i128, NumberError> {
    match parse_wide_number(text) {
        Err(NumberError::Negative) => {
            parse_wide_number(&format!("-({text})")).map(|it| -(it as i128))
        }
        other => other.map(|it| it as i128),
    }
}

fn evaluate(text: &str) -> Result<u128, NumberError> {
    if text.len() > MAX_BYTES {
        return Err(NumberError::TooLong);
    }
    // Long lists are mostly plain digits.
    if let Ok(plain) = text.parse::<u64>() {
        return Ok(plain.into());
    }
    let Noted { value, notes } = read_number(text).map_err(|fault| match fault.cause {
        Cause::AmbiguousPoint => NumberError::AmbiguousPoint,
        Cause::AmbiguousComma => NumberError::AmbiguousComma,
        Cause::TooLarge => NumberError::PastLimit,
        Cause::TooFine | Cause::Exponent => NumberError::Fractional,
        Cause::Other(_) => NumberError::Malformed,
    })?;
    // No note can be passed on, so what needs one is refused.
    if !notes.is_empty() && text.contains(',') {
        Err(NumberError::AmbiguousComma)
    } else if !notes.is_empty() {
        Err(NumberError::Malformed)
    } else if value < 0 {
        Err(NumberError::Negative)
    } else if !value.is_integer() {
        Err(NumberError::Fractional)
    } else {
        value.numer().to_u128().ok_or(NumberError::PastLimit)
    }
}
