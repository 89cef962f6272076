//! Runs lines again, for a workload whose tally nothing else counts.

use std::time::Instant;

use pellsweep_results::{Entry, describe_largest};
use pellsweep_workload::{Cancelled, Largest, Options, Pace, RangeResult, Verdict};

use crate::{
    Fault, Problem,
    claims::{Claims, just, wrong_tally},
    job::Job,
    random::Random,
};

/// The time for running lines again. Where the cost has a model, these are seconds of the solver's
/// nominal core and no clock's, so a seed picks the same lines on every machine.
const BUDGET_SECONDS: f64 = 60.0;
/// A line is run in pieces this long, so that progress shows.
const PIECE_SECONDS: f64 = 1.0;
/// A quicker piece says too little of how long the rest of its line will take.
const TELLING_SECONDS: f64 = 0.1;

/// A file gives log ε to four places.
const LOG_TOLERANCE: f64 = 1e-4;

const HOW: &str = "when its line is run again";

/// Takes the lines in a random order, and runs each one that the time left allows. Returns the
/// others, in order of range.
pub(crate) fn check_lines<'a>(
    claims: &Claims<'a>,
    full: bool,
    random: &mut Random,
    job: &Job,
    problems: &mut Vec<Problem>,
) -> Result<Vec<&'a Entry>, Cancelled> {
    let workload = claims.workload;
    let budget = if full { f64::INFINITY } else { BUDGET_SECONDS };
    let (mut chosen, mut foreseen) = (claims.entries.clone(), 0.0);
    chosen.sort_by_cached_key(|_| random.below(u64::MAX));
    let mut others = Vec::from_iter(chosen.extract_if(.., |entry| {
        let seconds = (workload.seconds(entry.range())).unwrap_or(0.0);
        let fits = foreseen + seconds <= budget;
        foreseen += if fits { seconds } else { 0.0 };
        !fits
    }));
    let whole: f64 = chosen.iter().map(|it| workload.work(it.range())).sum();
    let (began, mut done) = (Instant::now(), 0.0);
    'lines: for entry in chosen {
        let mut truth = RangeResult::empty(workload.clone(), entry.range());
        let (mut rest, mut pace) = (Some(entry.range()), Pace::default());
        while let Some(range) = rest {
            (job.on_progress)(done / whole);
            let mut needed = began.elapsed().as_secs_f64();
            if pace.seconds > TELLING_SECONDS {
                needed += pace.seconds / pace.values * range.count() as f64;
            }
            let piece = match workload.carve(range, PIECE_SECONDS) {
                Some(piece) => piece,
                None if needed <= budget => pace.carve(range, PIECE_SECONDS),
                None => {
                    others.push(entry);
                    done += workload.work(range);
                    continue 'lines;
                }
            };
            let started = Instant::now();
            let result =
                workload.run(piece, Options::default().threads(job.threads), job.control)?;
            (rest, pace) = (range.after(piece), Pace::of(piece, started));
            problems.extend(lost_findings(entry, &result));
            let open = result.undecided.iter().map(|open| open.case.at);
            problems
                .extend(open.filter_map(|at| claims.contradiction(at, Verdict::Undecided, HOW)));
            truth += &result;
            done += workload.work(piece);
        }
        problems.extend(wrong_tally(entry, truth.tally).or_else(|| wrong_largest(entry, truth)));
    }
    others.sort_by_key(|entry| entry.range());
    Ok(others)
}

fn lost_findings(entry: &Entry, piece: &RangeResult) -> impl Iterator<Item = Problem> {
    let listed = &entry.record.result.findings;
    let lost = (piece.findings.iter()).filter(|case| listed.binary_search(case).is_err());
    lost.map(|case| {
        let finding = piece.workload.describe(case);
        let message = format!("{finding} is found {HOW}, and the line does not say so");
        Fault::Rerun.at([entry.place()], just(case.at), message)
    })
}

/// A problem unless the line has the true largest bounds. Where `merge` took a shared end off a
/// line, they still cover that value.
fn wrong_largest(entry: &Entry, mut truth: RangeResult) -> Option<Problem> {
    let (workload, claimed) = (&entry.record.result.workload, entry.record.result.largest);
    let is_claimed = |found: Option<Largest>| match (found, claimed) {
        (Some(found), Some(claimed)) => {
            (found.log_epsilon - claimed.log_epsilon).abs() <= LOG_TOLERANCE
                && (found.c_m, found.c_n1, found.c_n2) == (claimed.c_m, claimed.c_n1, claimed.c_n2)
        }
        (found, claimed) => found == claimed,
    };
    let (own, before) = (truth.largest, entry.range().from() - 1);
    if !is_claimed(own)
        && let Ok(end) = workload.range(before, before)
        && let Ok(result) = workload.run(end, Options::default(), &Default::default())
    {
        truth += &result;
    }
    let [own, claimed] = [own, claimed].map(|it| it.map_or("none".into(), describe_largest));
    let range = workload.at(entry.range());
    let message = format!("wrong largest bounds: {range} has {own}; the line has {claimed}");
    (!is_claimed(truth.largest)).then(|| Fault::Rerun.in_line(entry, message))
}
