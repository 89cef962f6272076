//! The fixed pass, cut into tasks.

use std::sync::LazyLock;

use crate::gap::theorem::X_END;

/// A share of the fixed pass: one u, and v from `first` to `last`.
#[derive(Clone, Copy, Debug)]
pub(in crate::gap) struct Task {
    /// x/(uv): 2 for even x, and 1 for odd x.
    pub cofactor: u32,
    pub u: u32,
    pub first: u32,
    pub last: u32,
}

impl Task {
    pub fn least_x(self) -> u64 {
        (self.cofactor * self.u * self.first).into()
    }
}

/// Below this, one u has so many candidates that it is shared between threads.
const HEAVY_U: u32 = 64;

/// The whole pass, with the heaviest tasks first.
pub(in crate::gap) static TASKS: LazyLock<Vec<Task>> = LazyLock::new(|| {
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
