//! How a sweep can fail.

use super::range::RangeError;
use crate::threads::Cancelled;

/// Why a sweep gave no report.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SweepError {
    /// It was stopped through its [`Control`](crate::Control), and proves nothing.
    #[error("{}", Cancelled)]
    Cancelled,
    /// The method does not go so far.
    #[error(transparent)]
    Range(#[from] RangeError),
}

impl From<Cancelled> for SweepError {
    fn from(Cancelled: Cancelled) -> Self {
        Self::Cancelled
    }
}
