//! An estimate of running time, in seconds of the nominal core of [`wide::cost`](crate::wide::cost).
//! No verdict rests on it.

use crate::{question::Range, threads::with_default_rounding};

/// Judging one candidate.
const CANDIDATE: f64 = 45e-9;
/// Scanning one b.
const SCAN: f64 = 20e-9;
/// Factoring and listing, for each unit of √b.
const LISTING: f64 = 5e-3;

/// The candidates up to this z come in the largest lumps, and are counted exactly.
const LAST_LUMPY_Z: u128 = 12;
/// The mean number of the others, for each b.
const SMOOTH_CANDIDATES: f64 = 1.04;

/// The work in the range. It adds up however the range is cut.
pub fn work(range: Range) -> f64 {
    let (before, to) = (range.from() - 1, range.to());
    let lumps: u128 = (1..=LAST_LUMPY_Z)
        .map(|z| candidates(z, to) - candidates(z, before))
        .sum();
    with_default_rounding(|| {
        let count = range.count() as f64;
        let rise = count / ((to as f64).sqrt() + (before as f64).sqrt());
        CANDIDATE * (lumps as f64 + SMOOTH_CANDIDATES * count) + SCAN * count + LISTING * rise
    })
}

/// How many candidates have this z and b ≤ `last`: any two roots of 1 modulo z² above 1 make one.
fn candidates(z: u128, last: u128) -> u128 {
    let (square, largest) = (z * z, (last * z * z + 1).isqrt());
    let residues = (1..=square.min(largest)).filter(|x| (x * x - 1).is_multiple_of(square));
    let roots: u128 = residues.map(|x| (largest - x) / square + 1).sum();
    (roots - 1) * roots.saturating_sub(2) / 2
}
