//! `export`.

use std::{
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use anyhow::Context;
use pellsweep_results::Record;
use pellsweep_store::{Result, Span, Store};
use pellsweep_workload::{Range, Workload};

use super::database::Database;
use crate::{args, output, replacement::Replacement};

#[derive(clap::Args)]
pub struct Args {
    /// Only this method [default: every workload]
    #[arg(long, ignore_case = true, value_parser = args::method())]
    method: Option<Workload>,
    /// Only this problem
    #[arg(long, ignore_case = true)]
    problem: Option<args::Problem>,
    /// Only the workload with this key, as `status` shows it
    #[arg(long, value_name = "KEY")]
    workload: Option<Workload>,
    /// Only the ranges that overlap the sweep with this id or name
    #[arg(long, value_name = "SWEEP", value_parser = super::name)]
    sweep: Option<String>,
    /// Only the ranges that reach this value; a range is never cut
    #[arg(long, value_name = "N", value_parser = args::value, allow_hyphen_values = true)]
    from: Option<i128>,
    /// Only the ranges that begin by this value
    #[arg(long, value_name = "N", value_parser = args::value, allow_hyphen_values = true)]
    to: Option<i128>,
    /// Write to this file, which is replaced only once the export is whole [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    database: Database,
}

pub async fn run(args: Args) -> anyhow::Result<()> {
    let limits = Range::new(
        args.from.unwrap_or(Range::ALL.from()),
        args.to.unwrap_or(Range::ALL.to()),
    )?;
    let store = args.database.open().await?;
    let whole = |workload| Span {
        workload,
        range: limits,
    };
    let mut wanted = match &args.sweep {
        Some(sweep) => store.find_sweeps(sweep).await?,
        None => store.workloads().await?.into_iter().map(whole).collect(),
    };
    wanted.retain(|Span { workload, .. }| {
        let is_of = |problem| match problem {
            args::Problem::Main => matches!(workload, Workload::Main(_)),
            args::Problem::CommonZ => *workload == Workload::CommonZ,
        };
        let mut named = args.method.iter().chain(&args.workload);
        named.all(|only| only == workload) && args.problem.is_none_or(is_of)
    });
    let mut wanted = Vec::from_iter(
        wanted
            .iter()
            .filter_map(|span| span.clip(limits.from(), limits.to())),
    );
    wanted.sort_by_cached_key(|span| (span.workload.to_string(), span.range));

    let lines = match &args.out {
        None => write(&store, &wanted, io::stdout()).await?,
        Some(path) => (save(&store, &wanted, path).await)
            .with_context(|| format!("cannot export to {}", path.display()))?,
    };
    if lines == 0 {
        output::note("there is no finished range to export");
    }
    Ok(())
}

/// An empty export leaves the file as it is.
async fn save(store: &Store, wanted: &[Span], path: &Path) -> anyhow::Result<usize> {
    let mut file = Replacement::beside(path)?;
    let lines = write(store, wanted, &mut file).await?;
    if lines > 0 {
        file.commit()?;
    }
    Ok(lines)
}

/// Writes each finished range that overlaps one of these spans, which are in order. Returns how many.
async fn write(store: &Store, wanted: &[Span], out: impl Write) -> anyhow::Result<usize> {
    let (mut out, mut lines) = (BufWriter::new(out), 0);
    for spans in wanted.chunk_by(|one, next| one.workload == next.workload) {
        // Sweeps of one name may overlap.
        let mut written_to = None;
        for span in spans {
            let Some(range) = store.extent(span).await? else {
                continue;
            };
            let mut pages = Pages::new(
                store,
                Span {
                    range,
                    ..span.clone()
                },
            );
            pages.last = written_to;
            while let Some(page) = pages.next().await? {
                for mut record in page {
                    // It lets `verify` notice that a first or last line is lost.
                    record.part_of = Some(range.hull(record.result.range));
                    writeln!(out, "{record}").context("cannot write the export")?;
                    lines += 1;
                }
            }
            written_to = pages.last;
        }
    }
    out.flush().context("cannot write the export")?;
    Ok(lines)
}

/// The finished ranges that overlap a span, in order. Disputed ones are left out.
pub struct Pages<'a> {
    store: &'a Store,
    unread: Option<Span>,
    last: Option<i128>,
}

impl<'a> Pages<'a> {
    pub fn new(store: &'a Store, span: Span) -> Self {
        let (unread, last) = (Some(span), None);
        Self {
            store,
            unread,
            last,
        }
    }

    pub async fn next(&mut self) -> Result<Option<Vec<Record>>> {
        let Some(unread) = &self.unread else {
            return Ok(None);
        };
        let mut page = self.store.finished(unread).await?;
        let Some(end) = page.last().map(|(result, _)| result.range.to()) else {
            return Ok(None);
        };
        // A range that was requeued and cut anew between two pages could overlap the page before.
        page.retain(|(result, _)| Some(result.range.from()) > self.last);
        (self.last, self.unread) = (self.last.max(Some(end)), unread.clip(end + 1, i128::MAX));
        let record = |(result, solver_version)| Record {
            result,
            solver_version,
            part_of: None,
        };
        Ok(Some(page.into_iter().map(record).collect()))
    }
}
