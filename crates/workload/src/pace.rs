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

    /// For a piece that has just ended.
    pub fn of(piece: Range, started: Instant) -> Self {
        Self {
            values: piece.count() as f64,
            seconds: started.elapsed().as_secs_f64(),
        }
    }

    /// The front of a range that should take this long. The first piece is one value.
    pub fn carve(self, range: Range, seconds: f64) -> Range {
        range.front((self.values * (seconds / self.seconds).min(Self::GROWTH)) as i128)
    }
}
