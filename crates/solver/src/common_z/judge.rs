//! Takes each candidate to the fast path, and those that stay open to the reference path.
//!
//! The fast path cannot exclude a line that holds a near miss. So near misses are found just where
//! it has done its work: among the few candidates that it leaves open.

use super::{
    lines::{FastPath, LogColumns, Logs, Shared},
    listing::Row,
    reference,
    report::Report,
};
use crate::{
    answer::Tally,
    lanes::{CHUNK, Kernel},
    question::Range,
};

/// Holds a chunk of x with their logarithms, which serve every row with their z.
pub(super) struct Judge {
    /// `None` for the reference kernel.
    fast: Option<Box<FastPath>>,
    x: Vec<u128>,
    /// The sum of the x up to each, modulo 2⁶⁴.
    sums: [u64; CHUNK],
    of_x: Box<LogColumns>,
    report: Report,
}

impl Judge {
    pub fn new(kernel: Kernel, range: Range) -> Self {
        Self {
            fast: (kernel != Kernel::Reference).then(|| FastPath::new(kernel)),
            x: Vec::with_capacity(CHUNK),
            sums: [0; CHUNK],
            of_x: Box::new(LogColumns::new()),
            report: Report::empty(range),
        }
    }

    /// Replaces the x that it holds by at most a chunk of others.
    pub fn hold(&mut self, values: impl Iterator<Item = u128>) {
        self.x.clear();
        self.x.extend(values);
        let mut sum = 0u64;
        for (place, &x) in self.x.iter().enumerate() {
            sum = sum.wrapping_add(x as u64);
            self.sums[place] = sum;
            self.of_x.store(place, Logs::of(x).parts());
        }
    }

    /// Judges the first `count` ≥ 1 of the x that it holds, as candidates of this row.
    ///
    /// The tally is taken here, so that it counts just what was handed over for judging.
    pub fn take(&mut self, row: Row, shared: &Shared, count: usize) {
        let x = &self.x[..count];
        self.report.tally += Tally {
            candidates: count as u64,
            checksum: self.sums[count - 1],
        };
        let mut open = match &mut self.fast {
            Some(fast) => fast.left_open(shared, &self.of_x, count),
            None => u128::MAX >> (CHUNK - count),
        };
        while open != 0 {
            reference::examine(row, x[open.trailing_zeros() as usize], &mut self.report);
            open &= open - 1;
        }
    }

    pub fn finish(self) -> Report {
        self.report
    }
}
