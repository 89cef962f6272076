//! The candidates of a wide range, from the square roots of 1 modulo x² (Lemma 5 in
//! `docs/mathematics.md`).
//!
//! Each coprime pair u ≤ v gives two progressions of z for x = 2uv, and two more for x = uv if that
//! is odd. A fixed pass goes over all pairs, and keeps the progressions that meet the range.

mod filter;
mod inverses;
mod pass;
#[cfg(test)]
mod tests;
mod window;

use std::sync::LazyLock;

pub(super) use pass::Pass;

use super::theorem::X_END;

/// A share of the fixed pass: one u, and v from `first` to `last`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Task {
    /// x/(uv): 2 for even x, and 1 for odd x.
    cofactor: u32,
    u: u32,
    first: u32,
    last: u32,
}

impl Task {
    pub fn least_x(self) -> u64 {
        (self.cofactor * self.u * self.first).into()
    }
}

/// Below this, one u has so many candidates that it is shared between threads.
const HEAVY_U: u32 = 64;

/// The whole pass, with the heaviest tasks first.
pub(super) static TASKS: LazyLock<Vec<Task>> = LazyLock::new(|| {
    let mut tasks = Vec::new();
    for u in 1..X_END.isqrt() as u32 {
        for cofactor in [2, 1].into_iter().take(1 + u as usize % 2) {
            let end = (X_END as u32 - 1) / (cofactor * u);
            // x = 1 is no candidate.
            let mut first = u.max(3 - cofactor);
            while first <= end {
                let last = if u < HEAVY_U {
                    end.min(first + first / 4 * u)
                } else {
                    end
                };
                tasks.push(Task {
                    cofactor,
                    u,
                    first,
                    last,
                });
                first = last + 1;
            }
        }
    }
    tasks
});
