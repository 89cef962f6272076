//! Sizing pieces of work whose cost has no model.

use std::time::Instant;

use crate::Range;

/// How long the last piece took. The default is for a workload that has had none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pace {
    /// How many values of the axis it had.
    pub values: f64,
    /// The time that it took.
    pub seconds: f64,
}

impl Pace {
    /// A piece has at most this many times the values of the last, since later ones may cost more.
    const GROWTH: f64 = 4.0;

    /// No piece is meant to be quicker. Its time would be mostly overhead, which fewer values do not
    /// shorten, so pieces would shrink to one value and stay there.
    const LEAST_SECONDS: f64 = 0.5;

    /// For a piece that has just ended.
    pub fn of(piece: Range, started: Instant) -> Self {
        Self {
            values: piece.count() as f64,
            seconds: started.elapsed().as_secs_f64(),
        }
    }

    /// The front of a range that should take this long. The first piece is one value.
    pub fn carve(self, range: Range, seconds: f64) -> Range {
        let factor = seconds.max(Self::LEAST_SECONDS) / self.seconds;
        range.front((self.values * factor.min(Self::GROWTH)) as i128)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_grow_past_an_overhead_that_is_longer_than_they_should_take() {
        let mut pace = Pace::default();
        for _ in 0..20 {
            let values = pace.carve(Range::ALL, 0.05).count() as f64;
            let seconds = 0.1 + 1e-6 * values;
            pace = Pace { values, seconds };
        }
        assert!((0.45..=0.5).contains(&pace.seconds), "{pace:?}");
    }
}
