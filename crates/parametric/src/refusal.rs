//! Why a family or a range is not swept.

use std::fmt::Display;

use pellsweep_notation::excerpt;

/// The cause, in one line that is safe to print.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(pub(crate) String);

impl Refusal {
    /// For a cause that lies in this text of the user's.
    pub(crate) fn of(text: &str, cause: impl Display) -> Self {
        Self(format!("in '{}': {cause}", excerpt(text)))
    }
}

pub(crate) fn refuse<T>(cause: impl Into<String>) -> Result<T, Refusal> {
    Err(Refusal(cause.into()))
}
