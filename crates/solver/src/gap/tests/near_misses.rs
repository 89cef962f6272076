//! Near misses, against a separate program's and against brute force.

use rug::{Float, Integer};

use super::{fast_kernels, range, settled};
use crate::{
    exact::in_one_field,
    gap::{CandidateSearch, Listed, judge::Judge, judge_listed, scan, theorem::Scope},
    question::cost::Route,
    wide::{Kernel, MAX_B, NearMiss, NearMisses, Options, Range},
};

/// Every near miss of three ranges, closest first, from a separate program.
pub(super) fn known() -> Vec<(Range, NearMiss)> {
    let rows = include_str!("near-misses.csv").lines().skip(1).map(|line| {
        let (integers, closeness) = line.rsplit_once(',').unwrap();
        let cells: Vec<u128> = integers
            .split(',')
            .map(|cell| cell.parse().unwrap())
            .collect();
        let [from, to, b, x, z, j, k] = cells[..] else {
            panic!("{line}")
        };
        let (x, j, k, closeness) = (x as u64, j as u64, k as u64, closeness.parse().unwrap());
        (
            range(from, to),
            NearMiss {
                b,
                x,
                z,
                j,
                k,
                closeness,
            },
        )
    });
    rows.collect()
}

fn assert_same(found: &NearMisses, expected: &NearMisses) {
    assert_eq!(
        (found.count, found.checksum),
        (expected.count, expected.checksum)
    );
    assert_eq!(found.closest.len(), expected.closest.len());
    for (found, expected) in found.closest.iter().zip(&expected.closest) {
        assert!(
            (found.closeness / expected.closeness - 1.0).abs() < 1e-6,
            "{found:?}"
        );
        assert_eq!(
            *found,
            NearMiss {
                closeness: found.closeness,
                ..*expected
            }
        );
    }
}

/// The reference kernel would take minutes for each range; see the next test.
#[test]
fn long_known_ranges_give_just_their_near_misses_on_every_fast_kernel() {
    let tallies = [
        (4_546_628, 1_451_956_800_458_326_492),
        (9_170_782, 2_940_306_662_764_003_632),
        (9_179_229, 3_668_678_042_800_183_000),
    ];
    for (rows, tally) in known().chunk_by(|one, other| one.0 == other.0).zip(tallies) {
        let expected = rows.iter().map(|row| row.1).collect();
        let mut reports = fast_kernels().zip(1..).map(|(kernel, threads)| {
            settled(
                rows[0].0,
                Route::Enumerate,
                Options::default().kernel(kernel).threads(threads),
            )
        });
        let first = reports.next().unwrap();
        assert_eq!((first.tally.candidates, first.tally.checksum), tally);
        assert_same(first.near_misses.as_ref().unwrap(), &expected);
        reports.for_each(|report| assert_eq!(report, first));
    }
}

#[test]
fn each_known_near_miss_is_found_by_scan_on_every_kernel() {
    for (_, miss) in known() {
        let around = range(miss.b - 500, miss.b + 500);
        let reports: Vec<_> = (Kernel::available())
            .map(|kernel| settled(around, Route::Scan, Options::default().kernel(kernel)))
            .collect();
        assert_same(
            reports[0].near_misses.as_ref().unwrap(),
            &[miss].into_iter().collect(),
        );
        assert!(reports.iter().all(|report| *report == reports[0]));
    }
}

#[test]
fn a_near_miss_is_found_in_every_lane_and_in_a_batch_that_is_cut_short() {
    for (_, miss) in known().into_iter().step_by(5) {
        let square = u128::from(miss.x * miss.x);
        for (kernel, before) in
            fast_kernels().flat_map(|kernel| (0..34).map(move |before| (kernel, before)))
        {
            let run = (0..=before).rev().map(|n| (miss.x, miss.z + n * square));
            let (report, _) = judge_listed(kernel, range(2, MAX_B), &run.collect());
            assert_same(&report.near_misses.unwrap(), &[miss].into_iter().collect());
        }
    }
}

/// The definition, word for word, with every t tried.
fn brute_force(b: u128, x: u64, z: u128, scope: Scope) -> Vec<NearMiss> {
    let real = |n: u128| Float::with_val(200, n);
    let (a, gamma, log_root): (Float, Float, Float) =
        (real(z).acosh(), real(x.into()).acosh(), real(b).sqrt().ln());
    let mut found = Vec::new();
    if z < 1024 || in_one_field(b, &x.into()) {
        return found;
    }
    for sign in [1, -1] {
        let d: Float = a.clone() - gamma.clone() * sign;
        let reach: Float = (a.clone() - &gamma) * &d * scope.reach_factor() / (x * x);
        for t in 1..=reach.to_f64() as u64 {
            let j_exact: Float = (gamma.clone() * (4 * x * x) * t + &log_root) / &d;
            let i = ((j_exact - 1u32) / 4u32).to_integer().unwrap();
            let j = i.clone() * 4u32 + 1u32;
            let k: Integer = j.clone() * sign + Integer::from(4 * x * x) * t;
            let form: Float = a.clone() * &j - gamma.clone() * &k - &log_root;
            let closeness = (form.abs() * &reach * &reach / &d / (4 * t)).to_f64();
            if closeness < scope.threshold() && i.gcd(&t.into()) == 1 {
                let (j, k) = (j.to_u64().unwrap(), k.to_u64().unwrap());
                found.push(NearMiss {
                    b,
                    x,
                    z,
                    j,
                    k,
                    closeness,
                });
            }
        }
    }
    found
}

#[test]
fn every_kernel_agrees_with_brute_force_at_a_wider_threshold_and_a_shorter_reach() {
    let (mut rng, mut total, mut excluded) = (fastrand::Rng::with_seed(35), 0, 0);
    let small: Vec<_> = (2..3000)
        .flat_map(|b| scan::candidates(b).map(move |(_, x, z)| (b, x, z)))
        .collect();
    for length in 1..28u32 {
        for root in [0, 1 << 29, 1 << 49] {
            // z = n·x² ± 1 is a candidate for every n.
            let random = |_| {
                let x = rng.u128(1 << length..2 << length);
                let n = rng.u128(root / 2..=root) / x + 1;
                let (b, z) = (n * n * x * x, n * x * x);
                if rng.bool() {
                    (b + 2 * n, x as u64, z + 1)
                } else {
                    (b - 2 * n, x as u64, z - 1)
                }
            };
            let mut candidates: Vec<_> = match root {
                0 => small
                    .iter()
                    .copied()
                    .filter(|candidate| candidate.1.ilog2() == length)
                    .take(60)
                    .collect(),
                _ => (0..60).map(random).collect(),
            };
            candidates.sort_unstable();
            candidates.dedup();
            // The reach comes to between 1 and a few hundred.
            let bits = if root == 0 { 45 } else { 49 } - 2 * length as i32;
            let scope = Scope::shortened(bits, [0.02, 0.1][rng.usize(..2)]);
            let misses = candidates
                .iter()
                .flat_map(|&(b, x, z)| brute_force(b, x, z, scope));
            let expected: NearMisses = misses.collect();
            let listed: Listed = candidates.iter().map(|&(_, x, z)| (x, z)).collect();
            for kernel in Kernel::available() {
                let mut judge = Judge::new(kernel, scope, range(2, MAX_B));
                judge.take(listed.all());
                let (report, fallbacks) = judge.finish();
                assert_eq!(
                    report.near_misses.as_ref(),
                    Some(&expected),
                    "{kernel:?}, {length}, {root}"
                );
                if kernel == Kernel::best() {
                    excluded += candidates.len() as u64 - fallbacks.reference;
                }
            }
            total += expected.count;
        }
    }
    // The fast paths must have had a say.
    assert!(total > 200 && excluded > 1500, "{total}, {excluded}");
}

#[test]
fn a_part_of_the_enumeration_holds_the_near_misses_up_to_its_x() {
    let (whole, _) = known()[5];
    let part = CandidateSearch::part_of_enumeration(whole, 22)
        .sweep(Options::default(), &Default::default());
    let found = part.unwrap().near_misses.unwrap();
    assert_eq!(
        found.closest.iter().map(|miss| miss.x).collect::<Vec<_>>(),
        [22]
    );
}
