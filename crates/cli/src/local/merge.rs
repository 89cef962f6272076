//! `pellsweep merge`.

use std::{
    fs,
    io::{self, BufWriter, Write},
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::{Context, bail};
use pellsweep_results::{Record, Summary, coverage, merge};
use pellsweep_solver::wide::{Control, Verdict};
use pellsweep_verify::near_misses::Ledger;

use super::{files, interrupt, is_dash, redirect};
use crate::output;

/// Join results files into one, drop repeated lines, and name the holes
///
/// It tests the near misses, and trusts the rest; `verify` checks it all.
/// With a hole it still writes them, and the exit code is 4.
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "\
Examples:
  pellsweep merge shard-*.jsonl --out gap.jsonl
  pellsweep merge old.jsonl.gz new.jsonl | pellsweep verify -")]
pub struct Args {
    /// Files from `sweep --out` or `export`; - reads standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Write to this file, keeping the results that it holds [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    interrupt::exit_on_signal("the files were not merged".into())?;
    let out = args.out.as_deref().filter(|path| !is_dash(path));
    let mut paths = args.files.clone();
    if let Some(out) = out {
        redirect::refuse_if_printed_to(out, "--out")?;
        match fs::metadata(out) {
            Ok(found) if !found.is_file() => bail!("{} is not a regular file", out.display()),
            Ok(found) if found.len() > 0 => paths.push(out.into()),
            _ => {}
        }
    }
    let read = files::read(&paths)?;
    files::note_some(
        read.torn
            .iter()
            .map(|place| format!("dropped {place}, which was cut short")),
    );
    if read.entries.is_empty() {
        bail!("there is no finished range to merge");
    }
    // A line that is dropped may be the one that names the whole sweep.
    let extents = coverage::extents(read.entries.iter().map(|entry| &entry.record));
    let merged = merge(read.entries)?;
    files::note_some(&merged.repairs);
    let ledger = Ledger::of(&merged.entries, 0, &Control::default())?;
    if let Some(problem) = ledger.problems().first() {
        bail!("nothing was merged: {problem}");
    }
    let mut records = Vec::from_iter(merged.entries.into_iter().map(|entry| entry.record));
    for record in &mut records {
        record.part_of = Some(extents[&record.method]);
    }
    match out {
        Some(out) => replace(out, &records)
            .with_context(|| format!("cannot write results to {}", out.display()))?,
        None => write(io::stdout().lock(), &records).context("cannot write to standard output")?,
    }

    let mut verdict = Verdict::Settled;
    for (method, extent) in extents {
        let summary = Summary::new(method, extent, &records);
        for hole in summary.missing() {
            output::note(format_args!("hole: no {method} line covers b = {hole}"));
        }
        let lines = records.iter().filter(|it| it.method == method).count();
        let (lines, found) = (output::counted(lines, "line"), summary.verdict());
        output::note(format_args!(
            "{method} method, b = {extent}, {lines}: {found}"
        ));
        verdict = verdict.max(found);
    }
    Ok(output::exit_code(verdict))
}

fn write(sink: impl Write, records: &[Record]) -> io::Result<()> {
    let mut sink = BufWriter::new(sink);
    records
        .iter()
        .try_for_each(|record| writeln!(sink, "{record}"))?;
    sink.flush()
}

/// A crash leaves the old file or the new one, whole.
fn replace(path: &Path, records: &[Record]) -> io::Result<()> {
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let old = fs::metadata(&path).map(|found| found.permissions());
    let file = tempfile::Builder::new()
        .permissions(old.unwrap_or(fs::Permissions::from_mode(0o666)))
        .tempfile_in(path.parent().unwrap_or(&path))?;
    write(file.as_file(), records)?;
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|failed| failed.error)
}
