//! The true tally of the gap method, by routes that share no code with the solver.
//!
//! The candidates with one x are the z ≡ √1 (mod x²) in an interval. The solver finds those roots
//! from coprime pairs u, v. Here x is factored and the roots are combined from its prime powers
//! ([`roots`]), then counted between the ends of the ranges ([`count`]). That is one pass over
//! every x, whatever the ranges. A few values of b are cheaper to try one by one ([`pell`]).

mod count;
mod cuts;
mod modulus;
pub(crate) mod pell;
mod roots;
#[cfg(test)]
mod tests;

use pellsweep_solver::{Cancelled, Control, Range, Tally};

use crate::job::Job;
use count::Counter;
use cuts::{Bin, Cuts};
use roots::{Inverses, SEGMENT, Sieve};

/// Candidates have x below this.
pub(crate) const X_LIMIT: u64 = 1 << 28;

/// Trying this many values of b costs about as much as the pass over every x.
const MOST_TRIED: u64 = 100_000_000;
const TRIED_AT_ONCE: u64 = 1 << 16;

/// Small x cost the most, so segments are taken in scattered order, to make progress even.
/// This is a prime above the number of segments, so each is still taken once.
const STRIDE: u64 = 26_513;

/// The tally of each range, in the order given. The ranges may overlap or leave holes.
///
/// Blocks, and runs its own threads; 0 means every core. `control` is read only for cancelling.
pub fn gap_tallies(
    ranges: &[Range],
    threads: usize,
    control: &Control,
) -> Result<Vec<Tally>, Cancelled> {
    watched_tallies(ranges, &Job::unwatched(threads, control))
}

pub(crate) fn watched_tallies(ranges: &[Range], job: &Job) -> Result<Vec<Tally>, Cancelled> {
    let width = ranges
        .iter()
        .fold(0, |sum: u64, range| sum.saturating_add(range.count()));
    if width <= MOST_TRIED {
        by_trying_each_b(ranges, job)
    } else {
        by_roots(ranges, X_LIMIT, job)
    }
}

fn by_trying_each_b(ranges: &[Range], job: &Job) -> Result<Vec<Tally>, Cancelled> {
    let mut pieces = Vec::new();
    for (position, range) in ranges.iter().enumerate() {
        for from in (range.from()..=range.to()).step_by(TRIED_AT_ONCE as usize) {
            pieces.push((position, from..=range.to().min(from + TRIED_AT_ONCE - 1)));
        }
    }
    let shares = job.share(pieces.len() as u64, |tasks| {
        let mut bins = vec![Bin::default(); ranges.len()];
        for task in tasks {
            let (position, values) = pieces[task as usize].clone();
            values
                .flat_map(pell::candidates)
                .for_each(|(_, z)| bins[position].count(z));
        }
        bins
    })?;
    Ok(add_up(shares).into_iter().map(Bin::tally).collect())
}

/// The tallies of the candidates with x below `x_limit`, which tests lower.
fn by_roots(ranges: &[Range], x_limit: u64, job: &Job) -> Result<Vec<Tally>, Cancelled> {
    let cuts = Cuts::new(ranges);
    let inverses = Inverses::new(x_limit);
    let segments = x_limit.div_ceil(SEGMENT);
    let shares = job.share(segments, |tasks| {
        let mut sieve = Sieve::new(&inverses);
        let mut counter = Counter::new(&cuts);
        for task in tasks.map(|task| task * STRIDE % segments) {
            let segment = (task * SEGMENT).max(2)..x_limit.min((task + 1) * SEGMENT);
            // With small x and wide ranges, even one segment is too long to wait for.
            sieve.for_each(segment, |roots| {
                if !job.control.is_cancelled() {
                    counter.add(roots);
                }
            });
        }
        counter.into_bins()
    })?;
    Ok(cuts.tallies(ranges, &add_up(shares)))
}

fn add_up(shares: Vec<Vec<Bin>>) -> Vec<Bin> {
    let add = |one: Vec<Bin>, other| {
        one.into_iter()
            .zip(other)
            .map(|(one, other)| one + other)
            .collect()
    };
    shares.into_iter().reduce(add).unwrap_or_default()
}
