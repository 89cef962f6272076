//! Puts a results file through every check.

use pellsweep_results::{Entry, Place, coverage};
use pellsweep_solver::wide::with_default_rounding;
use pellsweep_workload::{Cancelled, Check, Control, Range, RangeError, Workload};

use crate::{
    Fault, Problem, Review, WorkloadReview, claims::Claims, gap, job::Job, near_misses, paper,
    random::Random, rerun, tally::are_few_values,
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
        near_misses: None,
        sampled: 0,
        on_trust: Vec::new(),
    };

    let tallies = &job(format!("recomputing the {workload} tallies"));
    let sample = &job(format!("running the {workload} sample"));
    let random = &mut Random::new(options.seed);
    let on_trust = match workload.checked_by() {
        Check::Recount => {
            let before = problems.len();
            let listed = &job("recomputing the near misses".into());
            review.near_misses = Some(near_misses::file::check_lines(swept, listed, problems)?);
            // Where lines must be swept again whatever their tallies, the long pass can wait.
            if options.full || problems.len() == before || are_few_values(&swept.ranges()) {
                gap::check_tallies(swept, options.full, tallies, &mut review, problems)?;
            }
            review.sampled = gap::check_sample(swept, options.samples, random, sample, problems)?;
            let mut silent = swept.entries.clone();
            silent.retain(|entry| entry.record.result.near_misses.is_none());
            silent
        }
        Check::Audit => {
            let not_rerun = rerun::check_lines(swept, options.full, random, tallies, problems)?;
            review.recomputed = swept.entries.len() - not_rerun.len();
            not_rerun
        }
    };
    if *workload == Workload::PAPER {
        review.sampled = paper::check_sample(swept, options.samples, random, sample, problems)?;
    }
    review.on_trust = Vec::from_iter(on_trust.iter().map(|it| (it.place(), it.range())));
    Ok(review)
}
