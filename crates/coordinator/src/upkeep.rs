//! The clock of a coordinator: it takes back lapsed leases, and says whether the database answers.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use pellsweep_protocol::v1::coordinator_server::SERVICE_NAME;
use tonic_health::{ServingStatus, server::HealthReporter};

use crate::shared::Shared;

const TIDY_INTERVAL: Duration = Duration::from_secs(60);

pub(crate) async fn run(shared: Arc<Shared>, health: HealthReporter) {
    let Shared {
        store,
        config,
        outlook,
    } = &*shared;
    let (mut was_well, mut tidied) = (None, Instant::now());
    loop {
        let round = store.tend(config.lease, config.audit_share).await;
        if was_well != Some(round.is_ok()) {
            match &round {
                Err(error) => tracing::error!(%error, "cannot use the database; will keep trying"),
                Ok(_) if was_well.is_some() => tracing::info!("the database is back"),
                Ok(_) => {}
            }
            let status = if round.is_ok() {
                ServingStatus::Serving
            } else {
                ServingStatus::NotServing
            };
            for service in ["", SERVICE_NAME] {
                health.set_service_status(service, status).await;
            }
            was_well = Some(round.is_ok());
        }
        if let Ok(seen) = round {
            outlook.send_replace(seen);
            if seen.has_imports
                && let Err(error) = store.tend_imports().await
            {
                tracing::warn!(%error, "cannot vet the imports");
            }
            if tidied.elapsed() > TIDY_INTERVAL {
                tidied = Instant::now();
                store
                    .tidy()
                    .await
                    .unwrap_or_else(|error| tracing::warn!(%error, "cannot tidy up"));
            }
        }
        tokio::time::sleep(config.tick()).await;
    }
}
