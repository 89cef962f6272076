//! A sample of the values that the paper's method settled, each decided again by both methods.

use std::collections::BTreeSet;

use pellsweep_results::Entry;
use pellsweep_solver::wide::{Cancelled, Method, Solution, solve};

use crate::{
    Fault, Problem,
    claims::{Claims, just},
    gap,
    job::Job,
    random::Random,
    tally::{X_LIMIT, pell},
};

/// Returns how many different b were drawn.
pub(crate) fn check_sample(
    claims: &Claims,
    draws: usize,
    random: &mut Random,
    job: &Job,
    problems: &mut Vec<Problem>,
) -> Result<usize, Cancelled> {
    let mut draw = || {
        claims
            .draw_range(random)
            .map(|range| random.within(range) as u128)
    };
    let sample = Vec::from_iter((0..draws).filter_map(|_| draw()).collect::<BTreeSet<_>>());
    problems.extend(job.find(&sample, |&b| rerun(claims, b))?);
    Ok(sample.len())
}

/// Settles b by the paper's method, and again by the gap method on candidates found here.
fn rerun(claims: &Claims, b: u128) -> Option<Problem> {
    let (solution, at) = (
        solve(Method::Paper, b).expect("b is from a range"),
        b as i128,
    );
    if !lists_the_first_solutions(&solution) {
        let message = format!(
            "the solver's candidates for b = {b} are not the first solutions of z² − b·x² = 1"
        );
        return Some(Fault::Rerun.at(claims.covering(at).map(Entry::place), just(at), message));
    }
    claims
        .contradiction(at, solution.verdict(), "by the paper's method")
        .or_else(|| pell::candidates(b).find_map(|(x, z)| gap::rerun(claims, (b, x, z))))
}

fn lists_the_first_solutions(solution: &Solution) -> bool {
    let mut first_solutions = pell::candidates(solution.b);
    solution
        .candidates
        .iter()
        .all(|candidate| match first_solutions.next() {
            Some((x, z)) => candidate.x == x && candidate.z == z,
            None => {
                candidate.x >= X_LIMIT
                    && candidate.x.clone().square() * solution.b + 1u32
                        == candidate.z.clone().square()
            }
        })
}
