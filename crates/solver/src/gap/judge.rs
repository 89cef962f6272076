//! Takes each candidate from the fastest path to slower ones, until one decides it.

use super::{fixed::Fixed, reference, vector};
use crate::{Kernel, Method, Range, Report, Tally};

/// How many candidates reached the slower paths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fallbacks {
    /// Those that the fixed-point path looked at.
    pub scalar: u64,
    /// Those that the reference path looked at.
    pub reference: u64,
}

pub(super) struct Judge {
    kernel: Kernel,
    fixed: Fixed,
    open: Vec<usize>,
    lines: Vec<vector::Line<f64>>,
    pub report: Report,
    pub fallbacks: Fallbacks,
}

impl Judge {
    pub fn new(kernel: Kernel, range: Range) -> Self {
        let report = Report::empty(Method::Gap, range);
        Self {
            kernel,
            fixed: Fixed::new(),
            open: Vec::new(),
            lines: Vec::new(),
            report,
            fallbacks: Fallbacks::default(),
        }
    }

    /// The tally is taken here, so that it counts just what was judged.
    pub fn judge(&mut self, x: &[u64], z: &[u64]) {
        // The tally vouches for each z but not for the x beside it, so one pair of each batch is tested.
        if let Some(i) = z.first().map(|&first| first as usize / 2 % z.len()) {
            assert_eq!(u128::from(z[i]).pow(2) % u128::from(x[i]).pow(2), 1, "z = {} is no root of 1 for x = {}", z[i], x[i]);
        }
        let checksum = z.iter().fold(0u64, |sum, &z| sum.wrapping_add(z));
        self.report.tally += Tally {
            candidates: z.len() as u64,
            checksum,
        };

        self.open.clear();
        if self.kernel.is_vector() {
            vector::sift(self.kernel, x, z, &mut self.open);
            // Here b·(x² − 1) = 4(x² − 1)², so Lemma 1 applies. These are common, and their θ is
            // an integer, which pairs of doubles cannot handle.
            self.open.retain(|&i| z[i] != 2 * x[i] * x[i] - 1);
            self.retry_with_finer_lines(x, z);
        } else {
            self.open.extend(0..z.len());
        }
        if self.kernel != Kernel::Reference {
            self.fallbacks.scalar += self.open.len() as u64;
            self.open.retain(|&i| !self.fixed.settles(x[i], z[i]));
        }
        self.fallbacks.reference += self.open.len() as u64;
        for &i in &self.open {
            let b = (u128::from(z[i]).pow(2) - 1) / u128::from(x[i]).pow(2);
            reference::examine(
                b as u64,
                x[i],
                z[i],
                &mut self.report.exceptions,
                &mut self.report.undecided,
            );
        }
    }

    /// Pairs of doubles are too coarse for the smallest x, but only for computing θ.
    fn retry_with_finer_lines(&mut self, x: &[u64], z: &[u64]) {
        self.lines.clear();
        let mut without_lines = Vec::new();
        self.open.retain(|&i| {
            let lines = if x[i] < vector::LEAST_X_TO_EXCLUDE {
                None
            } else {
                self.fixed.lines(x[i], z[i])
            };
            match lines {
                Some(lines) => self.lines.extend(lines.map(vector::Line::from)),
                None => without_lines.push(i),
            }
            lines.is_some()
        });
        let proved = vector::exclude_each(self.kernel, &self.lines);
        let mut signs = proved.chunks(2);
        self.open.retain(|_| signs.next() != Some(&[true, true]));
        self.open.extend(without_lines);
    }
}
