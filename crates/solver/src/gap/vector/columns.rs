//! The candidates that the vector path takes at a time.

use crate::{
    gap::batch::HIGH_UNIT,
    lanes::{CHUNK, Double, Lanes},
};

/// x and the two parts of z: at most a chunk, and a multiple of [`WIDEST`](crate::lanes::WIDEST).
#[derive(Clone, Copy)]
pub(super) struct Chunk<'a>(pub [&'a [f64]; 3]);

impl Chunk<'_> {
    #[inline(always)]
    pub fn len(self) -> usize {
        self.0[0].len().min(CHUNK)
    }

    #[inline(always)]
    pub fn x<V: Lanes>(self, at: usize) -> V {
        V::load(&self.0[0][at..])
    }

    #[inline(always)]
    pub fn z<V: Lanes>(self, at: usize) -> Double<V> {
        // The first term is a multiple of the second's last place, which is all that the sum needs.
        let high = V::load(&self.0[1][at..]) * V::splat(HIGH_UNIT);
        Double::ordered_sum(high, V::load(&self.0[2][at..]))
    }
}
