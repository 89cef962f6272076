//! A sample of the gap method's candidates, each decided again on the reference path.

use std::collections::BTreeSet;

use pellsweep_solver::wide::reference_verdict;
use pellsweep_workload::{Cancelled, Range, Verdict};
use rug::Integer;

use crate::{
    Problem,
    claims::Claims,
    job::Job,
    random::Random,
    tally::{X_LIMIT, pell},
};

/// How often one draw tries each of its two ways before it gives up.
const ATTEMPTS: usize = 40;

/// (b, x, z).
type Candidate = (u128, u64, u128);

/// Returns how many different candidates were drawn.
pub(crate) fn check_sample(
    claims: &Claims,
    draws: usize,
    random: &mut Random,
    job: &Job,
    problems: &mut Vec<Problem>,
) -> Result<usize, Cancelled> {
    let sample: BTreeSet<_> = (0..draws).filter_map(|_| draw(claims, random)).collect();
    let sample = Vec::from_iter(sample);
    problems.extend(job.find(&sample, |&candidate| rerun(claims, candidate))?);
    Ok(sample.len())
}

/// Decides one candidate on the reference path, and holds the file to the outcome.
pub(crate) fn rerun(claims: &Claims, (b, x, z): Candidate) -> Option<Problem> {
    let verdict = reference_verdict(b, x, z).unwrap_or(Verdict::Undecided);
    claims.contradiction(
        b as i128,
        verdict,
        &format!("on the reference path at x = {x}"),
    )
}

/// Few large b have a candidate, so x is drawn first. In a narrow range that fails, and b is drawn.
fn draw(claims: &Claims, random: &mut Random) -> Option<Candidate> {
    let range = claims.draw_range(random)?;
    let is_covered = |&(b, ..): &Candidate| claims.covering(b as i128).is_some();
    let by_x = (0..ATTEMPTS)
        .filter_map(|_| draw_by_x(range, random))
        .find(is_covered);
    by_x.or_else(|| (0..ATTEMPTS).find_map(|_| draw_by_b(range, random)))
}

/// A candidate with x = u·v or 2·u·v, at most one period of its root away from a b in the range.
/// Each size of u and of v holds about as many candidates as any other.
fn draw_by_x(range: Range, random: &mut Random) -> Option<Candidate> {
    let [u, v] = [(); 2].map(|()| random.of_any_size(X_LIMIT.ilog2()));
    let factor = if u * v % 2 == 1 {
        1 + random.below(2)
    } else {
        2
    };
    let x = Some(factor * u * v).filter(|x| (2..X_LIMIT).contains(x))?;
    // w is a multiple of u², and w + 1 of v².
    let inverse = Integer::from(u * u)
        .invert(&Integer::from(v * v))
        .ok()?
        .to_u64()?;
    let w = u * u * (v * v - inverse);
    let modulus = x * x / factor;
    let near = (Integer::from(random.within(range)) * (x * x)).sqrt();
    let z = near / modulus * modulus + (2 * w + 1) % modulus;
    let b = (z.clone().square() - 1u32) / (x * x);
    Some((b.to_u128()?, x, z.to_u128()?))
}

fn draw_by_b(range: Range, random: &mut Random) -> Option<Candidate> {
    let b = random.within(range) as u128;
    let candidates = Vec::from_iter(pell::candidates(b));
    let &(x, z) = candidates.get(random.below(candidates.len() as u64) as usize)?;
    Some((b, x, z))
}

#[cfg(test)]
mod tests {
    use pellsweep_results::Entry;
    use pellsweep_solver::wide::{MAX_B, MAX_NARROW_B};
    use pellsweep_workload::{RangeResult, Workload};

    use super::*;

    #[test]
    fn draws_are_true_candidates_from_all_over_the_range() {
        for (from, to, least_largest_x) in [
            (24, 24, 1 << 24),
            (2, 10u128.pow(15), 1 << 27),
            (MAX_NARROW_B - 10u128.pow(12), MAX_NARROW_B, 1000),
            (10u128.pow(24), MAX_B, 1 << 27),
        ] {
            let range = Range::new(from as i128, to as i128).unwrap();
            let record = RangeResult::empty(Workload::GAP, range).into();
            let entries = [Entry {
                file: None,
                line: 1,
                record,
            }];
            let claims = Claims::of(&Workload::GAP, &entries);
            let random = &mut Random::new(3);
            let sample = Vec::from_iter((0..1000).filter_map(|_| draw(&claims, random)));
            assert!(
                sample.len() > 500,
                "{} draws from {from} to {to}",
                sample.len()
            );
            for &(b, x, z) in &sample {
                assert!(
                    (from..=to).contains(&b) && pell::candidates(b).any(|found| found == (x, z))
                );
            }
            assert!(sample.iter().any(|&(_, x, _)| x <= 10));
            assert!(sample.iter().any(|&(_, x, _)| x >= least_largest_x));
        }
    }
}
