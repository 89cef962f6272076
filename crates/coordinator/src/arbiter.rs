//! The deciding run of a range in dispute or in doubt, when no worker can make it.
//!
//! Neither of two workers that disagree may decide: a faulty one would repeat its mistake and win.

use std::{sync::Arc, time::Instant};

use pellsweep_solver::wide::{VERSION, kernel_name};
use pellsweep_store::{Caller, Error, Outcome, Result, Span};
use pellsweep_workload::{Control, Options, Range, Workload, self_test};

use crate::{compute::compute, scrutiny::scrutinize, shared::Shared};

pub(crate) async fn run(shared: Arc<Shared>) {
    let mut was_refused = false;
    loop {
        shared.next_round(|outlook| outlook.has_disputes).await;
        let attempt = decide_one(&shared).await;
        match &attempt {
            Err(Error::Refused(refusal)) if !was_refused => {
                tracing::warn!(%refusal, "this coordinator leaves disputes to others");
            }
            Err(error) => tracing::debug!(%error, "cannot look for disputes"),
            Ok(()) => {}
        }
        was_refused = matches!(attempt, Err(Error::Refused(_)));
    }
}

async fn decide_one(Shared { store, config, .. }: &Shared) -> Result<()> {
    let me = Caller {
        token_hash: None,
        name: String::new(),
        name_fault: None,
        solver_version: VERSION.into(),
        kernel: kernel_name().into(),
        threads: 0,
        machine: None,
        kinds: Workload::kinds(),
        max_b: Range::ALL.to(),
        finds_near_misses: true,
    };
    let key = rand::random();
    let Some(lease) = store.claim_dispute(&me, key, config.lease).await? else {
        return Ok(());
    };
    let Span { workload, range } = lease.span;
    let (method, options) = (
        workload.to_string(),
        Options::default().keep_bounds(lease.keep_bounds),
    );
    tracing::warn!(%method, %range, "recomputing a range here, since no worker can decide it");

    let start = Instant::now();
    let work = move |control: &Control| {
        let tested = self_test()
            .inspect_err(|failure| tracing::error!(%failure, "the self-test has failed"));
        tested
            .ok()
            .and_then(|()| workload.run(range, options, control).ok())
    };
    let me = &me;
    let keep = |steps| async move {
        store
            .heartbeat(me, key, config.lease, Some(steps))
            .await
            .unwrap_or(true)
    };
    let outcome = match compute(config, work, keep).await {
        Some(report) => {
            let seconds = start.elapsed().as_secs_f64();
            let delivery = tokio::task::block_in_place(|| scrutinize(key, report, seconds));
            Some(store.report(me, &delivery, false).await?)
        }
        None => store.release(me, key, None).await.map(|()| None)?,
    };
    if !matches!(outcome, Some(Outcome::Compared | Outcome::Unused)) {
        tracing::warn!(%method, %range, ?outcome, "the range was not decided here");
        tokio::time::sleep(config.lease).await;
    }
    Ok(())
}
