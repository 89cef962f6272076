//! Why a run gave no result for its whole range.

use pellsweep_solver::wide::Cancelled;

use crate::{Case, OpenCase, RangeResult};

/// A sweep of a family stops past this many findings and open cases. So many mean that an
/// expectation is missing, and they would soon fill memory.
pub const MOST_FINDINGS: usize = pellsweep_parametric::MAX_LISTED;

/// Why a run ended early.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Stopped {
    /// It was told to.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// It passed [`MOST_FINDINGS`].
    #[error("it has more than {MOST_FINDINGS} findings and undecided instances")]
    TooMany(Box<Overflow>),
}

/// What a run had when it passed [`MOST_FINDINGS`].
#[derive(Clone, Debug, PartialEq)]
pub struct Overflow {
    /// The result for the values before the one at which it did, if there are any.
    pub front: Option<RangeResult>,
    /// The first findings, those of `front` among them.
    pub findings: Vec<Case>,
    /// The first open cases, likewise.
    pub undecided: Vec<OpenCase>,
}
