//! Whole sweeps, against tallies from a separate program and against each other.

use super::{fast_kernels, range, settled};
use crate::{
    gap::{CandidateSearch, scan},
    question::cost::Route,
    self_test::both_routes_agree,
    wide::{self, Control, Kernel, MAX_B, MAX_NARROW_B, Method, Options, Range, SweepError, Tally},
};

fn tally(range: Range, route: Route, kernel: Kernel) -> (u64, u64) {
    let Tally {
        candidates,
        checksum,
    } = settled(range, route, Options::default().kernel(kernel)).tally;
    (candidates, checksum)
}

#[test]
fn small_known_tallies_agree_on_every_kernel() {
    for kernel in Kernel::available() {
        assert_eq!(
            tally(range(2, 10_000), Route::Scan, kernel),
            (8410, 7_895_108_714_863)
        );
    }
    for kernel in fast_kernels() {
        assert_eq!(
            tally(range(1, 1_000_000), Route::Scan, kernel),
            (118_206, 1_250_077_747_129_009)
        );
        assert_eq!(both_routes_agree(kernel), Ok(()));
    }
}

#[test]
fn long_known_tallies_agree() {
    for (from, to, expected) in [
        (
            2,
            1_000_000_000_000,
            (162_948_876, 6_110_530_059_913_049_128),
        ),
        (
            1_000_000_000_000,
            1_000_100_000_000,
            (8243, 161_728_425_433_902_057),
        ),
        (
            8_999_999_000_000_000_000,
            MAX_NARROW_B,
            (30_835, 6_810_151_431_986_356_545),
        ),
    ] {
        assert_eq!(
            tally(range(from, to), Route::Enumerate, Kernel::best()),
            expected
        );
    }
}

#[test]
fn long_scan_and_enumeration_agree_at_the_last_b() {
    for route in [Route::Scan, Route::Enumerate] {
        let found = tally(range(MAX_B - 9_999_999, MAX_B), route, Kernel::best());
        assert_eq!(found, (4, 8_024_536_277_641_494_524));
    }
}

/// Each range starts and ends on a b with a candidate, and is cut at or beside another.
#[test]
fn long_scan_and_enumeration_agree_wherever_a_range_is_cut() {
    let mut rng = fastrand::Rng::with_seed(19);
    for size in [1 << 12, 1 << 22, 1 << 31, 1 << 45] {
        let root = rng.u128(size / 2..size);
        let whole = range(root * root - 1_000_000, root * root + 1_000_000);
        let whole = if size < 1 << 40 {
            whole
        } else {
            rich_range(size)
        };
        let with_candidates: Vec<_> = (whole.from()..=whole.to())
            .filter(|&b| scan::candidates(b).next().is_some())
            .collect();
        let (from, to) = (
            with_candidates[0],
            with_candidates[with_candidates.len() - 1],
        );
        let cut = with_candidates[rng.usize(1..with_candidates.len() - 1)] - rng.u128(..2);
        for part in [range(from, cut), range(cut + 1, to)] {
            let [enumerated, scanned] = [Route::Enumerate, Route::Scan]
                .map(|route| settled(part, route, Options::default()));
            assert_eq!(enumerated, scanned);
        }
    }
}

/// A short range around the square of a root near this one. b = root² ± 2·root/x is a candidate
/// for each divisor x of the root, so a smooth root has dozens, with x as large as they come.
fn rich_range(near: u128) -> Range {
    const SMOOTH: u128 = 64 * 27 * 5 * 7 * 11 * 13 * 17;
    let root = near / SMOOTH * SMOOTH;
    let reach = (root / 20_000_000).max(1_000_000);
    range(root * root - reach, root * root + reach)
}

/// The sizes at which a b, a z or a step of the arithmetic outgrows a machine word.
#[test]
fn long_scan_and_enumeration_agree_across_each_threshold() {
    let ten = |power| 10u128.pow(power);
    for edge in [MAX_NARROW_B, 1 << 63, 1 << 64] {
        let across = range(edge - 3_000_000, edge + 3_000_000);
        let [enumerated, scanned] =
            [Route::Enumerate, Route::Scan].map(|route| settled(across, route, Options::default()));
        assert_eq!(enumerated, scanned);
    }
    for size in [3 * ten(20), 12 * ten(20), 5 * ten(21), 2 * ten(24)] {
        let around = rich_range(size.isqrt());
        let [enumerated, scanned] =
            [Route::Enumerate, Route::Scan].map(|route| settled(around, route, Options::default()));
        assert_eq!(enumerated, scanned);
        assert!(scanned.tally.candidates > 20, "{around}");
    }
}

#[test]
fn a_cancelled_sweep_gives_no_report() {
    let control = Control::default();
    std::thread::scope(|scope| {
        let sweep =
            scope.spawn(|| wide::sweep(Method::Gap, range(2, MAX_B), Options::default(), &control));
        while control.steps() < 100 {
            std::thread::yield_now();
        }
        control.cancel();
        assert_eq!(sweep.join().unwrap(), Err(SweepError::Cancelled));
    });
}

#[test]
fn the_callers_stack_may_be_small() {
    let small = std::thread::Builder::new().stack_size(32 << 10);
    let caller = small.spawn(|| {
        (
            tally(range(2, 10_000), Route::Scan, Kernel::best()).0,
            wide::self_test(),
        )
    });
    assert_eq!(caller.unwrap().join().unwrap(), (8410, Ok(())));
}

#[test]
fn a_sample_is_every_so_many_batches() {
    let search = CandidateSearch::new(range(2, 10_000), Route::Scan);
    let (all, thinned) = (
        search.list(Kernel::best(), 1),
        search.list(Kernel::best(), 10),
    );
    assert_eq!(thinned, [&all[..512], &all[5120..5632]].concat());
}
