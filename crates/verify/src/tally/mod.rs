//! The true tally of the gap method, by routes that share no code with the solver.
//!
//! The candidates with one x are the z ≡ √1 (mod x²) in an interval. The solver finds those roots
//! from coprime pairs u, v. Here x is factored and the roots are combined from its prime powers
//! ([`roots`]), then counted between the ends of the ranges ([`closed_form`], [`one_by_one`]). That
//! is one pass over every x, whatever the ranges. A few values of b are cheaper to try ([`pell`]).

mod closed_form;
mod cuts;
mod modulus;
mod one_by_one;
pub(crate) mod pell;
mod roots;
#[cfg(test)]
mod tests;

use pellsweep_solver::wide::{Cancelled, Control, Range, Tally, with_default_rounding};

use crate::job::Job;
use closed_form::{ClosedForm, LANES};
use cuts::{Bin, Cuts};
use one_by_one::{Cells, OneByOne, WIDEST_SPAN};
use roots::{Inverses, SEGMENT, Sieve};

/// Candidates have x below this.
pub(crate) const X_LIMIT: u64 = 1 << 28;

/// Trying this many values of b costs about as much as the pass over every x.
const MOST_TRIED: u128 = 100_000_000;
const TRIED_AT_ONCE: u128 = 1 << 16;

/// Small x cost the most, so segments are taken in scattered order, to make progress even.
/// This is a prime above the number of segments, so each is still taken once.
const STRIDE: u64 = 26_513;

/// One x at one cut costs about as much in closed form as this many periods of its roots one by one.
/// It chooses between two exact routes.
const PERIODS_PER_CUT: f64 = 0.06;

/// The tally of each range, in the order given. The ranges may overlap or leave holes.
///
/// Blocks, and runs its own threads; 0 means every core. `control` is read only for cancelling.
/// The time grows with the number of ranges; [`recount`](crate::recount) bounds it.
pub fn gap_tallies(
    ranges: &[Range],
    threads: usize,
    control: &Control,
) -> Result<Vec<Tally>, Cancelled> {
    watched_tallies(ranges, &Job::unwatched(threads, control))
}

pub(crate) fn watched_tallies(ranges: &[Range], job: &Job) -> Result<Vec<Tally>, Cancelled> {
    if are_few_values(ranges) {
        by_trying_each_b(ranges, job)
    } else {
        with_default_rounding(|| by_roots(ranges, X_LIMIT, job))
    }
}

/// Whether the tallies come without the pass over every x.
pub(crate) fn are_few_values(ranges: &[Range]) -> bool {
    let counts = ranges.iter().map(|range| range.count());
    counts.fold(0, u128::saturating_add) <= MOST_TRIED
}

/// What these ranges add to the time of a pass. The unit is one cut in closed form for every x.
pub(crate) fn cost_in_cuts(ranges: &[Range]) -> f64 {
    if are_few_values(ranges) {
        return 0.0;
    }
    let ends = cuts::ends(ranges);
    let (cuts, span) = (ends.len(), ends[ends.len() - 1].isqrt() - ends[0].isqrt());
    // Up to here the closed form is used. Beyond, the work for one x falls as 1/x.
    let share = longest_closed_period(cuts, span as u64).min(X_LIMIT) as f64 / X_LIMIT as f64;
    cuts as f64 * share * (1.0 - share.ln())
}

/// The closed form is the cheaper route while the roots repeat this often in √b, or more.
fn longest_closed_period(cuts: usize, span: u64) -> u64 {
    if span >= WIDEST_SPAN {
        return X_LIMIT;
    }
    let periods = PERIODS_PER_CUT * cuts.next_multiple_of(LANES) as f64;
    ((span as f64 / periods) as u64).max(1)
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
                .for_each(|(_, z)| bins[position].count(z as u64));
        }
        bins
    })?;
    Ok(add_up(shares).into_iter().map(Bin::tally).collect())
}

/// The tallies of the candidates with x below `x_limit`, which tests lower.
fn by_roots(ranges: &[Range], x_limit: u64, job: &Job) -> Result<Vec<Tally>, Cancelled> {
    let cuts = Cuts::new(ranges);
    let (count, cells) = (cuts.cuts.len(), Cells::new(&cuts.cuts));
    let span = cuts.cuts[count - 1].whole - cuts.cuts[0].whole;
    let longest_closed = longest_closed_period(count, span);
    let inverses = Inverses::new(x_limit);
    let segments = x_limit.div_ceil(SEGMENT);
    let shares = job.share(segments, |tasks| {
        let mut sieve = Sieve::new(&inverses);
        let mut closed_form = ClosedForm::new(&cuts.cuts);
        let mut one_by_one = cells.as_ref().map(OneByOne::new);
        for task in tasks.map(|task| task * STRIDE % segments) {
            let segment = (task * SEGMENT).max(2)..x_limit.min((task + 1) * SEGMENT);
            sieve.for_each(segment, |roots| match &mut one_by_one {
                // With many cuts, even one segment is too long to wait for.
                _ if job.control.is_cancelled() => {}
                Some(one_by_one) if roots.period() > longest_closed => one_by_one.add(roots),
                _ => closed_form.add(roots),
            });
        }
        let mut totals = vec![Vec::from_iter(closed_form.totals().take(count))];
        totals.extend(one_by_one.map(|counted| counted.totals().collect()));
        add_up(totals)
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
