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
///
/// A candidate has b ≤ B exactly when z/x < √(B + 1/2). So the values of z/x are divided into
/// equal cells, and only a candidate in a cell near a cut needs exact arithmetic to find its bin.
pub(super) struct Cuts {
    pub(super) cuts: Vec<Cut>,
    /// Cells to one unit of z/x: at most 1.
    density: f64,
    /// For each cell, how many cuts lie well below it, plus [`NEAR_A_CUT`] if another is near.
    cells: Vec<u32>,
}

const CELLS_PER_CUT: usize = 32;
const NEAR_A_CUT: u32 = 1 << 31;
/// In cells. [`Cuts::finder`] is off by less than 2⁶⁰/2⁶⁴ for its integer scale, and by far less for
/// all roundings of doubles together.
const GUARD: f64 = 0.125;

impl Cuts {
    /// For at least one range.
    pub(super) fn new(ranges: &[Range]) -> Self {
        let mut ends = Vec::from_iter(
            ranges
                .iter()
                .flat_map(|range| [range.from() - 1, range.to()]),
        );
        ends.sort_unstable();
        ends.dedup();
        let roots = Vec::from_iter(ends.iter().map(|&b| (b as f64 + 0.5).sqrt()));
        let count = (CELLS_PER_CUT * ends.len()).clamp(1 << 10, 1 << 24);
        let density = (count as f64 / roots[roots.len() - 1]).min(1.0);
        let below = |place: f64| roots.partition_point(|root| root * density < place) as u32;
        let cell = |start: f64| {
            let is_near = below(start - GUARD) != below(start + 1.0 + GUARD);
            below(start - GUARD) + NEAR_A_CUT * u32::from(is_near)
        };
        Self {
            cells: (0..count + 3).map(|start| cell(start as f64)).collect(),
            cuts: ends.into_iter().map(Cut::new).collect(),
            density,
        }
    }

    /// Maps the z of a candidate with this x, and not above the last cut, to its bin.
    #[inline]
    pub(super) fn finder(&self, x: u64) -> impl Fn(u64) -> usize {
        let scale = (self.density * (1u128 << 64) as f64 / x as i64 as f64) as i64 as u64;
        move |z| {
            let cell = ((u128::from(z) * u128::from(scale)) >> 64) as usize;
            match self.cells[cell] {
                bin @ ..NEAR_A_CUT => bin as usize,
                _ => self.exact_bin(cell, x, z),
            }
        }
    }

    fn exact_bin(&self, cell: usize, x: u64, z: u64) -> usize {
        let [first, last] = [cell, cell + 2].map(|cell| (self.cells[cell] % NEAR_A_CUT) as usize);
        let is_below =
            |cut: &Cut| u128::from(cut.b) * u128::from(x * x) + 1 < u128::from(z) * u128::from(z);
        first + self.cuts[first..last].partition_point(is_below)
    }

    pub(super) fn tallies(&self, ranges: &[Range], bins: &[Bin]) -> Vec<Tally> {
        let mut total = Bin::default();
        let mut up_to_cut = Vec::new();
        for &bin in bins {
            total = total + bin;
            up_to_cut.push(total);
        }
        let up_to = |b| up_to_cut[self.cuts.partition_point(|cut| cut.b < b)];
        ranges
            .iter()
            .map(|range| (up_to(range.to()) - up_to(range.from() - 1)).tally())
            .collect()
    }
}
