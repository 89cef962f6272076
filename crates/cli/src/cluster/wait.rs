//! `submit --wait`: follows a sweep to its end.

use std::time::Duration;

use anyhow::bail;
use pellsweep_results::{Record, Summary};
use pellsweep_store::{Interval, Span, Store};
use pellsweep_workload::NearMisses;

use super::export::Pages;
use crate::{output, progress::Progress};

const POLL_INTERVAL: Duration = Duration::from_millis(250);

enum Look {
    Underway { share: f64, detail: String },
    Cancelled,
    Gone,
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
    let is_ours = |Interval { method, from, to }: &Interval| {
        let Span { workload, range } = span;
        *method == workload.to_string()
            && [*from as i128, *to as i128] == [range.from(), range.to()]
    };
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

async fn look(store: &Store, id: i64, span: &Span) -> pellsweep_store::Result<Look> {
    if let Some(look) = unfinished(store, id, span).await? {
        return Ok(look);
    }
    // The verdict comes from the ranges themselves: a b that none covers is not settled.
    let (mut pages, mut records) = (Pages::new(store, span.clone()), Vec::new());
    let mut closest = NearMisses::default();
    while let Some(mut page) = pages.next().await? {
        drop_distant_near_misses(&mut page, &mut closest);
        records.extend(page);
    }
    let done = || Look::Done(Box::new(Summary::new(&span.workload, span.range, &records)));
    Ok(unfinished(store, id, span).await?.unwrap_or_else(done))
}
