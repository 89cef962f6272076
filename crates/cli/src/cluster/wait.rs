//! `submit --wait`: follows a sweep to its end.

use std::time::Duration;

use anyhow::bail;
use pellsweep_results::{Record, Summary};
use pellsweep_store::{Span, Store};
use pellsweep_workload::{MOST_FINDINGS, NearMisses};

use super::export::Pages;
use crate::{output, progress::Progress};

const POLL_INTERVAL: Duration = Duration::from_millis(250);
/// The most that is shown while there is anything to wait for.
const NEARLY_ALL: f64 = 0.999;

enum Look {
    Underway {
        share: f64,
        detail: String,
    },
    Cancelled,
    Gone,
    /// A coordinator has paused it, since it has so many findings.
    Overflowed,
    Done(Box<Summary>),
}

/// The sweep goes on through an outage of the database, and so does the wait.
pub async fn until_done(store: &Store, id: i64, span: &Span) -> anyhow::Result<Summary> {
    let progress = Progress::start();
    let mut was_well = true;
    loop {
        let seen = look(store, id, span).await;
        let is_well = seen.is_ok();
        match seen {
            Ok(Look::Underway { share, detail }) => progress.show(share, &detail),
            Ok(Look::Cancelled) => bail!("sweep {id} was cancelled"),
            Ok(Look::Gone) => bail!("sweep {id} is no longer in the database: submit it again"),
            Ok(Look::Overflowed) => {
                output::note(format_args!(
                    "sweep {id} is paused; `pellsweep resume {id}` goes on"
                ));
                return Ok(summary(store, span)
                    .await?
                    .overflowed(Vec::new(), Vec::new()));
            }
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
        .filter_map(|record| record.result.near_misses.as_mut())
    {
        *closest += own;
        own.closest
            .retain(|near_miss| closest.closest.contains(near_miss));
        own.closest.shrink_to_fit();
    }
}

/// How the sweep stands, or `None` if it is done.
async fn unfinished(store: &Store, id: i64, span: &Span) -> pellsweep_store::Result<Option<Look>> {
    let (progress, workers) = store.progress(id).await?;
    // A restored database gives its ids out again.
    let is_ours = |sweep: &pellsweep_store::Progress| {
        let (Span { workload, range }, ends) = (span, sweep.interval);
        sweep.workload == workload.to_string() && [ends.from, ends.to] == [range.from(), range.to()]
    };
    let Some(progress) = progress.filter(is_ours) else {
        return Ok(Some(Look::Gone));
    };
    let workers = output::counted(workers as usize, "worker");
    let detail = match progress.state.as_str() {
        "done" => return Ok(None),
        "cancelled" => return Ok(Some(Look::Cancelled)),
        "paused" if progress.exceptions > MOST_FINDINGS as i64 => {
            return Ok(Some(Look::Overflowed));
        }
        "checking" => "all swept, and a coordinator is recounting the tallies".into(),
        "auditing" => format!("all swept, and waiting for audits, {workers}"),
        state => format!("{state}, {workers}"),
    };
    let share = progress.new_work_done.min(NEARLY_ALL);
    Ok(Some(Look::Underway { share, detail }))
}

async fn look(store: &Store, id: i64, span: &Span) -> pellsweep_store::Result<Look> {
    if let Some(look) = unfinished(store, id, span).await? {
        return Ok(look);
    }
    let done = Look::Done(Box::new(summary(store, span).await?));
    Ok(unfinished(store, id, span).await?.unwrap_or(done))
}

async fn summary(store: &Store, span: &Span) -> pellsweep_store::Result<Summary> {
    // The verdict comes from the ranges themselves: a value that none covers is not settled.
    let (mut pages, mut records) = (Pages::new(store, span.clone()), Vec::new());
    let mut closest = NearMisses::default();
    while let Some(mut page) = pages.next().await? {
        drop_distant_near_misses(&mut page, &mut closest);
        records.extend(page);
    }
    Ok(Summary::new(&span.workload, span.range, &records))
}
