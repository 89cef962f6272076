//! `pellsweep verify`.

use std::{path::PathBuf, process::ExitCode, sync::Mutex};

use pellsweep_verify::{CheckError, Options, Review};
use pellsweep_workload::Control;

use super::{
    files::{self, Files},
    interrupt,
    verify_text::Text,
};
use crate::{args, output, progress::Progress};

/// Check results files by routes of its own
///
/// It checks that the ranges join up, recounts the tallies, runs a sample again, and checks findings
/// exactly. It recomputes each listed near miss, and rejects work that found too few of them to have
/// examined its candidates. It ends with the statement that the files support, or with exit code 1.
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "\
Examples:
  pellsweep verify gap.jsonl
  pellsweep verify gap.jsonl --from 2 --to 1e15 --seed 7 --samples 1e6
  pellsweep verify shard-*.jsonl
  pellsweep export | pellsweep verify - --json")]
pub struct Args {
    /// Files from `sweep --out` or `export`, checked as one; - reads standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The least value that must be covered [default: the least that the file names]
    #[arg(long, value_name = "N", value_parser = args::value, allow_hyphen_values = true)]
    from: Option<i128>,
    /// The greatest value that must be covered [default: the greatest that the file names]
    #[arg(long, value_name = "N", value_parser = args::value, allow_hyphen_values = true)]
    to: Option<i128>,
    /// Fixes the samples; choose your own
    #[arg(long, value_name = "N", value_parser = args::number, default_value_t = Options::default().seed)]
    seed: u64,
    /// How many draws to make for each workload
    #[arg(long, value_name = "N", value_parser = samples, default_value_t = Options::default().samples)]
    samples: usize,
    /// Compute each line's own tally again, and run every line without near misses again, however long that takes
    #[arg(long)]
    full: bool,
    /// Threads to use [default: every core]
    #[arg(long, value_name = "N", value_parser = args::threads, allow_hyphen_values = true)]
    threads: Option<usize>,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
}

fn samples(text: &str) -> Result<usize, String> {
    args::at_most(Options::MAX_SAMPLES, text)
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    interrupt::exit_on_signal(|| "the file was not checked".into())?;
    let files = files::read(&args.files)?;

    let options = Options {
        from: args.from,
        to: args.to,
        allow_holes: false,
        seed: args.seed,
        samples: args.samples,
        full: args.full,
        threads: args.threads.unwrap_or(0),
    };
    let review = &check(&files, options)?;
    if args.json {
        output::print_json(review)?;
    } else {
        output::print(Text(review))?;
    }
    Ok((review.verdict()).map_or(ExitCode::FAILURE, output::exit_code))
}

pub(super) fn check(files: &Files, options: Options) -> anyhow::Result<Review> {
    let bar = Mutex::new(None);
    let watch = |stage: &str, share| show(&bar, stage, share);
    let (torn, control) = (files.torn.clone(), &Control::default());
    match pellsweep_verify::check(&files.entries, torn, options, control, watch) {
        // Its type makes it wrong usage.
        Err(CheckError::Range(error)) => Err(error.into()),
        outcome => Ok(Review {
            sha256: files.sha256.clone(),
            ..outcome?
        }),
    }
}

/// Each stage has its own speed, so it gets its own bar.
fn show(bar: &Mutex<Option<(String, Progress)>>, stage: &str, share: f64) {
    let Ok(mut bar) = bar.try_lock() else { return };
    bar.take_if(|(shown, _)| shown != stage);
    let (_, progress) = bar.get_or_insert_with(|| (stage.into(), Progress::start()));
    progress.show(share, stage);
}
