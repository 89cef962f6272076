//! Checks of the lines of the paper's method. Its tally has no closed form, so lines are run again.

use std::collections::BTreeSet;

use pellsweep_results::{Entry, describe_largest};
use pellsweep_solver::wide::{
    self as solver, Cancelled, Largest, Method, Solution, SweepError, Verdict, cost,
};

use crate::{
    Fault, Problem,
    claims::{Claims, just, wrong_tally},
    gap,
    job::Job,
    random::Random,
    tally::{X_LIMIT, pell},
};

/// The time for running lines again, in seconds of the solver's nominal core. It is an estimate
/// and no clock, so a seed picks the same lines on every machine.
const BUDGET_SECONDS: f64 = 60.0;
/// A line is run in pieces this long, so that progress shows.
const PIECE_SECONDS: f64 = 1.0;

/// A file gives log ε to four places.
const LOG_TOLERANCE: f64 = 1e-4;

/// Runs whole lines again, and returns those that there was no time for, in order of b.
pub(crate) fn check_lines<'a>(
    claims: &Claims<'a>,
    full: bool,
    random: &mut Random,
    job: &Job,
    problems: &mut Vec<Problem>,
) -> Result<Vec<&'a Entry>, Cancelled> {
    let work = |range| cost::work(Method::Paper, range);
    let (chosen, mut others) = choose(
        claims,
        if full { f64::INFINITY } else { BUDGET_SECONDS },
        random,
    );
    let whole: f64 = chosen.iter().map(|entry| work(entry.record.range)).sum();
    let mut done = 0.0;
    for entry in &chosen {
        let (mut tally, mut largest) = (solver::Tally::default(), None);
        let mut rest = Some(entry.record.range);
        while let Some(range) = rest {
            (job.on_progress)(done / whole);
            let piece = cost::carve(Method::Paper, range, PIECE_SECONDS);
            let report = solver::sweep(
                Method::Paper,
                piece,
                solver::Options::default().threads(job.threads),
                job.control,
            )
            .map_err(|error| match error {
                SweepError::Cancelled => Cancelled,
                SweepError::Range(_) => unreachable!("a record keeps to its method's limit"),
            })?;
            let exceptions = report
                .exceptions
                .iter()
                .map(|exception| (exception.b, Verdict::Exception));
            let unsettled = exceptions.chain(
                report
                    .undecided
                    .iter()
                    .map(|case| (case.b, Verdict::Undecided)),
            );
            problems.extend(unsettled.filter_map(|(b, verdict)| {
                claims.contradiction(b, verdict, "when its line is run again")
            }));
            tally += report.tally;
            largest = larger(largest, report.largest);
            done += work(piece);
            rest = solver::Range::new(piece.to() + 1, range.to()).ok();
        }
        problems.extend(wrong_tally(entry, tally).or_else(|| wrong_largest(entry, largest)));
    }
    others.sort_by_key(|entry| entry.record.range);
    Ok(others)
}

fn larger(one: Option<Largest>, other: Option<Largest>) -> Option<Largest> {
    one.into_iter().chain(other).reduce(Largest::max)
}

/// A problem unless the line has these largest bounds. Where `merge` took a shared end off a line,
/// they still cover that b.
fn wrong_largest(entry: &Entry, truth: Option<Largest>) -> Option<Problem> {
    let (range, claimed) = (entry.record.range, entry.record.largest);
    let is_claimed = |found: Option<Largest>| match (found, claimed) {
        (Some(found), Some(claimed)) => {
            (found.log_epsilon - claimed.log_epsilon).abs() <= LOG_TOLERANCE
                && (found.c_m, found.c_n1, found.c_n2) == (claimed.c_m, claimed.c_n1, claimed.c_n2)
        }
        (found, claimed) => found == claimed,
    };
    let of_shared_end = || {
        let (options, control) = Default::default();
        let report = solver::sweep(Method::Paper, just(range.from() - 1)?, options, &control);
        report.ok()?.largest
    };
    if is_claimed(truth) || is_claimed(larger(truth, of_shared_end())) {
        return None;
    }
    let [truth, claimed] = [truth, claimed].map(|it| it.map_or("none".into(), describe_largest));
    let message = format!("wrong largest bounds: b = {range} has {truth}; the line has {claimed}");
    Some(Fault::Rerun.in_line(entry, message))
}

/// Takes the lines in a random order, each one that the time left allows. The others come second.
fn choose<'a>(
    claims: &Claims<'a>,
    mut seconds_left: f64,
    random: &mut Random,
) -> (Vec<&'a Entry>, Vec<&'a Entry>) {
    let mut entries = claims.entries.clone();
    entries.sort_by_cached_key(|_| random.below(u64::MAX));
    entries.into_iter().partition(|entry| {
        let seconds = cost::work(Method::Paper, entry.record.range);
        let fits = seconds <= seconds_left;
        if fits {
            seconds_left -= seconds;
        }
        fits
    })
}

/// Returns how many different b were drawn.
pub(crate) fn check_sample(
    claims: &Claims,
    draws: usize,
    random: &mut Random,
    job: &Job,
    problems: &mut Vec<Problem>,
) -> Result<usize, Cancelled> {
    let mut draw = || claims.draw_range(random).map(|range| random.within(range));
    let sample = Vec::from_iter((0..draws).filter_map(|_| draw()).collect::<BTreeSet<_>>());
    problems.extend(job.find(&sample, |&b| rerun(claims, b))?);
    Ok(sample.len())
}

/// Settles b by the paper's method, and again by the gap method on candidates found here.
fn rerun(claims: &Claims, b: u128) -> Option<Problem> {
    let solution = solver::solve(Method::Paper, b).expect("b is from a range");
    if !lists_the_first_solutions(&solution) {
        let message = format!(
            "the solver's candidates for b = {b} are not the first solutions of z² − b·x² = 1"
        );
        return Some(Fault::Rerun.at(claims.covering(b).map(Entry::place), just(b), message));
    }
    claims
        .contradiction(b, solution.verdict(), "by the paper's method")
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
