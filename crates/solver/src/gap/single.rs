//! One b, or one candidate, on the reference path.

use rug::Integer;

use super::{
    reference::{self, Findings},
    scan,
    theorem::{Scope, X_END},
};
use crate::{
    method::Method,
    range::MAX_B,
    report::Verdict,
    solution::{Candidate, Solution},
    thread_state::with_default_rounding,
};

/// The working for one b, without its `unit`.
pub(crate) fn solve(b: u128) -> Solution {
    examine_each(b, scan::candidates(b))
}

fn examine_each(b: u128, candidates: impl Iterator<Item = (u32, u64, u128)>) -> Solution {
    let mut findings = Findings::default();
    let candidates = candidates.map(|(n, x, z)| Candidate {
        n,
        x: x.into(),
        z: z.into(),
        outcome: reference::examine(b, x, z, Scope::FULL, &mut findings),
    });
    Solution {
        candidates: candidates.collect(),
        exceptions: findings.exceptions,
        undecided: findings.undecided,
        ..Solution::empty(Method::Gap, b)
    }
}

/// Decides one candidate of the gap method on the reference path alone.
/// `None` if (b, x, z) is no candidate.
pub fn reference_verdict(b: u128, x: u64, z: u128) -> Option<Verdict> {
    let in_bounds = (2..=MAX_B).contains(&b) && (2..X_END).contains(&x);
    (in_bounds && Integer::from(z).square() == Integer::from(b) * (x * x) + 1u32).then(|| {
        let mut findings = Findings::default();
        with_default_rounding(|| reference::examine(b, x, z, Scope::FULL, &mut findings));
        Verdict::of_cases(&findings.exceptions, &findings.undecided)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_candidate_and_every_finding_reaches_the_solution() {
        let exponents = solve(24).candidates.into_iter().map(|one| one.n);
        assert!(exponents.eq(2..=9));

        // No true candidate has a finding, so these are planted as in `tests/judging.rs`.
        let verdict = |b, x, z| examine_each(b, [(1, x, z)].into_iter()).verdict();
        assert_eq!(verdict(24, 3, 5), Verdict::Exception);
        assert_eq!(verdict(1, 2, 7), Verdict::Undecided);
    }
}
