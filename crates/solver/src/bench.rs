//! Hooks for this project's benchmark. Not part of the stable interface.

pub use crate::gap::Fallbacks;
use crate::{
    gap::{CandidateSearch, Listed, judge_listed},
    lanes::Kernel,
    question::{Range, cost::Route},
};

/// Candidates of the gap method, in runs as a sweep meets them.
pub struct Sample {
    range: Range,
    listed: Listed,
}

impl Sample {
    /// Every `stride`-th run of 512 candidates of the range.
    pub fn new(range: impl Into<Range>, stride: u64) -> Self {
        let range = range.into();
        let listed = CandidateSearch::new(range, Route::Enumerate).list(Kernel::best(), stride);
        Self {
            range,
            listed: listed.into_iter().collect(),
        }
    }

    /// The candidates whose position and x pass a test.
    pub fn filter(&self, keep: impl Fn(usize, u64) -> bool) -> Self {
        let kept = self
            .listed
            .iter()
            .enumerate()
            .filter(|&(i, (x, _))| keep(i, x));
        Self {
            range: self.range,
            listed: kept.map(|(_, candidate)| candidate).collect(),
        }
    }

    /// How many candidates it holds.
    pub fn count(&self) -> usize {
        self.listed.len()
    }

    /// Judges them all, starting with this kernel.
    pub fn judge(&self, kernel: Kernel) -> Fallbacks {
        judge_listed(kernel, self.range, &self.listed).1
    }
}
