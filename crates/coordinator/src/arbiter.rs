//! The third run of a disputed range, when there is no third worker to make it.
//!
//! Neither of two workers that disagree may decide: a faulty one would repeat its mistake and win.

use std::{sync::Arc, time::Instant};

use pellsweep_solver::{Control, Options, VERSION, kernel_name, self_test, sweep};
use pellsweep_store::{Caller, Delivery, Result};

use crate::{Shared, compute::compute};

pub(crate) async fn run(shared: Arc<Shared>) {
    loop {
        shared.next_round(|outlook| outlook.has_disputes).await;
        if let Err(error) = decide_one(&shared).await {
            tracing::debug!(%error, "cannot look for disputes");
        }
    }
}

async fn decide_one(Shared { store, config, .. }: &Shared) -> Result<()> {
    let me = Caller {
        token_hash: None,
        name: String::new(),
        solver_version: VERSION.into(),
        kernel: kernel_name().into(),
        threads: 0,
    };
    let key = rand::random();
    let Some(lease) = store.claim_dispute(&me, key, config.lease).await? else {
        return Ok(());
    };
    let (method, range, options) = (
        lease.method(),
        lease.range(),
        Options::default().keep_bounds(lease.keep_bounds),
    );
    tracing::warn!(%method, %range, "recomputing a disputed range here, since no third worker can");

    let start = Instant::now();
    let work = move |control: &Control| match self_test() {
        Ok(()) => sweep(method, range, options, control).map(Ok),
        Err(failure) => Ok(Err(failure)),
    };
    let keep = || async {
        store
            .heartbeat(&me, key, config.lease)
            .await
            .unwrap_or(true)
    };
    match compute(config, work, keep).await {
        Some(Ok(report)) => {
            let delivery = Delivery::new(key, report, start.elapsed().as_secs_f64());
            store.report(&me, &delivery, false).await.map(drop)
        }
        failed => {
            tracing::error!(?failed, "cannot decide the dispute here");
            store.release(&me, key, None).await?;
            tokio::time::sleep(config.lease).await;
            Ok(())
        }
    }
}
