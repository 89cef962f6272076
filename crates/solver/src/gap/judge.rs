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
            report,
            fallbacks: Fallbacks::default(),
        }
    }

    /// The tally is taken here, so that it counts just what was judged.
    pub fn judge(&mut self, x: &[u64], z: &[u64]) {
        let checksum = z.iter().fold(0u64, |sum, &z| sum.wrapping_add(z));
        self.report.tally += Tally {
            candidates: z.len() as u64,
            checksum,
        };

        self.open.clear();
        if self.kernel.is_vector() {
            vector::sift(self.kernel, x, z, &mut self.open);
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
}
