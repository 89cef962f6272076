//! Why a text is refused, and where.

use crate::evaluate::MAX_DIGITS;

/// A cause, and the place where it was met.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The index of a character, or the length of the text.
    pub at: usize,
    /// What is wrong there.
    pub cause: Cause,
}

/// What is wrong. `Display` says it in one line that is safe to print.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Cause {
    /// As in `10.000`.
    #[error("this point could mark decimals or thousands; write a whole number or a fraction")]
    AmbiguousPoint,
    /// As in `1,5`.
    #[error(
        "this comma could mark decimals, thousands or a list; leave it out, or put a space after it"
    )]
    AmbiguousComma,
    /// A number has too many digits, perhaps midway through an expression.
    #[error("a number is past the limit of {MAX_DIGITS} digits")]
    TooLarge,
    /// A number has too many places after its point.
    #[error("a fraction is past the limit of {MAX_DIGITS} digits")]
    TooFine,
    /// An exponent is negative, a fraction or a letter.
    #[error("an exponent must be a whole number from 0 up")]
    Exponent,
    /// Anything else.
    #[error("{0}")]
    Other(String),
}

impl From<String> for Cause {
    fn from(text: String) -> Self {
        Self::Other(text)
    }
}

impl From<&str> for Cause {
    fn from(text: &str) -> Self {
        Self::Other(text.into())
    }
}

impl Fault {
    /// A fault at the character with this index.
    pub fn new(at: usize, cause: impl Into<Cause>) -> Self {
        let cause = cause.into();
        Self { at, cause }
    }
}

pub(crate) fn fault<T>(at: usize, cause: impl Into<Cause>) -> Result<T, Fault> {
    Err(Fault::new(at, cause))
}
