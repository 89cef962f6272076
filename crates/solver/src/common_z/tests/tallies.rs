//! The listing, and how a sweep is shared out, watched and stopped.

use std::thread;

use rug::Integer;

use super::swept;
use crate::{
    answer::{Tally, Verdict},
    common_z::{
        MAX_B, Outcome, Power, cost,
        listing::{Roots, Row, rows, rows_of},
        range, solve, sweep,
    },
    lanes::Kernel,
    question::{Options, Range, RangeError},
    testing::{spread, wide_spread},
    threads::Control,
    unit::{least_solution, powers},
    wide::SweepError,
};

/// From, to, candidates and checksum, from a separate program.
const KNOWN: [(u128, u128, u64, u64); 10] = [
    (2, 200, 407, 19_516),
    (2, 1000, 2680, 625_969),
    (2, 10_000, 31_709, 51_661_229),
    (2, 100_000, 340_696, 11_287_780_891),
    (2, 1_000_000, 3_502_271, 468_126_658_362),
    (2, 10_000_000, 35_446_216, 40_501_731_177_557),
    (2, 100_000_000, 356_096_378, 2_133_335_703_914_566),
    (99_900_001, 100_000_000, 409_669, 2_309_370_381_669),
    (
        999_999_900_001,
        10u128.pow(12),
        2_003_148,
        1_489_960_674_274_698,
    ),
    (
        MAX_B - 99_999,
        MAX_B,
        102_093_748,
        2_035_050_103_949_999_999,
    ),
];

/// Whether a kernel takes under a second or so for this many candidates.
fn is_quick(kernel: Kernel, candidates: u64) -> bool {
    candidates
        < match kernel {
            Kernel::Reference => 40_000,
            Kernel::Scalar => 500_000,
            _ => 4_000_000,
        }
}

/// Each kernel must give the known tally, and the very report that the fastest gives.
fn check_known(is_wanted: impl Fn(Kernel, u64) -> bool) {
    for (from, to, candidates, checksum) in KNOWN {
        let mut first = None;
        for kernel in Kernel::available().filter(|&kernel| is_wanted(kernel, candidates)) {
            let report = swept(from, to, Options::default().kernel(kernel));
            assert_eq!(
                report.tally,
                Tally {
                    candidates,
                    checksum
                },
                "{kernel:?}"
            );
            assert_eq!(report.verdict(), Verdict::Settled);
            assert_eq!(report, *first.get_or_insert_with(|| report.clone()));
        }
    }
}

#[test]
fn known_tallies_agree_on_each_kernel() {
    check_known(is_quick);
}

/// The reference kernel would take an hour for the three longest.
#[test]
#[ignore = "takes minutes"]
fn wide_ranges_have_their_known_tallies_on_each_kernel() {
    check_known(|kernel, candidates| kernel != Kernel::Reference || candidates < 4_000_000);
}

/// Values of b that have a row, many of them with a z near the limit.
fn planted_b(rng: &mut fastrand::Rng) -> u128 {
    // y = n·z² ± 1 solves the equation for every n. Its powers have the larger z.
    let z = u128::from(spread(rng, 1, 1 << 20));
    let n = wide_spread(rng, 1, 99_999_999 / z);
    (n * n * z * z + 2 * n - [0, 4 * n][usize::from(rng.bool() && n * z * z > 3)]).max(2)
}

#[test]
fn the_rows_are_those_of_the_whole_continued_fraction() {
    let mut rng = fastrand::Rng::with_seed(4);
    for b in (2..5000).chain((0..3000).map(|_| planted_b(&mut rng))) {
        let least = (b.isqrt().pow(2) != b).then(|| least_solution(b as u64, 60));
        let expected = (least.flatten().into_iter().flat_map(powers))
            .take_while(|(_, z)| *z < 1u64 << 57)
            .map(|(y, z)| (y.to_u128().unwrap(), z.to_u64().unwrap()));
        assert!(rows_of(b).map(|row| (row.y, row.z)).eq(expected), "{b}");
    }
}

#[test]
fn no_filter_loses_a_row() {
    let mut rng = fastrand::Rng::with_seed(5);
    let around = (0..300).map(|_| planted_b(&mut rng)).map(|b| (b, b + 70));
    let stretches = [(1, 100_000), (9_999_800_001, 10u128.pow(10))];
    for (from, to) in around.chain(stretches).chain([(MAX_B - 9999, MAX_B)]) {
        let expected: Vec<_> = (from..=to).flat_map(rows_of).collect();
        for kernel in Kernel::available().filter(|kernel| kernel.is_vector()) {
            let found = rows(kernel, Range::new(from, to).unwrap());
            assert!(found.eq(expected.iter().copied()), "{kernel:?}, {from}");
        }
    }
}

#[test]
fn the_roots_are_those_of_a_search() {
    for (z, kernel) in (1..200u64).zip(Kernel::available().collect::<Vec<_>>().iter().cycle()) {
        let square = u128::from(z * z);
        let all = (2..3 * square + 2).filter(|x| (x * x - 1).is_multiple_of(square));
        let all: Vec<_> = all.collect();
        for (count, &y) in all.iter().enumerate() {
            let roots = Roots::up_to(*kernel, Row { b: 0, y, z });
            assert_eq!(roots.count_below(y), count as u64);
            let first = count / 2;
            let found = roots.from(first as u64).take(count - first);
            assert!(found.eq(all[first..count].iter().copied()), "{z}, {y}");
        }
    }
}

/// With y − 1 = m·u² and y + 1 = n·v², the four roots are ±1 and ±y, if u and v are prime.
#[test]
fn the_largest_factors_are_found() {
    let prime = |from: u64| Integer::from(from).next_prime().to_u64().unwrap();
    let (p, q) = (prime((1 << 21) - 999), prime((1 << 21) - 500));
    for kernel in Kernel::available() {
        for z in [p * q, q * q, prime(1 << 41), 4 * p * 1021 * 1021] {
            let y = u128::from(z).pow(2) - 1;
            let row = Row { b: 0, y, z };
            let roots = Roots::up_to(kernel, row);
            let all: Vec<_> = roots.from(0).take(roots.count_below(y) as usize).collect();
            let expected = match z {
                _ if z == p * q => 2,
                _ if z % 4 == 0 => 14,
                _ => 0,
            };
            assert_eq!(all.len(), expected, "{z}");
            let is_root = |&x: &u128| (Integer::from(x).square() - 1u32) % (y + 1) == 0;
            assert!(all.iter().all(is_root) && all.is_sorted_by(|x, next| x < next));
        }
    }
}

#[test]
fn the_report_does_not_depend_on_threads_or_cuts() {
    let (from, to) = (1, 1_000_000);
    let whole = swept(from, to, Options::default().threads(1));
    assert!(whole.near_misses.count > 0 && whole.findings.len() > 1);
    let mut joined = crate::common_z::Report::empty(whole.range);
    for (from, to) in [(784, 500_000), (from, 782), (500_001, to), (783, 783)] {
        joined.absorb(vec![swept(from, to, Options::default().threads(3))]);
    }
    assert_eq!(joined, whole);
}

#[test]
fn progress_comes_in_many_steps_and_ends_at_1() {
    for (from, to) in [(10u128.pow(12) - 1, 10u128.pow(12)), (2, 100_000), (4, 4)] {
        let control = Control::default();
        let report = sweep(range(from, to).unwrap(), Options::default(), &control).unwrap();
        assert!(control.steps() > report.tally.candidates / 10_000);
        assert!(control.progress() > 0.999, "{from}");
    }
}

#[test]
fn a_sweep_can_be_cancelled_inside_one_b() {
    let (control, b) = (Control::default(), MAX_B - 1);
    let outcome = thread::scope(|scope| {
        let options = Options::default().kernel(Kernel::Scalar).threads(2);
        let control = &control;
        let running = scope.spawn(move || sweep(range(b, b).unwrap(), options, control));
        while control.steps() < 5 && !running.is_finished() {
            thread::yield_now();
        }
        control.cancel();
        running.join().unwrap()
    });
    assert_eq!(outcome, Err(SweepError::Cancelled));
    assert!(control.progress() < 0.9);
}

#[test]
fn b_ends_at_its_limit() {
    let past = RangeError::PastCommonZLimit(MAX_B + 1);
    assert!(range(1, MAX_B).is_ok() && past.to_string().contains("10^16"));
    assert_eq!(range(1, MAX_B + 1), Err(past.clone()));
    assert_eq!(range(0, 5), Err(RangeError::Zero("b")));
    let (options, control) = (Options::default(), Control::default());
    let long = Range::new(MAX_B, MAX_B + 1).unwrap();
    assert_eq!(sweep(long, options, &control), Err(past.clone().into()));
    assert_eq!(solve(MAX_B + 1, options, &control), Err(past.into()));
}

#[test]
fn work_adds_up_and_knows_the_lumps() {
    let work = |from, to| cost::work(range(from, to).unwrap());
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..100 {
        let to = wide_spread(&mut rng, 2, MAX_B);
        let from = rng.u128(1..to);
        let cut = rng.u128(from..to);
        assert!(((work(from, cut) + work(cut + 1, to)) / work(from, to) - 1.0).abs() < 1e-9);
    }
    assert!(work(MAX_B - 1, MAX_B - 1) > 1e6 * work(MAX_B, MAX_B));
}

#[test]
fn the_working_shows_each_power_and_its_first_candidates() {
    let working = |b| solve(b, Options::default(), &Control::default()).unwrap();
    let found = working(783);
    assert_eq!(found.report, swept(783, 783, Options::default()));
    let counts = found.powers.iter().map(|power| power.count);
    assert_eq!(counts.sum::<u64>(), found.report.tally.candidates);
    let second = &found.powers[1];
    assert_eq!((second.y, second.z), (1567, 56));
    assert_eq!((second.candidates[0].a, second.candidates[0].x), (3, 97));
    assert!(matches!(
        found.powers[0].candidates[0].outcome,
        Outcome::Reduced { bound: 4.., .. }
    ));

    // 3·48 is a square.
    assert_eq!(
        working(48).powers[0].candidates[0].outcome,
        Outcome::OneField
    );
    let long = &working(999_999).powers[0];
    assert_eq!((long.count, long.candidates.len()), (998, Power::SHOWN));
    assert!(working(49).powers.is_empty());
}
