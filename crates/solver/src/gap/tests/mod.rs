//! Tests that span the gap method's parts.

mod judging;
mod lemmas;
mod lines;
mod near_misses;
mod proved;
mod tallies;

use super::{
    CandidateSearch,
    probe::Path,
    theorem::{LEAST_Z, X_END},
};
use crate::{
    question::cost::Route,
    testing::{spread, wide_spread},
    wide::{Control, Kernel, Options, Range, Report, Verdict},
};

fn range(from: u128, to: u128) -> Range {
    Range::new(from, to).unwrap()
}

fn settled(range: Range, route: Route, options: Options) -> Report {
    let report = CandidateSearch::new(range, route)
        .sweep(options, &Control::default())
        .unwrap();
    assert_eq!(report.verdict(), Verdict::Settled);
    report
}

fn fast_kernels() -> impl Iterator<Item = Kernel> {
    Kernel::available().skip(1)
}

/// Each fast path, on each kernel that uses it.
fn fast_paths() -> impl Iterator<Item = (Kernel, Path)> {
    fast_kernels().flat_map(|kernel| Path::of(kernel).map(move |path| (kernel, path)))
}

/// Pairs (x, z) from all over the region that candidates fill, its corners first. The fast paths
/// do not need b to be an integer.
fn pairs(seed: u64, count: usize) -> Vec<(u64, u128)> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let ends = |x: u64| {
        let x = u128::from(x);
        (
            ((2 * x * x + 1).isqrt() + 1).max(LEAST_Z),
            10u128.pow(15) * x,
        )
    };
    let corners = [
        2,
        3,
        4,
        1023,
        1024,
        4096,
        4097,
        8191,
        8192,
        16_383,
        16_384,
        262_143,
        262_144,
        (1 << 22) - 1,
        1 << 22,
        94_906_267,
        X_END - 1,
    ]
    .into_iter()
    .flat_map(|x| {
        let (least, most) = ends(x);
        let inner = [
            least.max(1 << 14),
            (1 << 41) - 1,
            1 << 41,
            most.min(1 << 64),
        ];
        [least, most].into_iter().chain(inner).map(move |z| (x, z))
    });
    let random = std::iter::repeat_with(|| {
        let x = spread(&mut rng, 2, X_END - 1);
        (x, wide_spread(&mut rng, ends(x).0, ends(x).1))
    });
    corners.chain(random).take(count).collect()
}
