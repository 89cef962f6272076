//! `pellsweep verify`.

use std::{path::PathBuf, process::ExitCode, sync::Mutex};

use pellsweep_solver::wide::Control;
use pellsweep_verify::{Findings, FindingsJson, Options, Stage, check_entries};

use super::{
    files::{self, Files},
    interrupt,
    verify_text::Text,
};
use crate::{args, output, progress::Progress};

const MAX_SAMPLES: u64 = 10_000_000;

/// Check results files by routes of its own
///
/// It checks that the ranges join up, recomputes the gap method's tallies, runs a sample again on
/// the reference path, and checks exceptions exactly. It recomputes each listed near miss, and
/// rejects work that found too few of them to have examined its candidates. A file that fails gets exit code 1.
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
    /// The least b that must be covered [default: the least that the file names]
    #[arg(long, value_name = "N", value_parser = args::b, allow_hyphen_values = true)]
    from: Option<u128>,
    /// The greatest b that must be covered [default: the greatest that the file names]
    #[arg(long, value_name = "N", value_parser = args::b, allow_hyphen_values = true)]
    to: Option<u128>,
    /// Fixes the samples; choose your own
    #[arg(long, value_name = "N", value_parser = args::number, default_value_t = Options::default().seed)]
    seed: u64,
    /// How many draws to make for each method
    #[arg(long, value_name = "N", value_parser = samples, default_value_t = Options::default().samples)]
    samples: usize,
    /// Compute each line's own tally again, and run every paper line again, however long that takes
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
    args::at_most(MAX_SAMPLES, text)
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    interrupt::exit_on_signal("the file was not checked".into())?;
    let files = files::read(&args.files)?;

    let mut options = Options::default();
    (options.from, options.to) = (args.from, args.to);
    (options.seed, options.samples, options.full) = (args.seed, args.samples, args.full);
    options.threads = args.threads.unwrap_or(0);
    let findings = check(&files, options)?;

    if args.json {
        output::print_json(&FindingsJson::new(&findings, args.seed))?;
    } else {
        output::print(Text {
            findings: &findings,
            seed: args.seed,
        })?;
    }
    Ok(findings
        .verdict()
        .map_or(ExitCode::FAILURE, output::exit_code))
}

pub(super) fn check(files: &Files, options: Options) -> anyhow::Result<Findings> {
    let bar = Mutex::new(None);
    let watch = |stage, share| show(&bar, stage, share);
    let control = &Control::default();
    Ok(check_entries(
        &files.entries,
        &files.torn,
        options,
        control,
        watch,
    )??)
}

/// Each stage has its own speed, so it gets its own bar.
fn show(bar: &Mutex<Option<(Stage, Progress)>>, stage: Stage, share: f64) {
    let Ok(mut bar) = bar.try_lock() else { return };
    bar.take_if(|(shown, _)| *shown != stage);
    let (_, progress) = bar.get_or_insert_with(|| (stage, Progress::start()));
    progress.show(
        share,
        &match stage {
            Stage::Tallies(method) => format!("recomputing the {method} tallies"),
            Stage::NearMisses => "recomputing the near misses".into(),
            Stage::Sample(method) => format!("running the {method} sample"),
        },
    );
}
