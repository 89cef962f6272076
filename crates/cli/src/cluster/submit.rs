//! `submit`.

use std::{process::ExitCode, time::Duration};

use anyhow::bail;
use pellsweep_results::{Record, Summary};
use pellsweep_solver::wide::{Method, NearMisses};
use pellsweep_store::{Interval, NewSweep, Store, Submitted};

use super::{database::Database, export::Pages};
use crate::{
    args::{self, RangeArgs},
    output,
    progress::Progress,
};

const POLL_INTERVAL: Duration = Duration::from_millis(250);

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    range: RangeArgs,
    /// The method
    #[arg(long, default_value = "gap", ignore_case = true, value_parser = args::method())]
    method: Method,
    /// What to call the sweep [default: its method and range]
    #[arg(long, value_parser = super::name)]
    name: Option<String>,
    /// Store no row of bounds for each b, with the paper's method
    #[arg(long)]
    summary_only: bool,
    /// Leave out the closed-form check of the tallies, with the gap method
    #[arg(long)]
    skip_tally_check: bool,
    /// Queue nothing if this method and range have been submitted before
    #[arg(long)]
    once: bool,
    /// Show progress, wait for the audits and the tally check too, and end as `sweep` does
    #[arg(long)]
    wait: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    database: Database,
}

pub async fn run(args: Args) -> anyhow::Result<ExitCode> {
    let (method, range) = (args.method, args.range.range(args.method)?);
    let sweep = NewSweep {
        name: args
            .name
            .unwrap_or_else(|| format!("{method}-{}-{}", range.from(), range.to())),
        method,
        range,
        summary_only: args.summary_only,
        skip_tally_check: args.skip_tally_check,
        once: args.once,
    };
    let store = args.database.open_or_set_up().await?;
    let Submitted { id, is_new } = store.submit(&sweep).await?;
    let message = format!(
        "sweep {id} {}: {method}, b from {range}",
        if is_new {
            "is queued"
        } else {
            "was submitted before"
        }
    );
    if args.wait {
        output::note(message);
        return output::finish(&wait(&store, id, &sweep).await?, args.json);
    }
    if args.json {
        output::print_json(&serde_json::json!({ "id": id, "new": is_new }))?;
    } else {
        output::print(message)?;
    }
    Ok(ExitCode::SUCCESS)
}

enum Look {
    Underway { share: f64, detail: String },
    Cancelled,
    Gone,
    Done(Box<Summary>),
}

/// The sweep goes on through an outage of the database, and so does the wait.
async fn wait(store: &Store, id: i64, sweep: &NewSweep) -> anyhow::Result<Summary> {
    let progress = Progress::start();
    let mut was_well = true;
    loop {
        let seen = look(store, id, sweep).await;
        let is_well = seen.is_ok();
        match seen {
            Ok(Look::Underway { share, detail }) => progress.show(share, &detail),
            Ok(Look::Cancelled) => bail!("sweep {id} was cancelled"),
            Ok(Look::Gone) => bail!("sweep {id} is no longer in the database: submit it again"),
            Ok(Look::Done(summary)) => return Ok(*summary),
            Err(error) if was_well => output::note(format_args!("{error}; still waiting")),
            Err(_) => {}
        }
        was_well = is_well;
        tokio::time::sleep(POLL_INTERVAL).await;
    }
}

/// A summary lists only the closest near misses, and the lists of a long sweep would fill memory.
fn drop_distant_near_misses(page: &mut [Record], closest: &mut NearMisses) {
    for own in page
        .iter_mut()
        .filter_map(|record| record.near_misses.as_mut())
    {
        *closest += own;
        own.closest
            .retain(|near_miss| closest.closest.contains(near_miss));
        own.closest.shrink_to_fit();
    }
}

/// How the sweep stands, or `None` if it is done.
async fn unfinished(
    store: &Store,
    id: i64,
    sweep: &NewSweep,
) -> pellsweep_store::Result<Option<Look>> {
    let (progress, workers) = store.progress(id).await?;
    // A restored database gives its ids out again.
    let ours = [
        sweep.method.to_string(),
        sweep.range.from().to_string(),
        sweep.range.to().to_string(),
    ];
    let is_ours = |Interval { method, from, to }: &Interval| [method, from, to] == ours.each_ref();
    let Some(progress) = progress.filter(|progress| is_ours(&progress.interval)) else {
        return Ok(Some(Look::Gone));
    };
    Ok(match progress.state.as_str() {
        "done" => None,
        "cancelled" => Some(Look::Cancelled),
        state => Some(Look::Underway {
            share: progress.done,
            detail: format!("{state}, {}", output::counted(workers as usize, "worker")),
        }),
    })
}

async fn look(store: &Store, id: i64, sweep: &NewSweep) -> pellsweep_store::Result<Look> {
    if let Some(look) = unfinished(store, id, sweep).await? {
        return Ok(look);
    }
    // The verdict comes from the ranges themselves: a b that none covers is not settled.
    let (mut pages, mut records) = (Pages::new(store, sweep.method, sweep.range), Vec::new());
    let mut closest = NearMisses::default();
    while let Some(mut page) = pages.next().await? {
        drop_distant_near_misses(&mut page, &mut closest);
        records.extend(page);
    }
    let done = || Look::Done(Box::new(Summary::new(sweep.method, sweep.range, &records)));
    Ok(unfinished(store, id, sweep).await?.unwrap_or_else(done))
}
