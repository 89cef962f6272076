//! The ends of the ranges cut the values of b into bins. Each range is a run of whole bins.

use std::ops::{Add, Sub};

use pellsweep_solver::{Range, Tally};

/// A count and a sum of z, both modulo 2⁶⁴, so that they can be subtracted too.
#[derive(Clone, Copy, Default)]
pub(super) struct Bin {
    pub(super) count: u64,
    pub(super) sum: u64,
}

impl Bin {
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

/// The greatest b of a bin.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    b: u64,
    /// ⌊2³²·√b⌋.
    root: u64,
}

impl Cut {
    fn new(b: u64) -> Self {
        Self {
            b,
            root: (u128::from(b) << 64).isqrt() as u64,
        }
    }

    /// The greatest z with z² ≤ b·x² + 1, for x below 2²⁸.
    #[inline]
    pub(super) fn greatest_z(self, x: u64) -> u64 {
        let limit = u128::from(self.b) * u128::from(x * x) + 1;
        // This falls short of x·√b by less than 17/16, so the loop is short.
        let mut z = ((u128::from(self.root) * u128::from(x)) >> 32) as u64;
        while u128::from(z + 1) * u128::from(z + 1) <= limit {
            z += 1;
        }
        z
    }
}

/// Bin i holds the b above cut i − 1 and up to cut i. Bin 0 is in no range.
pub(super) struct Cuts {
    pub(super) cuts: Vec<Cut>,
    /// For each key, how many cuts have a smaller key.
    below_key: Vec<u32>,
}

/// Rises with b: its exponent and its first ten bits, as a floating-point number.
#[inline]
fn key(b: u64) -> usize {
    ((b | 1) as i64 as f64)
        .to_bits()
        .wrapping_sub(1f64.to_bits()) as usize
        >> 42
}

impl Cuts {
    /// For at least one range.
    pub(super) fn new(ranges: &[Range]) -> Self {
        let mut ends: Vec<_> = ranges
            .iter()
            .flat_map(|range| [range.from() - 1, range.to()])
            .collect();
        ends.sort_unstable();
        ends.dedup();
        let keys = 0..=key(ends[ends.len() - 1]);
        Self {
            below_key: keys
                .map(|k| ends.partition_point(|&end| key(end) < k) as u32)
                .collect(),
            cuts: ends.into_iter().map(Cut::new).collect(),
        }
    }

    /// The bin of a b that is not above the last cut.
    #[inline]
    pub(super) fn bin(&self, b: u64) -> usize {
        let first = self.below_key[key(b)] as usize;
        // Few keys have a cut, and fewer have two.
        let bin = first + usize::from(self.cuts[first].b < b);
        if b <= self.cuts[bin].b {
            bin
        } else {
            self.cuts.partition_point(|cut| cut.b < b)
        }
    }

    pub(super) fn tallies(&self, ranges: &[Range], bins: &[Bin]) -> Vec<Tally> {
        let mut total = Bin::default();
        let mut up_to_cut = Vec::new();
        for &bin in bins {
            total = total + bin;
            up_to_cut.push(total);
        }
        let up_to = |b| up_to_cut[self.bin(b)];
        ranges
            .iter()
            .map(|range| (up_to(range.to()) - up_to(range.from() - 1)).tally())
            .collect()
    }
}
