//! Near misses: evidence that a sweep examined its candidates. `docs/near-misses.md` defines them.

use std::ops::AddAssign;

/// A candidate and two exponents that very nearly make a second solution.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NearMiss {
    /// The coefficient of the second equation.
    pub b: u128,
    /// The candidate's x.
    pub x: u64,
    /// √(b·x² + 1).
    pub z: u128,
    /// The exponent of z + x√b.
    pub j: u64,
    /// The exponent of x + √(x² − 1).
    pub k: u64,
    /// Below [`THRESHOLD`](Self::THRESHOLD). It is the same double on every machine.
    pub closeness: f64,
}

impl NearMiss {
    /// A near miss has a closeness below this, 2⁻²⁰.
    pub const THRESHOLD: f64 = 1.0 / (1 << 20) as f64;
}

/// The near misses of a range. They add up however the range is cut.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct NearMisses {
    /// How many there are.
    pub count: u64,
    /// The sum of their k modulo 2⁶³.
    pub checksum: u64,
    /// The [`LISTED`](Self::LISTED) closest, or all if there are fewer, closest first. Equally close
    /// ones stand in order of b, x and k.
    pub closest: Vec<NearMiss>,
}

impl NearMisses {
    /// The most that are listed.
    pub const LISTED: usize = 32;

    fn add(&mut self, count: u64, checksum: u64, listed: &[NearMiss]) {
        self.count = self.count.saturating_add(count);
        self.checksum = self.checksum.wrapping_add(checksum) & (u64::MAX >> 1);
        self.closest.extend(listed);
        self.closest.sort_by(|one, other| {
            let place = |miss: &NearMiss| (miss.b, miss.x, miss.k);
            (one.closeness.total_cmp(&other.closeness)).then(place(one).cmp(&place(other)))
        });
        self.closest.truncate(Self::LISTED);
    }
}

impl AddAssign<&Self> for NearMisses {
    fn add_assign(&mut self, other: &Self) {
        self.add(other.count, other.checksum, &other.closest);
    }
}

impl FromIterator<NearMiss> for NearMisses {
    fn from_iter<I: IntoIterator<Item = NearMiss>>(misses: I) -> Self {
        let mut all = Self::default();
        all.extend(misses);
        all
    }
}

impl Extend<NearMiss> for NearMisses {
    fn extend<I: IntoIterator<Item = NearMiss>>(&mut self, misses: I) {
        for miss in misses {
            self.add(1, miss.k, &[miss]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_add_up_to_the_whole_wherever_it_is_cut() {
        let mut rng = fastrand::Rng::with_seed(30);
        let all: Vec<_> = (0..100)
            .map(|b| NearMiss {
                b,
                x: 2,
                z: 3,
                j: 5,
                k: rng.u64(..1 << 62),
                closeness: f64::from(rng.u8(..40)),
            })
            .collect();
        let mut sorted = all.clone();
        sorted.sort_by_key(|miss| miss.closeness as u8);
        let expected = NearMisses {
            count: 100,
            checksum: (all.iter().map(|miss| u128::from(miss.k)).sum::<u128>() % (1 << 63)) as u64,
            closest: sorted[..32].to_vec(),
        };
        for cut in [0, 1, 31, 50, 100] {
            let mut sum: NearMisses = all[cut..].iter().copied().collect();
            sum += &all[..cut].iter().copied().collect();
            assert_eq!(sum, expected);
        }
    }
}
