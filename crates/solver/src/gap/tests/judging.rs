//! The way of a candidate through the paths.

use std::collections::BTreeSet;

use super::{fast_kernels, near_misses::known, range};
use crate::{
    gap::{
        Fallbacks, Listed, judge_listed, reference, reference_verdict,
        theorem::{Scope, Sign},
        vector::VectorPath,
    },
    lanes::{CHUNK, WIDEST},
    wide::{Exception, Kernel, MAX_B, Method, Outcome, Report, Verdict},
};

fn left_open(kernel: Kernel, candidates: &[(u64, u128)]) -> Vec<(u64, u128)> {
    let (listed, mut open) = (Listed::from_iter(candidates.iter().copied()), Vec::new());
    VectorPath::new(kernel, Scope::FULL).sift(listed.all(), &mut open);
    open
}

fn fallbacks(kernel: Kernel, candidates: impl IntoIterator<Item = (u64, u128)>) -> Fallbacks {
    judge_listed(kernel, range(2, MAX_B), &candidates.into_iter().collect()).1
}

/// A group must leave open just what its lanes leave open alone, whatever their places.
#[test]
fn open_lanes_come_out_at_their_own_index() {
    let mut rng = fastrand::Rng::with_seed(18);
    // The first two are left open: one for its z, and one for its near miss.
    let choices = [
        (8, 16_383),
        (359_224, 4_032_558_817),
        (77_777, 1 << 40),
        (9_000, 1 << 41),
        (1 << 27, 1 << 70),
    ];
    for kernel in fast_kernels().filter(|kernel| kernel.is_vector()) {
        for length in 1..300 {
            let mut picks: Vec<_> = (0..length).map(|_| choices[rng.usize(..5)]).collect();
            let open = left_open(kernel, &picks);
            picks.retain(|pick| choices[..2].contains(pick));
            assert_eq!(open, picks);
        }
    }
}

/// Each of these near misses has a short line, and between them they have both signs.
#[test]
fn short_lines_of_either_sign_stay_open_at_their_own_index() {
    let mut rng = fastrand::Rng::with_seed(37);
    let misses = (known().into_iter().map(|row| row.1))
        .filter(|miss| miss.x >= 1 << 18 && miss.z >= 1 << 41);
    let (mut choices, mut signs) = (Vec::new(), BTreeSet::new());
    for miss in misses {
        choices.push((miss.x, miss.z));
        signs.insert(miss.k % 4);
    }
    assert_eq!(signs.len(), 2);
    let others = [(300_001, 1 << 44), (5_000_003, 1 << 50), (1 << 27, 1 << 70)];
    for kernel in fast_kernels().filter(|kernel| kernel.is_vector()) {
        for length in 1..300 {
            let pick = |_| match rng.usize(..4) {
                3 => choices[rng.usize(..choices.len())],
                other => others[other],
            };
            let mut picks: Vec<_> = (0..length).map(pick).collect();
            let open = left_open(kernel, &picks);
            picks.retain(|pick| choices.contains(pick));
            assert_eq!(open, picks);
        }
    }
}

/// A group takes over the logarithms of the one before, but only if it has the same x.
#[test]
fn short_lines_stay_open_in_any_order_of_runs() {
    let mut misses = known().into_iter().map(|row| (row.1.x, row.1.z));
    let miss = (misses.find(|&(x, z)| x >= 1 << 18 && z >= 1 << 41)).unwrap();
    for kernel in fast_kernels().filter(|kernel| kernel.is_vector()) {
        for order in 0..1usize << (CHUNK / WIDEST) {
            let pick = |place| [miss, (300_001, 1 << 44)][order >> (place / WIDEST) & 1];
            let mut picks = Vec::from_iter((0..CHUNK).map(pick));
            let open = left_open(kernel, &picks);
            picks.retain(|&pick| pick == miss);
            assert_eq!(open, picks);
        }
    }
}

/// No multiplier can exclude a line that has a solution, so a lane that one sign leaves open must
/// stay open whatever the other sign does.
#[test]
fn both_signs_must_be_excluded() {
    for kernel in fast_kernels().filter(|kernel| kernel.is_vector()) {
        let (mut vector, mut seen) = (VectorPath::new(kernel, Scope::FULL), [[false; 2]; 2]);
        for z in (0..400).map(|n| 9_000_000_001 + 9 * n) {
            let lines = vector
                .long_lines(Listed::from_iter([(3, z)]).all())
                .unwrap();
            let [plus, minus] =
                Sign::BOTH.map(|sign| vector.excludes_long(sign, lines[sign as usize]));
            assert_eq!(left_open(kernel, &[(3, z)]).is_empty(), plus && minus);
            seen[usize::from(plus)][usize::from(minus)] = true;
        }
        assert!(seen[0][1] && seen[1][0] && seen[1][1]);
    }
}

#[test]
fn what_a_fast_path_leaves_open_reaches_the_reference_path() {
    for kernel in Kernel::available() {
        let reached = fallbacks(kernel, [(10, 49), (2, 2049), (1000, 999_999_999)]);
        let expected = match kernel {
            Kernel::Reference => (0, 3),
            Kernel::Scalar => (3, 1),
            _ => (2, 1),
        };
        assert_eq!((reached.scalar, reached.reference), expected);
    }
}

/// A search for multipliers that has gone wrong proves nothing false, but makes a sweep crawl.
#[test]
fn the_fast_paths_decide_nearly_every_candidate() {
    for kernel in fast_kernels() {
        for root in [10u128.pow(9), 10u128.pow(15) - (1 << 40)] {
            for x in [2, 3, 9, 100, 4096, 20_000, 100_000, 700_000, 1 << 20] {
                let square = u128::from(x * x);
                let run = (0..500).map(|n| (x, (root / u128::from(x) + n) * square + 1));
                let Fallbacks { scalar, reference } = fallbacks(kernel, run);
                let most_open = match x {
                    100.. => 10,
                    _ if root == 10u128.pow(9) => 600 / x.pow(2) + 5,
                    _ => 500,
                };
                assert!(reference <= 5, "{kernel:?} at {x}, {root}: {reference}");
                assert!(
                    scalar <= most_open || !kernel.is_vector(),
                    "{kernel:?} at {x}, {root}: {scalar}"
                );
            }
        }
    }
}

#[test]
#[should_panic = "is no root of 1"]
fn a_z_beside_the_wrong_x_is_not_judged() {
    fallbacks(Kernel::best(), [(1001, 999_999_999)]);
}

/// x = 3 is no solution for b = 24, but T₃(3) = 99 is. To the reference path that looks just like a
/// second solution.
#[test]
fn the_reference_path_finds_a_planted_solution() {
    let mut report = Report::empty(Method::Gap, range(1, MAX_B));
    let outcome = reference::examine(24, 3, 5, Scope::FULL, &mut report);
    assert!(matches!(outcome, Outcome::Reduced { bound: 3.., .. }));
    assert_eq!(
        report.exceptions,
        [Exception {
            b: 24,
            x1: 3.into(),
            x2: 99.into()
        }]
    );

    // The numbers 2, √3 and 2 + √3 cannot be told from a solution at any precision.
    assert_eq!(
        reference::examine(1, 2, 7, Scope::FULL, &mut report),
        Outcome::Open
    );
    assert_eq!(report.undecided.len(), 1);
}

/// With x′ = T_k(x), any z = n·x′² + 1 solves the second equation for b = n²x′² + 2n.
#[test]
fn the_reference_path_finds_planted_solutions_up_to_the_last_b() {
    for (x, k) in [(2, 3), (2, 11), (7, 5), (100, 3), (900, 3)] {
        let larger = crate::exact::chebyshev(&x.into())
            .nth(k - 1)
            .unwrap()
            .to_u128()
            .unwrap();
        for root in [10u128.pow(10), 10u128.pow(12), 10u128.pow(15) - 1] {
            let n = root / larger;
            let (b, z) = (n * n * larger * larger + 2 * n, n * larger * larger + 1);
            let mut report = Report::empty(Method::Gap, range(1, MAX_B));
            reference::examine(b, x, z, Scope::FULL, &mut report);
            assert_eq!(
                report.exceptions,
                [Exception {
                    b,
                    x1: x.into(),
                    x2: larger.into()
                }]
            );
        }
    }
}

#[test]
fn only_candidates_get_a_reference_verdict() {
    let wide = (
        999_999_999_988_756_117_647_090_429_752,
        17,
        16_999_999_999_904_427,
    );
    for (b, x, z) in [(24, 10, 49), (32, 3, 17), wide] {
        assert_eq!(reference_verdict(b, x, z), Some(Verdict::Settled));
    }
    let root = 10u128.pow(15);
    for (b, x, z) in [
        (24, 10, 48),
        (24, 1, 5),
        (0, 2, 1),
        (2, 543_339_720, 768_398_401),
        (2, u64::MAX, u128::MAX),
        (root * root + root, 2, 2 * root + 1),
    ] {
        assert_eq!(reference_verdict(b, x, z), None);
    }
}
