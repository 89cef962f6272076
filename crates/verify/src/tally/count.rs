//! Counts the candidates of one x into bins, given its roots.
//!
//! Small x have many candidates, and a closed form gives their share at each cut. Large x have
//! fewer candidates than there are cuts, and each is put in its bin.

use super::{
    cuts::{Bin, Cuts},
    modulus::Modulus,
    roots::Roots,
};

/// Rough costs in processor cycles. They choose between two exact routes.
const CUT_CYCLES: u64 = 40;
const ROOT_AT_CUT_CYCLES: u64 = 3;
const CANDIDATE_CYCLES: u64 = 6;

/// One thread's share of the bins. What lands in bin 0 has no meaning.
pub(super) struct Counter<'a> {
    cuts: &'a Cuts,
    bins: Vec<Bin>,
    /// Workspace: the roots that pass a test.
    kept: [u64; 256],
}

impl<'a> Counter<'a> {
    pub(super) fn new(cuts: &'a Cuts) -> Self {
        Self {
            cuts,
            bins: vec![Bin::default(); cuts.cuts.len()],
            kept: [0; _],
        }
    }

    pub(super) fn into_bins(self) -> Vec<Bin> {
        self.bins
    }

    #[inline]
    pub(super) fn add(&mut self, roots: &Roots) {
        let cuts = &self.cuts.cuts;
        let last_z = cuts[cuts.len() - 1].greatest_z(roots.x);
        if last_z < roots.modulus {
            return self.add_last_period(roots, 0, last_z);
        }
        let modulus = Modulus::new(roots.modulus);
        let (first_period, _) = modulus.divide(cuts[0].greatest_z(roots.x));
        let (last_period, _) = modulus.divide(last_z);
        let per_period = 2 * roots.half.len() as u64;
        let one_by_one = (last_period - first_period) * per_period * CANDIDATE_CYCLES;
        if one_by_one > cuts.len() as u64 * (CUT_CYCLES + per_period * ROOT_AT_CUT_CYCLES) {
            return self.add_in_closed_form(roots, modulus);
        }
        let (bin_of, bins) = (self.cuts.finder(roots.x), &mut self.bins[..]);
        for period in first_period..last_period {
            let start = period * roots.modulus;
            for &root in roots.half {
                for z in [start + root, start + roots.modulus - root] {
                    bins[bin_of(z)].count(z);
                }
            }
        }
        self.add_last_period(roots, last_period * roots.modulus, last_z);
    }

    /// Adds each candidate from `start`, a multiple of the modulus, to `last_z`.
    #[inline]
    fn add_last_period(&mut self, roots: &Roots, start: u64, last_z: u64) {
        // Whether a root passes is a coin toss, so it is tested without a branch.
        let mut kept = 0;
        for &root in roots.half {
            for root in [root, roots.modulus - root] {
                self.kept[kept] = start + root;
                kept += usize::from(start + root <= last_z);
            }
        }
        let (bin_of, bins) = (self.cuts.finder(roots.x), &mut self.bins[..]);
        for &z in &self.kept[..kept] {
            bins[bin_of(z)].count(z);
        }
    }

    fn add_in_closed_form(&mut self, roots: &Roots, modulus: Modulus) {
        let mut before = Bin::default();
        for (bin, cut) in self.bins.iter_mut().zip(&self.cuts.cuts) {
            let total = up_to(cut.greatest_z(roots.x), roots, modulus);
            *bin = *bin + (total - before);
            before = total;
        }
    }
}

/// The count and the sum of all the roots from 1 to `last_z`.
#[inline]
fn up_to(last_z: u64, roots: &Roots, modulus: Modulus) -> Bin {
    let (periods, rest) = modulus.divide(last_z);
    let mut partial = Bin::default();
    for &root in roots.half {
        for root in [root, roots.modulus - root] {
            let count = u64::from(root <= rest);
            partial = partial
                + Bin {
                    count,
                    sum: count * root,
                };
        }
    }
    // The pair ±r adds M + 2jM in period j, and so M·periods² over the whole periods.
    let pairs = roots.half.len() as u64;
    let start = periods * roots.modulus;
    Bin {
        count: 2 * pairs * periods + partial.count,
        sum: start
            .wrapping_mul(pairs * periods + partial.count)
            .wrapping_add(partial.sum),
    }
}
