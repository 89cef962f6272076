//! The true tally: how many (a, b, z) solve both equations with a < b and z < 2⁵⁷, and the sum of
//! their x.
//!
//! One pass over b finds each solution (y, z) of the second equation ([`pell`]). Its candidates are
//! the roots x of 1 modulo z² with 1 < x < y, which are counted and summed in closed form
//! ([`roots`]). So the time does not depend on how many candidates a b has.

mod pell;
mod roots;
#[cfg(test)]
mod tests;

use pellsweep_workload::{Cancelled, Range, Tally};

use super::MOST_B;
use crate::job::Job;
use pell::SINGLE_PRECISION_BELOW;
use roots::Roots;

/// Values of b in one task.
const TRIED_AT_ONCE: u64 = 1 << 16;

/// Measured on one core of a Zen 5: for each b in single and in double precision, and for each
/// unit of √b, along which the solutions are spread about evenly.
const SECONDS_IN_SINGLE: f64 = 15e-9;
const SECONDS_IN_DOUBLE: f64 = 31e-9;
const SECONDS_PER_ROOT: f64 = 3e-4;

/// The tally of each range of b, in the order given. The ranges may overlap or leave holes.
pub(crate) fn tallies(ranges: &[Range], job: &Job) -> Result<Vec<Tally>, Cancelled> {
    let (mut pieces, mut tasks) = (Vec::new(), 0u64);
    for (position, &range) in ranges.iter().enumerate() {
        if let Some((from, to)) = ends(range) {
            pieces.push((tasks, position, from, to));
            tasks = tasks.saturating_add((to - from) / TRIED_AT_ONCE + 1);
        }
    }
    let shares = job.share(tasks, |tasks| {
        let (mut roots, mut found) = (Roots::default(), vec![Tally::default(); ranges.len()]);
        for task in tasks {
            let piece = pieces.partition_point(|&(first_task, ..)| first_task <= task) - 1;
            let (first_task, position, from, to) = pieces[piece];
            let from = from + (task - first_task) * TRIED_AT_ONCE;
            pell::for_each_solution(from, to.min(from + TRIED_AT_ONCE - 1), |solution| {
                found[position] += roots.tally_below(solution.y, solution.factors_of_z);
            });
        }
        found
    })?;
    let mut totals = vec![Tally::default(); ranges.len()];
    for share in shares {
        (totals.iter_mut().zip(share)).for_each(|(total, part)| *total += part);
    }
    Ok(totals)
}

/// About how many seconds of one core it takes to recount these ranges.
pub fn seconds(ranges: &[Range]) -> f64 {
    let of_range = |(from, to): (u64, u64)| {
        let in_single = (to + 1).min(SINGLE_PRECISION_BELOW).saturating_sub(from);
        let count = to + 1 - from;
        let span_of_roots = count as f64 / ((from as f64).sqrt() + (to as f64).sqrt());
        in_single as f64 * SECONDS_IN_SINGLE
            + (count - in_single) as f64 * SECONDS_IN_DOUBLE
            + span_of_roots * SECONDS_PER_ROOT
    };
    ranges.iter().copied().filter_map(ends).map(of_range).sum()
}

/// The first and the last b of a range that can have candidates.
fn ends(range: Range) -> Option<(u64, u64)> {
    let range = range.clip(2, MOST_B.into())?;
    Some((range.from() as u64, range.to() as u64))
}
