//! Seeded draws. A seed in a referee's report must name the same sample in every later version.

use pellsweep_workload::Range;
use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};

/// A generator that `rand` promises not to change, with distributions of our own for the same reason.
pub(crate) struct Random(Xoshiro256PlusPlus);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// A number from 0 to `limit` − 1.
    pub(crate) fn below(&mut self, limit: u64) -> u64 {
        ((u128::from(self.0.next_u64()) * u128::from(limit)) >> 64) as u64
    }

    pub(crate) fn within(&mut self, range: Range) -> i128 {
        range.from()
            + match u64::try_from(range.count()) {
                Ok(count) => self.below(count).into(),
                Err(_) => {
                    let wide = u128::from(self.0.next_u64()) << 64 | u128::from(self.0.next_u64());
                    (wide % range.count() as u128) as i128
                }
            }
    }

    /// A number from 1 to 2^`bits` − 1, each length in bits being as likely as any other.
    pub(crate) fn of_any_size(&mut self, bits: u32) -> u64 {
        let least = 1 << self.below(bits.into());
        least + self.below(least)
    }
}
