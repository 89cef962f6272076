//! A sweep of any workload on this machine: its file, its progress and its summary.

use std::{
    io::{self, Write},
    path::PathBuf,
    process::ExitCode,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use anyhow::{Context, anyhow};
use pellsweep_input::printable;
use pellsweep_results::{Journal, Shard};
use pellsweep_sweep::{Error, Sweep};
use pellsweep_workload::{Control, Range, Workload};

use super::{files, interrupt, is_dash, redirect};
use crate::{args, failure::WrongUsage, output, progress::Progress};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Threads to use [default: every core]
    #[arg(long, value_name = "N", value_parser = args::threads, allow_hyphen_values = true)]
    threads: Option<usize>,
    /// Add each finished range to this results file, and skip the ranges that it holds; - prints them
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Do only part I of N parts of equal work, where I runs from 1 to N
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
}

impl Args {
    /// Whether any of them was given.
    pub fn is_given(&self) -> bool {
        self.threads.is_some() || self.out.is_some() || self.shard.is_some()
    }
}

pub fn run(workload: &Workload, whole: Range, args: &Args, json: bool) -> anyhow::Result<ExitCode> {
    let range = args
        .shard
        .map_or(Ok(whole), |shard| shard.of(workload, whole));
    let range = range.map_err(WrongUsage)?;
    let prints_lines = args.out.as_deref().is_some_and(is_dash);
    let file = args.out.as_deref().filter(|_| !prints_lines);
    let name = file.map_or("standard output".into(), |path| {
        printable(&path.to_string_lossy())
    });
    let cannot_write = || format!("cannot write results to {name}");
    if let Some(path) = file {
        redirect::refuse_if_printed_to(path, "--out")?;
    }
    let saved = Arc::new(AtomicUsize::new(0));
    let (counted, shown) = (saved.clone(), file.map(|_| name.clone()));
    interrupt::exit_on_signal(move || advice(shown, counted.load(Relaxed)))?;

    let journal = (file.map(Journal::open).transpose()).with_context(cannot_write)?;
    files::note_some(journal.iter().flat_map(|journal| journal.notes(&name)));
    let mut sweep = Sweep::new(workload.clone(), range, journal);
    sweep.part_of = whole;
    saved.store(sweep.resumed(), Relaxed);
    if sweep.resumed() > 0 {
        output::note(format_args!(
            "resuming: {name} holds {}",
            output::counted(sweep.resumed(), "finished range")
        ));
    }
    if args.out.is_some() {
        sweep.on_piece = Some(Box::new(move |record| {
            if prints_lines {
                io::stdout().write_all(format!("{record}\n").as_bytes())?;
            }
            saved.fetch_add(1, Relaxed);
            Ok(())
        }));
    }
    let progress = Progress::start();
    let summary = sweep.run(
        args.threads.unwrap_or(0),
        &Control::default(),
        |share, piece| progress.show(share, &workload.at(piece)),
    );
    drop(progress);
    let summary = summary.map_err(|error| match error {
        Error::Save(_) => anyhow!(error).context(cannot_write()),
        Error::SavedLines(_) => anyhow!(error).context(format!("cannot resume from {name}")),
        _ => anyhow!(error),
    })?;
    if prints_lines {
        output::note(if json {
            output::printable_json(&summary.to_json())
        } else {
            summary.to_string()
        });
        return Ok(output::exit_code(summary.verdict()));
    }
    output::finish(&summary, json)
}

/// What a sweep that is stopped has to show for itself.
fn advice(file: Option<String>, saved: usize) -> String {
    let ranges = output::counted(saved, "finished range");
    match (file, saved) {
        (Some(file), 0) => format!("no range had finished yet, so nothing was added to {file}"),
        (Some(file), _) => format!("{file} holds {ranges}; the same command resumes"),
        (None, 0) => "nothing was saved; with --out FILE a sweep can resume".into(),
        (None, _) => format!("printed {ranges}; with --out FILE a sweep can resume"),
    }
}
