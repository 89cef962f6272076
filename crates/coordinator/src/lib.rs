//! The pellsweep coordinator: gRPC service, status page and metrics.
//!
//! A coordinator keeps nothing that matters in memory, so it can be killed at any moment, and
//! several can serve one database. [`serve`] runs one until it is told to stop.
//!
//! This crate is internal to the `pellsweep` binary. Its stable interfaces are gRPC and HTTP.

mod allowance;
mod arbiter;
mod auth;
mod compute;
mod download;
mod error;
mod frozen_clients;
mod grpc_status;
mod identity;
mod listener;
mod names;
mod scrutiny;
mod service;
mod shared;
mod sizing;
mod tally_check;
mod upkeep;
mod web;

use std::{sync::Arc, time::Duration};

use auth::Authenticator;
pub use download::pasted_command;
pub use error::Error;
pub use identity::{KeyPin, fingerprint, key_pin};
use pellsweep_protocol::{limits, v1::coordinator_server::CoordinatorServer};
use pellsweep_store::Store;
pub use shared::Config;
use shared::Shared;
use tokio::{net::TcpListener, sync::watch, task::JoinSet};
use tokio_util::sync::CancellationToken;
use tonic::{Status, service::Routes, transport::Server};

/// A graceful shutdown would wait for dead peers for ever. Every call is safe to repeat.
const SHUTDOWN_LIMIT: Duration = Duration::from_secs(3);

/// Serves workers on `grpc` and the status page on `http`, until `shutdown`. The schema must be
/// up to date. Once it runs, it outlasts any outage of the database.
pub async fn serve(
    store: Store,
    config: Config,
    grpc: TcpListener,
    http: TcpListener,
    shutdown: CancellationToken,
) -> Result<(), Error> {
    let Some(tls) = shutdown
        .run_until_cancelled(identity::acceptor(&store))
        .await
        .transpose()?
    else {
        return Ok(());
    };
    let shared = Arc::new(Shared {
        store: store.clone(),
        config,
        outlook: watch::Sender::default(),
    });
    let (health, health_service) = tonic_health::server::health_reporter();
    let service = CoordinatorServer::new(service::Service(shared.clone()))
        .max_decoding_message_size(limits::MESSAGE_BYTES);
    let authenticator = Authenticator::new(store.clone());
    let calls = authenticator.guard(Routes::new(service).into_axum_router(), Status::into_http);
    let downloads = download::router(store.clone(), &authenticator);
    let routes = Routes::from(downloads.merge(calls)).add_service(health_service);
    let (connections, accepting) = listener::accept(grpc, tls);
    let server = Server::builder()
        .accept_http1(true)
        .http2_keepalive_interval(Some(Duration::from_secs(60)))
        .http2_keepalive_timeout(Some(Duration::from_secs(60)))
        .max_concurrent_streams(16)
        .add_routes(routes)
        .serve_with_incoming_shutdown(connections, shutdown.clone().cancelled_owned());

    let mut parts = JoinSet::new();
    parts.spawn(accepting);
    parts.spawn(upkeep::run(shared.clone(), health));
    parts.spawn(frozen_clients::run(store.clone()));
    parts.spawn(arbiter::run(shared.clone()));
    parts.spawn(tally_check::run(shared));
    parts.spawn(async move { drop(axum::serve(http, web::router(store)).await) });
    let overdue = async {
        shutdown.cancelled().await;
        tokio::time::sleep(SHUTDOWN_LIMIT).await;
    };
    tokio::select! {
        served = server => served.map_err(|error| Error::Failed(error.to_string())),
        () = overdue => Ok(()),
        Some(ended) = parts.join_next() => Err(Error::Failed(format!("{ended:?}"))),
    }
}
