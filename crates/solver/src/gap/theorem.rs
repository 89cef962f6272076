//! The constants of the gap theorem and of Lemma 7, and how far a sweep looks for near misses.

use crate::{answer::NearMiss, line_test::Target};

/// The least of two solutions has x below this.
pub(super) const X_END: u64 = 1 << 28;

/// The other solution is T_k(x) with k below this.
pub(super) const K_END: u64 = 1 << 58;

/// The same for b up to [`LAST_B_OF_NARROW_K`].
pub(super) const NARROW_K_END: u64 = 1 << 57;
pub(super) const LAST_B_OF_NARROW_K: u128 = 9 * 10u128.pow(18);

/// A second solution has t ≤ `LIMIT_FACTOR`·(log E − log γ)·D/x², with room for rounding (Lemma 7).
pub(super) const LIMIT_FACTOR: f64 = 2.72e13;

/// A second solution has ‖t·θ + φ‖ below this, 2⁻⁸⁹, once z is at least [`LEAST_Z`].
pub(super) const NEARNESS: f64 = 1.0 / (1u128 << 89) as f64;

/// Lemma 7, the fast paths and near misses all start at this z.
pub(super) const LEAST_Z: u128 = 1 << 10;

/// Every candidate has z below this, since √(b + 1) < 2⁵⁰.
pub(super) const Z_END: u128 = 1 << 78;

/// A near miss has t ≤ L = `REACH_FACTOR`·(log E − log γ)·D/x². Stored results depend on it.
const REACH_FACTOR: f64 = 2.6e13;

/// The window for near misses has 1% to spare.
const WINDOW_ROOM: f64 = 1.01;

/// The sign in k = ±j + 4x²·t (Lemma 3). A candidate has a line for each, with D = log E ∓ log γ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    Plus,
    Minus,
}

impl Sign {
    /// In the order of every array that has an entry for each sign, so `sign as usize` is its index.
    pub const BOTH: [Self; 2] = [Self::Plus, Self::Minus];

    /// 1 or −1.
    #[inline(always)]
    pub fn value(self) -> i32 {
        1 - 2 * self as i32
    }
}

/// The bound on k that the reference path starts from.
pub(super) fn k_end(b: u128) -> u64 {
    if b <= LAST_B_OF_NARROW_K {
        NARROW_K_END
    } else {
        K_END
    }
}

/// What a line is searched for. Sweeps use [`Scope::FULL`]; only tests can make another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scope {
    limit_factor: f64,
    reach_factor: f64,
    threshold: f64,
}

impl Scope {
    pub const FULL: Self = Self {
        limit_factor: LIMIT_FACTOR,
        reach_factor: REACH_FACTOR,
        threshold: NearMiss::THRESHOLD,
    };

    /// Lines that are shorter by a power of two, with another threshold.
    #[cfg(test)]
    pub fn shortened(bits: i32, threshold: f64) -> Self {
        Self {
            limit_factor: LIMIT_FACTOR * 0.5f64.powi(bits),
            reach_factor: REACH_FACTOR * 0.5f64.powi(bits),
            threshold,
        }
    }

    /// The factor of T.
    pub fn limit_factor(self) -> f64 {
        self.limit_factor
    }

    /// The factor of L.
    pub fn reach_factor(self) -> f64 {
        self.reach_factor
    }

    /// A near miss has a closeness below this.
    pub fn threshold(self) -> f64 {
        self.threshold
    }

    /// A line must stay open for a second solution, and for a near miss. A shift of θ by at most
    /// `window`/T² turns a near miss into a solution.
    pub fn target(self) -> Target {
        Target {
            nearness: NEARNESS,
            window: WINDOW_ROOM * self.threshold * (self.limit_factor / self.reach_factor).powi(2),
        }
    }
}
