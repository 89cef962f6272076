//! What the stages of a vector path hand to each other.

use super::Lanes;

/// Candidates in one chunk. Their lines stay in the processor's first cache.
pub(crate) const CHUNK: usize = u128::BITS as usize;

/// `N` columns of doubles.
#[repr(align(64))]
pub(crate) struct Columns<const N: usize, const LENGTH: usize>([[f64; LENGTH]; N]);

impl<const N: usize, const LENGTH: usize> Columns<N, LENGTH> {
    pub fn new() -> Self {
        Self([[0.0; LENGTH]; N])
    }

    #[inline(always)]
    pub fn load<V: Lanes>(&self, at: usize) -> [V; N] {
        let mut vectors = [V::splat(0.0); N];
        for (vector, column) in vectors.iter_mut().zip(&self.0) {
            *vector = V::load(&column[at..]);
        }
        vectors
    }

    #[inline(always)]
    pub fn store<V: Lanes>(&mut self, at: usize, vectors: [V; N]) {
        for (vector, column) in vectors.into_iter().zip(&mut self.0) {
            vector.store(&mut column[at..]);
        }
    }
}

/// A bit for each candidate of a chunk that stays open.
#[derive(Default)]
pub(crate) struct Open(pub u128);

impl Open {
    /// A bit for each lane of a vector that is not open.
    #[inline(always)]
    pub fn settled<V: Lanes>(&self, at: usize) -> u64 {
        V::ALL & !(self.0 >> at) as u64
    }

    /// Adds the lanes of a vector that are not among `settled`. Few are, and the shift is slow.
    #[inline(always)]
    pub fn add_all_but<V: Lanes>(&mut self, settled: u64, at: usize) {
        if settled != V::ALL {
            self.0 |= u128::from(V::ALL & !settled) << at;
        }
    }
}
