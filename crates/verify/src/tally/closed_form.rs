//! The candidates of one x up to each cut, in closed form.
//!
//! Let M be the modulus of the roots ±r, with r < M/2, and let q·M be the multiple nearest to the
//! last z of a cut. Each pair of roots has 2q values up to there, with the sum M·q². What is left is
//! to add the q·M + r up to the last z, or to take off the q·M − r past it.
//!
//! Eight cuts are worked at once, in plain code that the compiler turns into vector instructions.

use std::{array, hint::black_box};

use super::{
    cuts::{Bin, Cut},
    roots::Roots,
};

pub(super) const LANES: usize = 8;

/// Adding this rounds a double below 2⁵¹ in size to an integer, and leaves that in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// Some cuts, and the totals so far of the candidates up to each.
#[derive(Default)]
#[repr(align(64))]
struct Group {
    whole: [f64; LANES],
    fraction: [u64; LANES],
    count: [u64; LANES],
    sum: [u64; LANES],
    /// Workspace for one x: q, and −1 if the last z lies below q·M.
    multiple: [i64; LANES],
    sign: [i64; LANES],
    /// The greatest r between q·M and the last z, and how many roots are that small.
    reach: [i64; LANES],
    reached: [i64; LANES],
}

/// One thread's share of the totals up to each cut.
pub(super) struct ClosedForm(Vec<Group>);

impl ClosedForm {
    pub(super) fn new(cuts: &[Cut]) -> Self {
        let group = |cuts: &[Cut]| {
            let cut = |lane: usize| cuts[lane.min(cuts.len() - 1)];
            Group {
                whole: array::from_fn(|lane| cut(lane).whole as f64),
                fraction: array::from_fn(|lane| cut(lane).fraction),
                ..Group::default()
            }
        };
        Self(cuts.chunks(LANES).map(group).collect())
    }

    /// The total up to each cut, and then some that fill the last group.
    pub(super) fn totals(&self) -> impl Iterator<Item = Bin> {
        let lanes = self.0.iter().flat_map(|group| {
            let Group { count, sum, .. } = *group;
            count.into_iter().zip(sum)
        });
        lanes.map(|(count, sum)| Bin { count, sum })
    }

    #[inline]
    #[allow(unsafe_code)]
    pub(super) fn add(&mut self, roots: &Roots) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx512dq") {
            // SAFETY: the processor has the instructions, as was just seen.
            return unsafe { self.add_with_avx512(roots) };
        } else if is_x86_feature_detected!("avx2") {
            // SAFETY: as above.
            return unsafe { self.add_with_avx2(roots) };
        }
        self.add_portably(roots);
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512dq")]
    fn add_with_avx512(&mut self, roots: &Roots) {
        self.add_portably(roots);
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn add_with_avx2(&mut self, roots: &Roots) {
        self.add_portably(roots);
    }

    /// Hiding each group keeps the compiler from making vectors across groups, which is far slower.
    #[inline(always)]
    fn groups(&mut self) -> impl Iterator<Item = &mut Group> {
        self.0.iter_mut().map(black_box)
    }

    /// Each step is a loop of its own, so that the processor can work on several groups at once.
    #[inline(always)]
    fn add_portably(&mut self, roots: &Roots) {
        let (modulus, period) = (roots.modulus as i64, roots.period() as i64 as f64);
        let reciprocal = 1.0 / period;
        for group in self.groups() {
            group.locate(roots.x, modulus, period, reciprocal);
        }
        let small = |root: u64| root.min(roots.modulus.wrapping_sub(root)) as i64;
        let (fours, rest) = roots.half.as_chunks::<4>();
        for four in fours {
            let four = [
                small(four[0]),
                small(four[1]),
                small(four[2]),
                small(four[3]),
            ];
            for group in self.groups() {
                group.compare(four);
            }
        }
        for &root in rest {
            for group in self.groups() {
                group.compare([small(root)]);
            }
        }
        for group in self.groups() {
            group.add_up(modulus, roots.half.len() as i64);
        }
    }
}

impl Group {
    #[inline(always)]
    fn locate(&mut self, x: u64, modulus: i64, period: f64, reciprocal: f64) {
        for lane in 0..LANES {
            // The quotient is below 2⁴⁹ and has two roundings, so the guess is within 5/8 of it.
            // The rest is then exact, and puts the last z within −5M/8 to 9M/8 of the guess.
            let guess = self.whole[lane] * reciprocal + ROUNDER;
            let rest = self.whole[lane] - (guess - ROUNDER) * period + ROUNDER;
            let beyond = i64::from(low_bits(rest) as i32)
                .wrapping_mul(i64::from(x as i32))
                .wrapping_add(times_fraction(x, self.fraction[lane]));
            let (is_high, is_low) = (beyond > modulus / 2, beyond < -(modulus / 2));
            let beyond = beyond
                .wrapping_sub(if is_high { modulus } else { 0 })
                .wrapping_add(if is_low { modulus } else { 0 });
            self.multiple[lane] = low_bits(guess)
                .wrapping_add(is_high.into())
                .wrapping_sub(is_low.into());
            self.sign[lane] = beyond >> 63;
            self.reach[lane] = beyond ^ self.sign[lane];
            self.reached[lane] = 0;
        }
    }

    /// Adding q·M + r and taking off q·M − r both put r into the sum.
    #[inline(always)]
    fn compare<const N: usize>(&mut self, roots: [i64; N]) {
        for root in roots {
            for lane in 0..LANES {
                let is_reached = -i64::from(root <= self.reach[lane]);
                self.reached[lane] = self.reached[lane].wrapping_sub(is_reached);
                self.sum[lane] = self.sum[lane].wrapping_add_signed(root & is_reached);
            }
        }
    }

    #[inline(always)]
    fn add_up(&mut self, modulus: i64, pairs: i64) {
        for lane in 0..LANES {
            let (multiple, sign) = (self.multiple[lane], self.sign[lane]);
            let half = pairs.wrapping_mul(multiple);
            let more = half.wrapping_add((self.reached[lane] ^ sign).wrapping_sub(sign));
            let sum = multiple.wrapping_mul(modulus).wrapping_mul(more);
            self.count[lane] = self.count[lane].wrapping_add_signed(half.wrapping_add(more));
            self.sum[lane] = self.sum[lane].wrapping_add_signed(sum);
        }
    }
}

/// The integer that adding [`ROUNDER`] left in a double.
#[inline(always)]
fn low_bits(rounded: f64) -> i64 {
    rounded.to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
}

/// ⌊x·fraction/2⁶⁴⌋ for x below 2³², in the products that vectors have.
#[inline(always)]
fn times_fraction(x: u64, fraction: u64) -> i64 {
    let times = |part: u64| u64::from(x as u32).wrapping_mul(u64::from(part as u32));
    (times(fraction >> 32).wrapping_add(times(fraction) >> 32) >> 32) as i64
}

#[cfg(test)]
mod tests {
    use pellsweep_workload::Range;

    use super::*;
    use crate::{
        random::Random,
        tally::{
            X_LIMIT,
            cuts::{Cuts, ends},
            roots::{Inverses, Sieve},
        },
    };

    #[allow(unsafe_code)]
    fn with_avx2_if_any(form: &mut ClosedForm, roots: &Roots) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has the instructions, as was just seen.
            return unsafe { form.add_with_avx2(roots) };
        }
        form.add(roots);
    }

    /// Each root's progression is summed in large integers, from an exact square root.
    fn exact_total(b: i128, roots: &Roots) -> Bin {
        let last_z = (rug::Integer::from(b) * roots.x * roots.x + 1u32).sqrt();
        let (last_z, modulus) = (last_z.to_u128().unwrap(), u128::from(roots.modulus));
        let both = roots.half.iter().flat_map(|&r| [r, roots.modulus - r]);
        both.map(u128::from).fold(Bin::default(), |total, root| {
            let count = (last_z + modulus - root) / modulus;
            let sum = count * root + modulus * (count * count.saturating_sub(1) / 2);
            total
                + Bin {
                    count: count as u64,
                    sum: sum as u64,
                }
        })
    }

    #[test]
    fn it_agrees_with_large_integers_at_every_size_and_beside_a_candidate() {
        let (inverses, random) = (Inverses::new(X_LIMIT), &mut Random::new(4));
        let mut sieve = Sieve::new(&inverses);
        for start in [2, 1000, 223092870 - 9, (1 << 27) - 9, X_LIMIT - 200] {
            sieve.for_each(start..start + 200, |roots| {
                let (x, modulus) = (u128::from(roots.x), u128::from(roots.modulus));
                let ranges = Vec::from_iter([9, 20, 31, 40, 49, 49, 49].map(|bits| {
                    let near = u128::from((1 << bits) + random.below(3 << (bits - 2))) * x;
                    let root = roots.half[random.below(roots.half.len() as u64) as usize];
                    let z = rug::Integer::from(near - near % modulus + u128::from(root));
                    let b = ((z.square() - 1u32) / (x * x)).to_i128().unwrap().max(2);
                    Range::new(b, b).unwrap()
                }));
                let exact = Vec::from_iter(ends(&ranges).iter().map(|&b| exact_total(b, roots)));
                for add in [ClosedForm::add, with_avx2_if_any, ClosedForm::add_portably] {
                    let mut form = ClosedForm::new(&Cuts::new(&ranges).cuts);
                    add(&mut form, roots);
                    let found = Vec::from_iter(form.totals().take(exact.len()));
                    assert_eq!(found, exact, "x = {x}");
                }
            });
        }
    }
}
