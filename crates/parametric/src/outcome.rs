//! What a sweep gives.

use std::ops::AddAssign;

use pellsweep_systems::bulk::{Int, Whole};

/// The most findings and undecided instances, together, that one run lists.
pub const MAX_LISTED: usize = 5000;

/// The numbers that add up over ranges. They depend on the answers alone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// The instances that were not skipped, undecided ones too.
    pub systems: u64,
    /// The solutions of those that are complete. For a tuple, the extensions d > 0.
    pub solutions: u64,
    /// The sum modulo 2⁶³ of the shared letter's absolute value in those solutions, or of d.
    pub checksum: u64,
    /// The tuples whose elements are not different positive integers.
    pub skipped: u64,
    /// The other tuples that lack the property D(n).
    pub not_tuples: u64,
    /// For each [expectation](crate::Parametric::expectations), how many solutions meet it.
    pub met: Vec<u64>,
}

impl Counts {
    pub(crate) fn zero(expectations: usize) -> Self {
        Self {
            met: vec![0; expectations],
            ..Self::default()
        }
    }

    pub(crate) fn clear(&mut self) {
        let mut met = std::mem::take(&mut self.met);
        met.fill(0);
        *self = Self {
            met,
            ..Self::default()
        };
    }

    pub(crate) fn add_solution(&mut self, shared: &Int) {
        self.solutions += 1;
        self.add_to_checksum(shared.size().low_bits());
    }

    fn add_to_checksum(&mut self, term: u64) {
        self.checksum = self.checksum.wrapping_add(term) & (u64::MAX >> 1);
    }
}

impl AddAssign<&Self> for Counts {
    fn add_assign(&mut self, other: &Self) {
        let add = |own: &mut u64, more: u64| *own = own.saturating_add(more);
        add(&mut self.systems, other.systems);
        add(&mut self.solutions, other.solutions);
        add(&mut self.skipped, other.skipped);
        add(&mut self.not_tuples, other.not_tuples);
        self.add_to_checksum(other.checksum);
        self.met.resize(self.met.len().max(other.met.len()), 0);
        (self.met.iter_mut().zip(&other.met)).for_each(|(own, &more)| add(own, more));
    }
}

/// An instance with no proof.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Undecided {
    /// Its parameters. If an inner range has no value here, only those before it.
    pub instance: Vec<i128>,
    /// Why it is open.
    pub reason: String,
}

/// The result for the values of the axis from the first one asked for up to [`to`](Self::to).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The last value asked for, unless it overflowed. Then it may lie just before the first.
    pub to: i128,
    /// The sums.
    pub counts: Counts,
    /// The instances with a solution that was not expected, or with infinitely many, in order.
    pub findings: Vec<Vec<i128>>,
    /// In order.
    pub undecided: Vec<Undecided>,
    /// Whether the next value of the axis would take the two lists past [`MAX_LISTED`].
    pub overflow: Option<Overflow>,
}

/// The first [`MAX_LISTED`] + 1 instances that a run would list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Overflow {
    /// In order.
    pub findings: Vec<Vec<i128>>,
    /// In order.
    pub undecided: Vec<Undecided>,
}
