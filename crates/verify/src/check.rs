//! Puts a results file through every check.

use pellsweep_results::{Entry, Place, coverage};
use pellsweep_solver::wide::with_default_rounding;
use pellsweep_workload::{Cancelled, Check, Control, Range, RangeError, Workload};

use crate::{
    Fault, Problem, Recount, Review, WorkloadReview,
    claims::{Claims, wrong_tally},
    gap,
    job::Job,
    near_misses, paper,
    random::Random,
    recount, rerun,
    tally::are_few_values,
};

/// What to expect of a file, and how hard to look.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The least value that must be covered. By default, the least that the file names.
    pub from: Option<i128>,
    /// The greatest value that must be covered. By default, the greatest that the file names.
    pub to: Option<i128>,
    /// Whether the lines may leave values uncovered.
    pub allow_holes: bool,
    /// Fixes the samples.
    pub seed: u64,
    /// How many draws to make for each method.
    pub samples: usize,
    /// Whether to compute every line's own tally again, however long that takes.
    pub full: bool,
    /// Threads to use; 0 means every core.
    pub threads: usize,
}

impl Options {
    /// The most draws that may be asked for.
    pub const MAX_SAMPLES: u64 = 10_000_000;
}

impl Default for Options {
    fn default() -> Self {
        Self {
            from: None,
            to: None,
            allow_holes: false,
            seed: 1,
            samples: 10_000,
            full: false,
            threads: 0,
        }
    }
}

/// Why a check did not end.
#[derive(Debug, thiserror::Error)]
pub enum CheckError {
    /// The options name no range.
    #[error(transparent)]
    Range(#[from] RangeError),
    /// It was stopped.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Checks the lines of any number of files, given the last lines of those that are torn.
/// `watch` is called from any thread, with a stage in words and the share of it that is done.
pub fn check(
    entries: &[Entry],
    torn: impl IntoIterator<Item = Place>,
    options: Options,
    control: &Control,
    watch: impl Fn(&str, f64) + Sync,
) -> Result<Review, CheckError> {
    let (mut workloads, mut problems) = (Vec::new(), Vec::new());
    if entries.is_empty() {
        problems.push(Fault::Empty.at([], None, "the file holds no finished range".into()));
    }
    for torn in torn {
        let message = "the line is cut short; running the sweep again mends it";
        problems.push(Fault::Torn.at([torn], None, message.into()));
    }
    for (workload, extent) in &coverage::extents(entries.iter().map(|entry| &entry.record)) {
        let from = (options.from).unwrap_or(extent.from().min(options.to.unwrap_or(i128::MAX)));
        let to = options.to.unwrap_or(extent.to().max(from));
        let (claims, expected) = (
            Claims::of(workload, entries),
            workload.range_of_problem(from, to)?,
        );
        let watch = &watch;
        let job =
            |stage: String| Job::new(options.threads, control, move |share| watch(&stage, share));
        let check = || check_workload(&claims, expected, options, job, &mut problems);
        workloads.push(with_default_rounding(check)?);
    }
    problems.sort();
    Ok(Review {
        seed: options.seed,
        sha256: Vec::new(),
        workloads,
        problems,
    })
}

fn check_workload<'a>(
    claims: &Claims,
    expected: Range,
    options: Options,
    job: impl Fn(String) -> Job<'a>,
    problems: &mut Vec<Problem>,
) -> Result<WorkloadReview, Cancelled> {
    let workload = claims.workload;
    if !options.allow_holes {
        problems.extend(claims.holes(expected));
    }
    problems.extend(claims.overlaps());
    let swept = &claims.swept();
    let mut review = WorkloadReview {
        total: claims.total(expected, problems),
        lines: claims.entries.len(),
        given_up: claims.entries.len() - swept.entries.len(),
        recomputed: 0,
        in_sums: 0,
        passed_over: Vec::new(),
        rerun: 0,
        near_misses: None,
        sampled: 0,
        on_trust: Vec::new(),
    };

    let tallies = &job(format!("recomputing the {workload} tallies"));
    let sample = &job(format!("running the {workload} sample"));
    let random = &mut Random::new(options.seed);
    let before = problems.len();
    if workload.has_near_misses() {
        let listed = &job("recomputing the near misses".into());
        review.near_misses = Some(near_misses::file::check_lines(swept, listed, problems)?);
    }
    // Where lines must be swept again whatever their tallies, the gap method's long pass can wait.
    let can_wait = *workload == Workload::GAP
        && problems.len() > before
        && !(options.full || are_few_values(&swept.ranges()));
    if workload.checked_by() == Check::Recount && !can_wait {
        check_tallies(swept, options, tallies, &mut review, problems)?;
    }
    let mut not_rerun = swept.clone();
    if !workload.has_near_misses() {
        let again = &job(format!("running the lines of {workload} again"));
        not_rerun.entries = rerun::check_lines(swept, options.full, random, again, problems)?;
        review.rerun = swept.entries.len() - not_rerun.entries.len();
    }
    let draws = options.samples;
    review.sampled = match *workload {
        Workload::GAP => gap::check_sample(swept, draws, random, sample, problems)?,
        Workload::PAPER => paper::check_sample(swept, draws, random, sample, problems)?,
        _ => rerun::check_sample(&not_rerun, draws, random, sample, problems)?,
    };
    let mut on_trust = not_rerun.entries;
    match workload.checked_by() {
        Check::Audit => review.recomputed = review.rerun,
        Check::Recount => on_trust
            .retain(|it| workload.has_near_misses() && it.record.result.near_misses.is_none()),
    }
    review.on_trust = Vec::from_iter(on_trust.iter().map(|it| (it.place(), it.range())));
    Ok(review)
}

/// Checks the tallies batch by batch. Lines are left open only if the file has a problem.
fn check_tallies(
    claims: &Claims,
    Options { full, seed, .. }: Options,
    job: &Job,
    review: &mut WorkloadReview,
    problems: &mut Vec<Problem>,
) -> Result<(), Cancelled> {
    let (mut open, random) = (claims.entries.clone(), &mut Random::new(seed));
    loop {
        let batch = Vec::from_iter(open.iter().map(|entry| &entry.record.result));
        let outcomes = recount::batch(&batch, full, random, job)?;
        for (entry, outcome) in std::mem::take(&mut open).into_iter().zip(outcomes) {
            let is_counted = !matches!(outcome, Recount::Open | Recount::PassedOver);
            review.recomputed += usize::from(is_counted);
            match outcome {
                Recount::Right => {}
                Recount::RightInSum => review.in_sums += 1,
                Recount::Wrong(truth) => problems.push(wrong_tally(entry, truth)),
                Recount::Open => open.push(entry),
                Recount::PassedOver => review.passed_over.push(entry.range()),
            }
        }
        if open.is_empty() || !(full || problems.is_empty()) {
            return Ok(());
        }
    }
}
