//! Each case of Lemma 8, at the edge of its tolerance.

use super::*;

/// A segment that proves nothing: that of q = 0.
const USELESS: Segment<f64> = Segment {
    size: 0.0,
    slope: 0.0,
    offset: 0.0,
};

fn segment(size: f64, slope: f64, offset: f64) -> Segment<f64> {
    Segment {
        size,
        slope,
        offset,
    }
}

/// Whether they exclude the line, which must not depend on their order or their signs.
fn excludes(tolerance: Tolerance<f64>, one: Segment<f64>, other: Segment<f64>) -> bool {
    let mirrored = segment(one.size, -one.slope, -one.offset);
    let answers =
        [[one, other], [other, one], [mirrored, other]].map(|pair| tolerance.excludes(pair));
    assert_eq!(answers, [answers[0]; 3]);
    answers[0] == 1
}

#[test]
fn the_tolerance_is_that_of_the_proof() {
    let (nearness, window) = (0.5f64.powi(89), 5e-6);
    let Tolerance { per_t, at_0, .. } =
        Tolerance::new(3e-20, 2e-27, 1e7, 1e-7, Target { nearness, window });
    assert!((per_t / (1.001 * 8e-20) - 1.0).abs() < 1e-14);
    assert!((at_0 / (1.001 * (2e-27 + nearness)) - 1.0).abs() < 1e-14);
}

#[test]
fn one_segment_must_clear_the_integers_by_its_tolerance() {
    let tolerance = Tolerance {
        limit: 4.0,
        per_t: 1.0 / 1024.0,
        at_0: 1.0 / 512.0,
    };
    let width = 3.0 * 6.0 / 1024.0;
    // Beside the tolerance, 32 + 16·(|offset| + |shifted|) roundoffs are kept.
    for (roundoffs, expected) in [(84.0, true), (30.0, false)] {
        let gap = width + roundoffs * ROUNDOFF;
        for (slope, offset) in [(0.0625, gap), (-0.0625, 0.25 + gap), (0.0625, 0.75 - gap)] {
            assert_eq!(
                excludes(tolerance, segment(3.0, slope, offset), USELESS),
                expected
            );
        }
    }
    let shifted = segment(3.0, 0.0625, 0.75 - width - 44.0 * ROUNDOFF);
    assert!(!excludes(tolerance, shifted, USELESS));
    // A large offset brings a large rounding error.
    let far = segment(3.0, 0.0625, 64.0 + width + 896.0 * ROUNDOFF);
    assert!(!excludes(tolerance, far, USELESS));
    assert!(!excludes(
        tolerance,
        segment(3.0, 0.0625, f64::NAN),
        USELESS
    ));
}

/// With AVX-512 its fraction is 0, where other kernels have a NaN.
#[test]
fn an_infinity_excludes_nothing_on_any_kernel() {
    struct Excludes([f64; 3]);
    impl crate::lanes::Job for Excludes {
        type Output = u64;

        #[inline(always)]
        fn run<V: Lanes>(self) -> u64 {
            let (tiny, [size, slope, offset]) = (V::splat(1e-9), self.0);
            let tolerance = Tolerance {
                limit: V::splat(4.0),
                per_t: tiny,
                at_0: tiny,
            };
            let (size, slope, offset) = (V::splat(size), V::splat(slope), V::splat(offset));
            let both = [Segment {
                size,
                slope,
                offset,
            }; 2];
            tolerance.excludes(both) | tolerance.excludes_evenly(both)
        }
    }
    for kernel in crate::Kernel::available() {
        let finite = [3.0, 0.01, 0.3];
        assert_ne!(kernel.run(Excludes(finite)), 0);
        for place in 0..3 {
            let mut parts = finite;
            parts[place] = f64::INFINITY;
            assert_eq!(kernel.run(Excludes(parts)), 0);
        }
    }
}

#[test]
fn two_segments_must_meet_their_integers_far_enough_apart() {
    let tolerance = Tolerance {
        limit: 100.0,
        per_t: 1e-7,
        at_0: 1e-5,
    };
    let (slope, other_slope) = (0.004, -0.007);
    let weight = 30.0 * 0.007 + 50.0 * 0.004;
    let meeting = |t: f64| {
        let pair = (
            segment(30.0, slope, -60.0 * slope),
            segment(50.0, other_slope, 3.0 - t * other_slope),
        );
        let cross = (t - 60.0).abs() * 0.004 * 0.007;
        let latest =
            (50.0 * 60.0 * 0.004 + 30.0 * t * 0.007 + 3000.0 * 1e-5) / (weight - 3000.0 * 1e-7);
        let ratio = cross / (weight * (latest * 1e-7 + 1e-5));
        (excludes(tolerance, pair.0, pair.1), ratio)
    };
    let outcomes: Vec<_> = (0..100_000)
        .map(|step| meeting(59.5 + f64::from(step) * 1e-5))
        .collect();
    assert!(
        outcomes
            .iter()
            .all(|&(excluded, ratio)| excluded == (ratio > 1.0))
    );
    assert!(outcomes[0].0 && !outcomes[50_000].0);
}

#[test]
fn a_segment_that_can_meet_two_integers_proves_nothing() {
    let tolerance = Tolerance {
        limit: 100.0,
        per_t: 1e-9,
        at_0: 0.0,
    };
    // The first meets 0 at t = 90 alone. The second meets −1 there too, or just fails to.
    let first = segment(1.0, 0.001, -0.09);
    assert!(!excludes(tolerance, first, segment(1.0, -0.014, 0.26)));
    assert!(excludes(tolerance, first, segment(1.0, -0.012, 0.25)));
}

#[test]
fn segments_slower_than_their_tolerance_prove_nothing() {
    let tolerance = Tolerance {
        limit: 1.0,
        per_t: 0.01,
        at_0: 0.3,
    };
    assert!(!excludes(
        tolerance,
        segment(1.0, 1e-3, 0.0),
        segment(1.0, 1e-3, 0.0)
    ));
    let fast = Tolerance {
        per_t: 0.2,
        at_0: 0.0,
        ..tolerance
    };
    assert!(!excludes(
        fast,
        segment(1.0, 1e-3, 0.1),
        segment(1.0, -1e-3, 0.1)
    ));
}

#[test]
fn an_even_tolerance_is_that_of_the_last_t() {
    let tolerance = Tolerance {
        limit: 128.0,
        per_t: 1.0 / 65_536.0,
        at_0: 1.0 / 1024.0,
    };
    let excludes = |pair| tolerance.excludes_evenly(pair) == 1;
    let width = 3.0 / 1024.0;
    // Beside the tolerance, 32 + 16·|offset| roundoffs are kept.
    for (whole, roundoffs, expected) in
        [(0.0, 40.0, true), (0.0, 30.0, false), (-64.0, 896.0, false)]
    {
        let offset = whole + 2.0 * width + roundoffs * ROUNDOFF;
        assert_eq!(
            excludes([segment(2.0, 0.001953125, offset), USELESS]),
            expected
        );
    }

    // One meets 0 at t = 60, and the other meets 3 at a t nearby.
    let (slope, other_slope) = (0.004, -0.005);
    let blur = width * (2.0 * 0.005 + 3.0 * 0.004);
    for (share, expected) in [
        (-1.001, true),
        (-0.999, false),
        (0.999, false),
        (1.001, true),
    ] {
        let t = 60.0 + share * blur / (0.004 * 0.005);
        let one = segment(2.0, slope, -60.0 * slope);
        let other = segment(3.0, other_slope, 3.0 - t * other_slope);
        assert_eq!(
            [excludes([one, other]), excludes([other, one])],
            [expected; 2]
        );
    }

    // A segment as long as 1 could meet two integers.
    for (share, expected) in [(0.999, true), (1.001, false)] {
        let one = segment(2.0, slope, -60.0 * slope);
        let long = segment(3.0, -share * (0.5 - 3.0 * width) / 64.0, 0.1);
        assert_eq!(
            [excludes([one, long]), excludes([long, one])],
            [expected; 2]
        );
    }
}

#[test]
fn a_segment_from_0_must_outrun_its_tolerance_and_stop_short_of_1() {
    let tolerance = Tolerance {
        limit: 64.0,
        per_t: 1.0 / 4096.0,
        at_0: 1.0 / 2048.0,
    };
    let drift: f64 = 9.0 / 4096.0;
    let longest = |roundoffs: f64| (1.0 - roundoffs * ROUNDOFF) / 64.0 - drift;
    for (slope, expected) in [
        (drift, 0),
        (drift.next_up(), 1),
        (longest(36.0), 1),
        (longest(30.0), 0),
        (f64::NAN, 0),
    ] {
        assert_eq!(tolerance.excludes_from_0(3.0, slope), expected);
        assert_eq!(tolerance.excludes_from_0(3.0, -slope), expected);
    }
}

#[test]
fn only_a_limit_below_1_needs_no_multiplier() {
    for (limit, expected) in [(1.0f64.next_down(), true), (1.0, false), (f64::NAN, false)] {
        let tolerance = Tolerance {
            limit,
            per_t: 0.0,
            at_0: 0.0,
        };
        assert_eq!(excludes(tolerance, USELESS, USELESS), expected);
        assert_eq!(tolerance.excludes_evenly([USELESS; 2]) == 1, expected);
        assert_eq!(tolerance.excludes_from_0(0.0, 0.0) == 1, expected);
    }
}
