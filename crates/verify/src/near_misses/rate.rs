//! How many near misses a range should have. This is a heuristic, and no verdict rests on it.

use pellsweep_workload::{NearMiss, Range, Tally};

/// log₁₀ b, and the mean of 2·Φ(⌊L⌋)/L² over a candidate's two signs together, where Φ sums Euler's
/// totient. It would be 12/π² if every reach L were long. Up to 10¹⁰ the means are over true
/// candidates, and beyond that over their limiting density in x.
const RATES: [(f64, f64); 12] = [
    (1.5, 0.759),
    (3.4, 0.965),
    (4.35, 1.046),
    (6.0, 1.096),
    (8.4, 1.121),
    (9.64, 1.134),
    (15.0, 1.159),
    (18.0, 1.177),
    (21.0, 1.191),
    (24.0, 1.204),
    (27.0, 1.216),
    (30.0, 1.227),
];

/// The expected number of near misses among the candidates of a range of the gap method.
pub(super) fn expected(range: Range, tally: Tally) -> f64 {
    // Candidates are spread evenly in √b.
    let middle = (range.from() as f64)
        .sqrt()
        .midpoint((range.to() as f64).sqrt());
    let size = (2.0 * middle.log10()).max(RATES[0].0);
    let above = RATES.partition_point(|row| row.0 < size);
    let above = above.clamp(1, RATES.len() - 1);
    let ((low, low_rate), (high, high_rate)) = (RATES[above - 1], RATES[above]);
    let rate = low_rate + (high_rate - low_rate) * (size - low) / (high - low);
    tally.candidates as f64 * rate * NearMiss::THRESHOLD
}
