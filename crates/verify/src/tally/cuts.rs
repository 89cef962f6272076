//! The ends of the ranges cut the values of b into bins. Each range is a run of whole bins.

use std::ops::{Add, Sub};

use pellsweep_workload::{Range, Tally};
use rug::Integer;

/// A count and a sum of z, both modulo 2⁶⁴, so that they can be subtracted too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Bin {
    pub(super) count: u64,
    pub(super) sum: u64,
}

impl Bin {
    /// Counts one candidate, given its z modulo 2⁶⁴.
    #[inline]
    pub(super) fn count(&mut self, z: u64) {
        *self = *self + Self { count: 1, sum: z };
    }

    pub(super) fn tally(self) -> Tally {
        Tally {
            candidates: self.count,
            checksum: self.sum % (1 << 63),
        }
    }
}

impl Add for Bin {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            count: self.count.wrapping_add(other.count),
            sum: self.sum.wrapping_add(other.sum),
        }
    }
}

impl Sub for Bin {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self {
            count: self.count.wrapping_sub(other.count),
            sum: self.sum.wrapping_sub(other.sum),
        }
    }
}

/// The greatest b of a bin, held as s = √(b + 1/2) with 64 bits after the point.
///
/// A candidate has z/x = √(b′ + 1/x²), which is at most √(b + 1/4) or above √(b + 1). Both are more
/// than 2⁻⁵⁴ from s while b ≤ 10³⁰. So b′ ≤ b exactly when z ≤ ⌊x·s⌋, though s is rounded.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    /// ⌊s⌋, below 2⁵⁰.
    pub(super) whole: u64,
    pub(super) fraction: u64,
}

impl Cut {
    fn new(b: i128) -> Self {
        let root = (Integer::from(2 * b + 1) << 127u32).sqrt();
        let root = root.to_u128().expect("b is at most 10^30");
        Self {
            whole: (root >> 64) as u64,
            fraction: root as u64,
        }
    }

    /// ⌊x·s⌋ − x·`base`, which must fit.
    #[inline]
    pub(super) fn last_offset(self, x: u64, base: u64) -> u64 {
        (self.whole - base) * x + ((u128::from(self.fraction) * u128::from(x)) >> 64) as u64
    }
}

/// Bin i holds the b above cut i − 1 and up to cut i. Bin 0 is in no range.
pub(super) struct Cuts {
    ends: Vec<i128>,
    pub(super) cuts: Vec<Cut>,
}

/// The values of b after which the ranges start or end, ascending.
pub(super) fn ends(ranges: &[Range]) -> Vec<i128> {
    let ends = ranges
        .iter()
        .flat_map(|range| [range.from() - 1, range.to()]);
    let mut ends = Vec::from_iter(ends);
    ends.sort_unstable();
    ends.dedup();
    ends
}

impl Cuts {
    /// For at least one range.
    pub(super) fn new(ranges: &[Range]) -> Self {
        let ends = ends(ranges);
        Self {
            cuts: ends.iter().copied().map(Cut::new).collect(),
            ends,
        }
    }

    /// The tally of each range, given the total up to each cut.
    pub(super) fn tallies(&self, ranges: &[Range], totals: &[Bin]) -> Vec<Tally> {
        let up_to = |b| totals[self.ends.partition_point(|&end| end < b)];
        ranges
            .iter()
            .map(|range| (up_to(range.to()) - up_to(range.from() - 1)).tally())
            .collect()
    }
}
