//! Runs lines again by the solver: whole ones as far as time allows, and short stretches of others.

use std::time::Instant;

use pellsweep_results::{Entry, describe_largest};
use pellsweep_workload::{Cancelled, Largest, Options, Pace, Range, RangeResult, Stopped, Verdict};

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

/// A stretch of the sample is this much work, or else one value, and stands for so many draws.
const STRETCH_SECONDS: f64 = 0.02;
const DRAWS_PER_STRETCH: usize = 100;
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
        let seconds = (workload.seconds(entry.range())).unwrap_or(workload.work(entry.range()));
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
            let Some(result) = run_again(claims, entry, piece, job, problems)? else {
                others.push(entry);
                continue 'lines;
            };
            (rest, pace) = (range.after(piece), Pace::of(piece, started));
            truth += &result;
            done += workload.work(piece);
        }
        let claimed = &entry.record.result;
        if (claimed.tally, &claimed.counts) == (truth.tally, &truth.counts) {
            problems.extend(wrong_largest(entry, truth));
        } else if !problems
            .iter()
            .any(|it| it.fault == Fault::Tally && it.places == [entry.place()])
        {
            problems.push(wrong_tally(entry, truth.tally));
        }
    }
    others.sort_by_key(|entry| entry.range());
    Ok(others)
}

/// Runs short stretches of the lines again, one for every hundred draws. Returns how many cases they held.
pub(crate) fn check_sample(
    claims: &Claims,
    draws: usize,
    random: &mut Random,
    job: &Job,
    problems: &mut Vec<Problem>,
) -> Result<usize, Cancelled> {
    let (workload, count) = (claims.workload, draws.div_ceil(DRAWS_PER_STRETCH));
    let stretch = |line: Range, start: i128| {
        let values = line.count() as f64 * STRETCH_SECONDS / workload.work(line);
        Some(line.clip(start, line.to())?.front(values as i128))
    };
    let mut stretches = Vec::from_iter((0..count).filter_map(|_| {
        let line = claims.draw_range(random)?;
        stretch(line, random.within(line))
    }));
    stretches.sort();
    stretches.dedup_by(|next, last| next.from() <= last.to());
    let (began, mut cases) = (Instant::now(), 0);
    for (done, &stretch) in stretches.iter().enumerate() {
        (job.on_progress)(done as f64 / stretches.len() as f64);
        // One value may cost far more than foreseen.
        let has_time = began.elapsed().as_secs_f64() + workload.work(stretch)
            < BUDGET_SECONDS + count as f64 * STRETCH_SECONDS;
        if let Some(entry) = claims.covering(stretch.from()).filter(|_| has_time) {
            let result = run_again(claims, entry, stretch, job, problems)?;
            cases += result.map_or(0, |it| it.tally.candidates as usize);
        }
    }
    Ok(cases)
}

/// Runs a part of a line, and holds the line to the cases that turn up. `None` if they are too many.
fn run_again(
    claims: &Claims,
    entry: &Entry,
    piece: Range,
    job: &Job,
    problems: &mut Vec<Problem>,
) -> Result<Option<RangeResult>, Cancelled> {
    let (workload, options) = (claims.workload, Options::default().threads(job.threads));
    let outcome = workload.run(piece, options, job.control);
    let (findings, undecided) = match &outcome {
        Ok(result) => (&result.findings, &result.undecided),
        Err(Stopped::TooMany(first)) => (&first.findings, &first.undecided),
        Err(Stopped::Cancelled(cancelled)) => return Err(*cancelled),
    };
    let listed = &entry.record.result.findings;
    let lost = (findings.iter()).filter(|case| listed.binary_search(case).is_err());
    problems.extend(lost.map(|case| {
        let finding = workload.describe(case);
        let message = format!("{finding} is found {HOW}, and the line does not say so");
        Fault::Rerun.at([entry.place()], just(case.at), message)
    }));
    let open = undecided.iter().map(|open| open.case.at);
    problems.extend(open.filter_map(|at| claims.contradiction(at, Verdict::Undecided, HOW)));
    Ok(outcome.ok())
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
