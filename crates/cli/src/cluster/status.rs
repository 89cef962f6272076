//! `status`.

use std::{
    io::{self, IsTerminal},
    time::Duration,
};

use indicatif::HumanDuration;
use pellsweep_input::printable;
use pellsweep_store::{Interval, Progress, Status, WorkerStatus};

use super::database::Database;
use crate::output::{self, counted};

const WATCH_INTERVAL: Duration = Duration::from_secs(2);
const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J";
/// The most rows of a table. JSON has them all.
const ROWS: usize = 20;

#[derive(clap::Args)]
pub struct Args {
    /// Show it anew every two seconds
    #[arg(long)]
    watch: bool,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    database: Database,
}

pub async fn run(args: Args) -> anyhow::Result<()> {
    let store = args.database.open().await?;
    loop {
        match store.status().await {
            Ok(status) if args.json => output::print_json(&status)?,
            Ok(status) if args.watch && io::stdout().is_terminal() => {
                output::print(CLEAR_SCREEN.to_owned() + &describe(&status))?
            }
            Ok(status) => output::print(describe(&status))?,
            Err(error) if args.watch => output::note(error),
            Err(error) => return Err(error.into()),
        }
        if !args.watch {
            return Ok(());
        }
        tokio::time::sleep(WATCH_INTERVAL).await;
    }
}

fn describe(status: &Status) -> String {
    let sections = [
        alerts(status),
        table(
            ["SETTLED BY", "B"],
            status
                .coverage
                .iter()
                .map(|part| [part.method.clone(), span(part)]),
            "Nothing is settled yet.",
        ),
        checks(status),
        table(
            [
                "SWEEP",
                "NAME",
                "METHOD",
                "B",
                "STATE",
                "DONE",
                "ETA",
                "TALLY CHECK",
            ],
            status.sweeps.iter().rev().map(sweep),
            "There is no sweep: `pellsweep submit` queues one.",
        ),
        table(
            [
                "WORKER",
                "INVITE",
                "STATE",
                "THREADS",
                "RANGES",
                "AUDITS",
                "LAST SEEN",
                "NEAR MISSES",
            ],
            status.workers.iter().map(worker),
            "No worker has joined: `pellsweep invite` lets one in.",
        ),
    ];
    sections
        .into_iter()
        .filter(|section| !section.is_empty())
        .collect::<Vec<_>>()
        .join("\n\n")
}

fn alerts(status: &Status) -> String {
    let counts = [
        (status.exceptions, "CONFIRMED EXCEPTIONS", "exceptions"),
        (status.undecided, "UNDECIDED b", "undecided"),
        (status.disputed, "Disputed ranges", "mismatches"),
        (
            status.doubted,
            "Ranges with too few near misses",
            "audits WHERE reason = 'shortfall'",
        ),
        (
            status.unproved,
            "Imported ranges that may not be cited until they are audited",
            "audits WHERE state <> 'passed'",
        ),
        (
            status.refuted_exceptions,
            "False claims of an exception",
            "exceptions",
        ),
    ];
    let counts = counts
        .iter()
        .filter(|alert| alert.0 > 0)
        .map(|(count, what, view)| format!("{what}: {count} (SELECT * FROM wide.{view})"));
    let barred = status.workers.iter().filter_map(|worker| {
        Some(format!(
            "The worker {} is barred because {}.",
            printable(&worker.name),
            worker.barred_because.as_ref()?
        ))
    });
    counts
        .chain(barred.take(ROWS))
        .collect::<Vec<_>>()
        .join("\n")
}

/// What stands behind the settled intervals.
fn checks(status: &Status) -> String {
    let mut lines = Vec::from_iter(status.checked.iter().map(|part| {
        format!(
            "Checked, and so fit to cite: {} by the {} method",
            span(part),
            part.method
        )
    }));
    let near_misses = &status.near_misses;
    if near_misses.expected > 0.0 {
        lines.push(format!(
            "Near misses: {}",
            found_of_expected(near_misses.found, near_misses.expected)
        ));
    }
    if status.audits_waiting > 0 {
        lines.push(format!(
            "Audits that wait for another worker's run: {}",
            status.audits_waiting
        ));
    }
    lines.join("\n")
}

fn found_of_expected(found: i64, expected: f64) -> String {
    format!("{found} ({expected:.1} expected)")
}

fn span(interval: &Interval) -> String {
    format!("{} to {}", interval.from, interval.to)
}

fn duration(seconds: f64) -> String {
    HumanDuration(Duration::try_from_secs_f64(seconds).unwrap_or_default()).to_string()
}

fn sweep(sweep: &Progress) -> [String; 8] {
    [
        sweep.id.to_string(),
        printable(&sweep.name),
        sweep.interval.method.clone(),
        span(&sweep.interval),
        sweep.state.clone(),
        // Rounded down, so that 100% means all.
        format!("{:.1}%", (sweep.done * 1000.0).floor() / 10.0),
        sweep.eta_seconds.map_or("-".into(), duration),
        sweep.tally_check.clone().unwrap_or("-".into()),
    ]
}

fn worker(worker: &WorkerStatus) -> [String; 8] {
    [
        printable(&worker.name),
        printable(&worker.invite),
        worker.state.clone(),
        worker.threads.to_string(),
        worker.ranges.to_string(),
        worker.audits.to_string(),
        duration(worker.silent_seconds) + " ago",
        if worker.near_misses_expected > 0.0 {
            found_of_expected(worker.near_misses, worker.near_misses_expected)
        } else {
            "-".into()
        },
    ]
}

fn table<const N: usize>(
    titles: [&str; N],
    rows: impl ExactSizeIterator<Item = [String; N]>,
    if_empty: &str,
) -> String {
    let count = rows.len();
    if count == 0 {
        return if_empty.into();
    }
    let rows: Vec<_> = std::iter::once(titles.map(String::from))
        .chain(rows.take(ROWS))
        .collect();
    let widths: [usize; N] = std::array::from_fn(|i| {
        rows.iter()
            .map(|row| row[i].chars().count())
            .max()
            .unwrap_or(0)
    });
    let line = |row: &[String; N]| {
        let cells = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("{cell:width$}  "));
        cells.collect::<String>().trim_end().to_owned()
    };
    let rest = (count > ROWS).then(|| {
        format!(
            "and {} that --json shows",
            counted(count - ROWS, "more row")
        )
    });
    rows.iter()
        .map(line)
        .chain(rest)
        .collect::<Vec<_>>()
        .join("\n")
}
