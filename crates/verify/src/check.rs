//! Puts a results file through every check.

use pellsweep_results::{Contents, Entry, Place};
use pellsweep_solver::wide::{
    Cancelled, Control, Method, Range, RangeError, Tally, with_default_rounding,
};

use crate::{
    Fault, Findings, MethodFindings, Problem, Trusted, claims::Claims, gap, job::Job, near_misses,
    paper, random::Random, tally::are_few_values,
};

/// What to expect of a file, and how hard to look.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The least b that must be covered. By default, the least that the file names.
    pub from: Option<u128>,
    /// The greatest b that must be covered. By default, the greatest that the file names.
    pub to: Option<u128>,
    /// Whether the lines may leave values of b uncovered.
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

/// The parts of a check that take time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Computing this method's tallies again.
    Tallies(Method),
    /// Computing the listed near misses again.
    NearMisses,
    /// Deciding a sample of this method's cases again.
    Sample(Method),
}

/// Checks a file. `watch` is called from any thread, with the share of a stage that is done.
pub fn check(
    contents: &Contents,
    options: Options,
    watch: impl Fn(Stage, f64) + Sync,
) -> Result<Findings, RangeError> {
    let outcome = check_cancellable(contents, options, &Control::default(), watch)?;
    Ok(outcome.expect("nobody else holds the control"))
}

/// As [`check`], until `control` is cancelled.
pub fn check_cancellable(
    contents: &Contents,
    options: Options,
    control: &Control,
    watch: impl Fn(Stage, f64) + Sync,
) -> Result<Result<Findings, Cancelled>, RangeError> {
    let torn = contents.torn.as_ref().map(|torn| Place {
        file: None,
        line: torn.number,
    });
    check_entries(&contents.entries, torn.as_slice(), options, control, watch)
}

/// The same for the lines of any number of files, and the last lines of those that are torn.
pub fn check_entries(
    entries: &[Entry],
    torn: &[Place],
    options: Options,
    control: &Control,
    watch: impl Fn(Stage, f64) + Sync,
) -> Result<Result<Findings, Cancelled>, RangeError> {
    let mut findings = Findings {
        methods: Vec::new(),
        problems: Vec::new(),
    };
    if entries.is_empty() {
        findings.problems.push(Fault::Empty.at(
            [],
            None,
            "the file holds no finished range".into(),
        ));
    }
    for torn in torn {
        let message = "the line is cut short; running the sweep again mends it";
        findings
            .problems
            .push(Fault::Torn.at([torn.clone()], None, message.into()));
    }
    for claims in [Method::Paper, Method::Gap]
        .into_iter()
        .filter_map(|method| Claims::of(method, entries))
    {
        let expected = expected_range(claims.extent(), options)?;
        let problems = &mut findings.problems;
        let check = || check_method(&claims, expected, options, control, &watch, problems);
        match with_default_rounding(check) {
            Ok(checked) => findings.methods.push(checked),
            Err(Cancelled) => return Ok(Err(Cancelled)),
        }
    }
    findings.problems.sort();
    Ok(Ok(findings))
}

fn expected_range(extent: Range, options: Options) -> Result<Range, RangeError> {
    let from = options
        .from
        .unwrap_or(extent.from().min(options.to.unwrap_or(u128::MAX)));
    Range::new(from, options.to.unwrap_or(extent.to().max(from)))
}

fn check_method(
    claims: &Claims,
    expected: Range,
    options: Options,
    control: &Control,
    watch: &(impl Fn(Stage, f64) + Sync),
    problems: &mut Vec<Problem>,
) -> Result<MethodFindings, Cancelled> {
    let method = claims.method;
    let (exceptions, false_exceptions) = claims.exceptions();
    if !options.allow_holes {
        problems.extend(claims.holes(expected));
    }
    problems.extend([claims.overlaps(), false_exceptions].concat());

    let threads = options.threads;
    let tallies = Job {
        threads,
        control,
        on_progress: &|share| watch(Stage::Tallies(method), share),
    };
    let sample = Job {
        threads,
        control,
        on_progress: &|share| watch(Stage::Sample(method), share),
    };
    let listed = Job {
        threads,
        control,
        on_progress: &|share| watch(Stage::NearMisses, share),
    };
    let random = &mut Random::new(options.seed);
    let swept = &claims.swept();
    let (recounted, sampled, near_misses, on_trust) = match method {
        Method::Gap => {
            let before = problems.len();
            let near_misses = near_misses::file::check_lines(swept, &listed, problems)?;
            let recounted = if options.full {
                gap::check_each_tally(swept, &tallies, problems)?
            } else if problems.len() == before || are_few_values(&swept.ranges()) {
                gap::check_tallies(swept, &tallies, problems)?
            } else {
                // Lines must be swept again whatever their tallies, so the long pass can wait.
                gap::Recounted::default()
            };
            let sampled = gap::check_sample(swept, options.samples, random, &sample, problems)?;
            let mut silent = swept.entries.clone();
            silent.retain(|entry| entry.record.near_misses.is_none());
            (recounted, sampled, Some(near_misses), silent)
        }
        Method::Paper => {
            let not_rerun = paper::check_lines(swept, options.full, random, &tallies, problems)?;
            let sampled = paper::check_sample(swept, options.samples, random, &sample, problems)?;
            let alone = swept.entries.len() - not_rerun.len();
            (
                gap::Recounted { alone, in_sums: 0 },
                sampled,
                None,
                not_rerun,
            )
        }
    };

    let records = claims.entries.iter().map(|entry| &entry.record);
    let mut tally = Tally::default();
    records.clone().for_each(|record| tally += record.tally);
    let undecided = records
        .flat_map(|record| record.undecided.clone())
        .collect();
    let lines = claims.entries.len();
    Ok(MethodFindings {
        method,
        range: expected,
        lines,
        given_up: lines - swept.entries.len(),
        tally,
        recomputed: recounted.alone + recounted.in_sums,
        in_sums: recounted.in_sums,
        near_misses,
        sampled,
        on_trust: on_trust.into_iter().map(Trusted::of).collect(),
        exceptions,
        undecided,
    })
}
