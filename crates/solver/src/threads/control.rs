//! Watching and stopping a running sweep from another thread.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// Shared between one call of [`sweep`](crate::sweep) and whoever watches it.
#[derive(Debug, Default)]
pub struct Control {
    cancelled: AtomicBool,
    /// In units of 2⁻⁵² of the whole.
    done: AtomicU64,
    steps: AtomicU64,
}

/// The sweep was stopped through its [`Control`], and proves nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the sweep was cancelled")]
pub struct Cancelled;

const WHOLE: f64 = (1u64 << 52) as f64;

impl Control {
    /// Asks the sweep to stop. It does so within a fraction of a second.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// The estimated share of the work that is done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        (self.done.load(Relaxed) as f64 / WHOLE).min(1.0)
    }

    /// Rises many times a second while the sweep is alive, even where the estimate stands still.
    pub fn steps(&self) -> u64 {
        self.steps.load(Relaxed)
    }

    /// For whoever does the work: counts one step, which finished this share of the whole.
    pub fn advance(&self, share: f64) {
        self.steps.fetch_add(1, Relaxed);
        self.done.fetch_add((share * WHOLE) as u64, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_add_up_to_1_and_every_step_counts() {
        let control = Control::default();
        let seen = [0.25, 0.0, 0.5, 0.5].map(|share| {
            control.advance(share);
            (control.steps(), control.progress())
        });
        assert_eq!(seen, [(1, 0.25), (2, 0.25), (3, 0.75), (4, 1.0)]);
    }
}
