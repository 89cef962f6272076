//! log ε in about b^(1/4) steps, by Shanks's baby steps and giant steps.
//!
//! Ideals are exact and generators are intervals, so the result is a unit's logarithm, certified.
//! That unit is the least, because no giant step is wider than the window of baby steps
//! (Lemma 6 in `docs/mathematics.md`).

use rustc_hash::FxHashSet;

use super::{
    compose::{Product, multiply},
    cycle::{Ideal, Leg, Middle},
};
use crate::real::Interval;

/// A leg of baby steps ends when it reaches this, so it covers a distance from 41 to 88.
const LEG: u128 = 1 << 60;
/// The giant step comes from the ideal this many legs before the window's end.
const SPARE_LEGS: usize = 2;
/// With this many legs the first giant step clears the window around 1.
const FEWEST_LEGS: usize = 7;

/// A principal reduced ideal with its positive generator.
#[derive(Clone)]
struct Place {
    ideal: Ideal,
    generator: Interval,
    negative_norm: bool,
}

struct Ring {
    b: u64,
    root: u64,
    sqrt_b: Interval,
}

/// log ε, for a b that is no square.
pub(crate) fn log_unit(b: u64, bits: u32) -> Option<Interval> {
    // A leg has about 35 steps. This many balance the baby steps against the giant steps, as measured.
    log_unit_with(b, bits, FEWEST_LEGS.max(b.isqrt().isqrt() as usize / 20))
}

fn log_unit_with(b: u64, bits: u32, legs: usize) -> Option<Interval> {
    let ring = Ring::new(b, bits);
    let (log, negative_norm) = match ring.baby_steps(legs) {
        Walk::Closed {
            unit,
            negative_norm,
        } => (unit.quick_ln(), negative_norm),
        Walk::Open { places, keys } => ring.giant_steps(&places, &keys)?,
    };
    Some(if negative_norm { log * 2 } else { log })
}

enum Walk {
    /// The middle of the period came first, and gave the least unit.
    Closed { unit: Interval, negative_norm: bool },
    /// The start of each leg with its index, and the key of every ideal met.
    Open {
        places: Vec<(usize, Place)>,
        keys: Vec<u64>,
    },
}

impl Ring {
    fn new(b: u64, bits: u32) -> Self {
        Self {
            b,
            root: b.isqrt(),
            sqrt_b: Interval::of(bits, b).sqrt(),
        }
    }

    /// An ideal and its conjugate share a key, which doubles the window. The conjugate has the
    /// P of the next ideal. As Q ≤ 2·root, the key fits for b ≤ 9·10¹⁸.
    fn key(&self, here: Ideal, next: Ideal) -> u64 {
        here.q * (self.root + 1) + here.p.min(next.p)
    }

    fn value(&self, leg: Leg, end: Ideal) -> Interval {
        let (rational, irrational) = leg.numerator(end);
        self.sqrt_b.clone() * irrational + rational
    }

    fn follow(&self, start: &Place, leg: Leg, end: Ideal) -> Place {
        Place {
            ideal: end,
            generator: self.value(leg, end) * &start.generator / u128::from(start.ideal.q),
            negative_norm: start.negative_norm ^ leg.odd,
        }
    }

    fn baby_steps(&self, legs: usize) -> Walk {
        let mut here = Ideal::principal(self.b, self.root);
        let generator = Interval::of(self.sqrt_b.bits(), 1);
        let mut places = vec![(
            0,
            Place {
                ideal: here,
                generator,
                negative_norm: false,
            },
        )];
        let mut keys = Vec::with_capacity(40 * legs);
        let mut leg = Leg::EMPTY;
        loop {
            let (a, next) = here.step(self.root);
            keys.push(self.key(here, next));
            if let Some(middle) = Middle::of(here, next) {
                let half = self
                    .follow(&places[places.len() - 1].1, leg, here)
                    .generator;
                let mut unit = half.clone() * &half / u128::from(here.q);
                if middle == Middle::Odd {
                    unit = unit * &(self.sqrt_b.clone() + u128::from(next.p)) / u128::from(here.q);
                }
                return Walk::Closed {
                    unit,
                    negative_norm: middle == Middle::Odd,
                };
            }
            if places.len() > legs {
                return Walk::Open { places, keys };
            }
            leg.push(a.into());
            here = next;
            if leg.last >= LEG {
                places.push((
                    keys.len(),
                    self.follow(&places[places.len() - 1].1, leg, here),
                ));
                leg = Leg::EMPTY;
            }
        }
    }

    /// The place of the baby step with this index.
    fn baby(&self, places: &[(usize, Place)], index: usize) -> Place {
        let (first, start) = &places[places.partition_point(|(first, _)| *first <= index) - 1];
        let (mut here, mut leg) = (start.ideal, Leg::EMPTY);
        for _ in *first..index {
            let (a, next) = here.step(self.root);
            leg.push(a.into());
            here = next;
        }
        self.follow(start, leg, here)
    }

    /// Moves `place` to its product with `ideal`, whose own generator is left to the caller.
    fn leap(&self, place: Place, ideal: Ideal) -> Option<Place> {
        let Product {
            ideal,
            leg,
            divisor,
        } = multiply(place.ideal, ideal, self.b, self.root)?;
        Some(Place {
            ideal,
            generator: place.generator * &self.value(leg, ideal) / divisor,
            negative_norm: place.negative_norm ^ leg.odd,
        })
    }

    /// The logarithm of the least unit, and whether its norm is negative.
    fn giant_steps(&self, places: &[(usize, Place)], keys: &[u64]) -> Option<(Interval, bool)> {
        // Finding one index again is cheaper than a table twice the size.
        let window: FxHashSet<u64> = keys.iter().copied().collect();

        let half = half_stride(places);
        let giant = self.leap(half.clone(), half.ideal)?;
        let log_stride = (giant.generator * &half.generator).quick_ln();
        let stride_is_negative = giant.negative_norm ^ half.negative_norm;

        // The powers of the stride's generator are left out, and counted.
        let mut place = Place {
            ideal: giant.ideal,
            ..places[0].1.clone()
        };
        let mut strides = 1;
        let index = loop {
            let key = self.key(place.ideal, place.ideal.step(self.root).1);
            if window.contains(&key) {
                break keys.iter().rposition(|&stored| stored == key)?;
            }
            place = self.leap(place, giant.ideal)?;
            strides += 1;
        };
        let baby = self.baby(places, index);
        let rest = if baby.ideal == place.ideal {
            place.generator / &baby.generator
        } else {
            place.generator * &baby.generator / u128::from(baby.ideal.q)
        };
        let negative_norm =
            place.negative_norm ^ baby.negative_norm ^ (stride_is_negative && strides % 2 == 1);
        Some((log_stride * strides + &rest.quick_ln(), negative_norm))
    }
}

/// The place whose square is the giant step.
fn half_stride(places: &[(usize, Place)]) -> &Place {
    &places[places.len() - 1 - SPARE_LEGS].1
}

#[cfg(test)]
mod tests {
    use rug::Float;

    use super::*;
    use crate::{MAX_B, is_square, testing::spread, unit::least_solution};

    #[test]
    fn it_encloses_the_logarithm_of_the_exact_unit() {
        let mut rng = fastrand::Rng::with_seed(4);
        let random = (0..400).map(|_| spread(&mut rng, 20_000, 300_000_000));
        for b in (2..300).chain(random).filter(|&b| !is_square(b)) {
            let (z, x) = least_solution(b, u32::MAX).unwrap();
            let truth = (Float::with_val(600, b).sqrt() * x + z).ln();
            for bits in [192, 384] {
                let log = log_unit(b, bits).unwrap();
                assert!(log.encloses(&truth), "{b}");
                assert!(log.width() < 0.5f64.powi(bits as i32 - 24), "{b}");
            }
        }
    }

    /// Walking the whole half period needs no composition, and cannot miss the least unit.
    #[test]
    fn giant_steps_agree_with_a_walk_to_the_middle() {
        let mut rng = fastrand::Rng::with_seed(5);
        for _ in 0..150 {
            let b = spread(&mut rng, 1 << 28, 1 << 36) * [1, 1, 4, 9, 36][rng.usize(..5)];
            if is_square(b) {
                continue;
            }
            let walked = log_unit_with(b, 256, 100_000).unwrap();
            for legs in [FEWEST_LEGS, 8, 30] {
                assert!(
                    log_unit_with(b, 192, legs)
                        .unwrap()
                        .encloses(walked.lower()),
                    "{b}"
                );
            }
        }
    }

    /// A stride that is a little too long would seldom pass over the least unit.
    #[test]
    fn the_stride_keeps_the_margins_of_lemma_6() {
        let distance = |place: &Place| place.generator.clone().ln().lower().to_f64();
        for b in [MAX_B - 23, MAX_B - 41, 1_000_000_000_039] {
            let Walk::Open { places, .. } = Ring::new(b, 192).baby_steps(FEWEST_LEGS) else {
                panic!("the period of {b} is short");
            };
            let (w, window) = (
                distance(half_stride(&places)),
                distance(&places[places.len() - 1].1),
            );
            assert!(
                205.0 < w && w < window - 82.0 && window < w + 176.0,
                "{b}: {w}, {window}"
            );
        }
    }

    #[test]
    fn the_largest_b_give_one_answer_for_different_strides() {
        for b in [MAX_B - 1, MAX_B - 2, MAX_B - 23, MAX_B - 41] {
            let fine = log_unit_with(b, 256, 3001).unwrap();
            assert!(log_unit(b, 192).unwrap().encloses(fine.lower()), "{b}");
        }
    }
}
