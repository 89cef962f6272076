//! Each range's tally against a recount, a batch at a time as a sweep goes.
//!
//! An audit runs the same code again, and so cannot find a candidate that the code always skips.
//! The recount shares no arithmetic with it.

use std::{
    sync::{
        Arc,
        atomic::{AtomicU32, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use pellsweep_solver::wide::Control;
use pellsweep_store::{Recounted, Result};
use pellsweep_verify::Recount;

use crate::{compute::compute, shared::Shared};

/// The ranges of a running sweep wait this many times as long as the last pass took, and at least
/// a lease period. That keeps the checks to a small share of the coordinator's time.
const WAIT_PER_PASS: u32 = 4;

pub(crate) async fn run(shared: Arc<Shared>) {
    let (me, mut last_pass) = (rand::random(), Duration::ZERO);
    loop {
        shared.next_round(|outlook| outlook.has_checks).await;
        match check(
            &shared,
            me,
            shared.config.lease.max(last_pass * WAIT_PER_PASS),
        )
        .await
        {
            Ok(took) => last_pass = took.unwrap_or(last_pass),
            Err(error) => tracing::debug!(%error, "cannot check tallies"),
        }
    }
}

/// Checks one batch, if one is due and no other coordinator is at it. Returns how long that took.
async fn check(
    Shared { store, config, .. }: &Shared,
    me: i64,
    patience: Duration,
) -> Result<Option<Duration>> {
    if !store.take_checking_turn(me, config.lease).await? {
        return Ok(None);
    }
    let due = Arc::new(store.unchecked(patience).await?);
    if due.is_empty() {
        return Ok(None);
    }
    tracing::info!(ranges = due.len(), "checking tallies in closed form");
    let (start, shared) = (Instant::now(), due.clone());
    let work = move |control: &Control| {
        let claims = Vec::from_iter(shared.iter());
        pellsweep_verify::recount(&claims, rand::random(), 0, control, log_progress(start)).ok()
    };
    let keep = |_| async {
        store
            .take_checking_turn(me, config.lease)
            .await
            .unwrap_or(true)
    };
    let Some(recounts) = compute(config, work, keep).await else {
        return Ok(None);
    };
    let took = start.elapsed();

    let mut found = Recounted::default();
    for (claim, recount) in due.iter().zip(recounts) {
        match recount {
            Recount::Right | Recount::RightInSum => found.right.push(claim),
            Recount::Wrong(truth) => found.wrong.push((claim, truth)),
            Recount::PassedOver => found.passed_over.push(claim),
            Recount::Open => {}
        }
    }
    // The pass was long, so its result is worth waiting for the database.
    while let Err(error) = store.record_tallies(&found).await {
        tracing::warn!(%error, "cannot record the tally check; will keep trying");
        tokio::time::sleep(config.heartbeat()).await;
    }
    for (claim, _) in &found.wrong {
        tracing::error!(range = %claim.range, "a tally is wrong: the range is requeued");
    }
    let (passed, failed) = (found.right.len(), found.wrong.len());
    let left_to_audits = found.passed_over.len();
    tracing::info!(
        passed,
        failed,
        left_to_audits,
        left = due.len() - passed - failed - left_to_audits,
        "checked tallies"
    );
    Ok(Some(took))
}

/// Logs the share of a pass that is done, every half minute.
fn log_progress(start: Instant) -> impl Fn(f64) + Sync {
    let logged = AtomicU32::new(0);
    move |share| {
        let intervals = (start.elapsed().as_secs() / 30) as u32;
        if logged.fetch_max(intervals, Relaxed) < intervals {
            tracing::info!(percent = (100.0 * share) as u32, "checking tallies");
        }
    }
}
