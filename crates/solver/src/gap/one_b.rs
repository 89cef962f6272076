//! One b, or one candidate, on the reference path.

use rug::Integer;

use super::{
    reference, scan,
    theorem::{Scope, X_END},
};
use crate::{
    answer::{Candidate, Report, Solution, Verdict},
    question::{MAX_B, Method, Range},
    threads::with_default_rounding,
};

/// The working for one b, without its `unit`.
pub(crate) fn solve(b: u128) -> Solution {
    examine_each(b, scan::candidates(b))
}

fn examine_each(b: u128, candidates: impl IntoIterator<Item = (u32, u64, u128)>) -> Solution {
    let range = Range::new(b, b).expect("the callers have checked b");
    let mut report = Report::empty(Method::Gap, range);
    let candidates = candidates.into_iter().map(|(n, x, z)| Candidate {
        n,
        x: x.into(),
        z: z.into(),
        outcome: reference::examine(b, x, z, Scope::FULL, &mut report),
    });
    Solution {
        candidates: candidates.collect(),
        exceptions: report.exceptions,
        undecided: report.undecided,
        ..Solution::empty(Method::Gap, b)
    }
}

/// Decides one candidate of the gap method on the reference path alone.
/// `None` if (b, x, z) is no candidate.
pub fn reference_verdict(b: u128, x: u64, z: u128) -> Option<Verdict> {
    let in_bounds = (2..=MAX_B).contains(&b) && (2..X_END).contains(&x);
    (in_bounds && Integer::from(z).square() == Integer::from(b) * (x * x) + 1u32)
        .then(|| with_default_rounding(|| examine_each(b, [(1, x, z)])).verdict())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_candidate_and_every_finding_reaches_the_solution() {
        let exponents = solve(24).candidates.into_iter().map(|one| one.n);
        assert!(exponents.eq(2..=9));

        // No true candidate has a finding, so these are planted as in `tests/judging.rs`.
        let verdict = |b, x, z| examine_each(b, [(1, x, z)]).verdict();
        assert_eq!(verdict(24, 3, 5), Verdict::Exception);
        assert_eq!(verdict(1, 2, 7), Verdict::Undecided);
    }
}
