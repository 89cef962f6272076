//! How far each method has come.

use pellsweep_solver::wide::Method;
use pellsweep_store::Interval;

/// Hilgart and Ziegler's theorem covers b up to this, for a > b.
pub(super) const PUBLISHED: u128 = 10_000;

pub(super) const METHODS: [Method; 2] = [Method::Gap, Method::Paper];

pub(super) fn title(method: Method) -> &'static str {
    match method {
        Method::Gap => "Gap method",
        Method::Paper => "Paper’s method",
    }
}

/// The greatest B such that one of these intervals of the method has every b from 2 to B.
pub(super) fn frontier(intervals: &[Interval], method: Method) -> Option<u128> {
    let from_two = |part: &&Interval| part.method == method.name() && part.holds(2);
    intervals.iter().find(from_two).map(|part| part.to)
}
