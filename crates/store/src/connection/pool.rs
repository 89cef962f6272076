//! A pool that connects when it is first used, and lends the connection that came back last.
//!
//! The driver's own pool spends a round trip on each return. It also lends its connections in turn,
//! so that each call meets a server process whose caches are cold.

use std::time::{Duration, Instant};

use deadpool::managed::{self, Manager, Metrics, QueueMode, RecycleResult};
use sqlx::{Connection, PgConnection, postgres::PgConnectOptions};

use super::target::{self, CONNECT_LIMIT};
use crate::{Error, Result};

/// A connection that was last lent this long ago must first answer a ping, within this time too.
const STALE: Duration = Duration::from_secs(2);
const BETWEEN_ATTEMPTS: Duration = Duration::from_millis(250);

pub(super) type Pool = managed::Pool<Connector>;

pub(super) struct Connector {
    pub options: PgConnectOptions,
    /// The statements that each connection begins with.
    settings: &'static [&'static str],
}

pub(super) fn new(options: &PgConnectOptions, size: usize, settings: &'static [&str]) -> Pool {
    let options = options.clone();
    Pool::builder(Connector { options, settings })
        .max_size(size)
        .queue_mode(QueueMode::Lifo)
        .wait_timeout(Some(CONNECT_LIMIT))
        .recycle_timeout(Some(STALE))
        .runtime(deadpool::Runtime::Tokio1)
        .build()
        .expect("its time limits have a runtime")
}

impl Manager for Connector {
    type Type = PgConnection;
    type Error = Error;

    /// Waits out a short restart of the server.
    async fn create(&self) -> Result<PgConnection> {
        let start = Instant::now();
        let mut db = loop {
            match target::open(&self.options).await {
                Err(error) if error.is_passing() && start.elapsed() < CONNECT_LIMIT => {}
                outcome => break outcome?,
            }
            tokio::time::sleep(BETWEEN_ATTEMPTS).await;
        };
        for &statements in self.settings {
            sqlx::raw_sql(statements).execute(&mut db).await?;
        }
        Ok(db)
    }

    async fn recycle(&self, db: &mut PgConnection, metrics: &Metrics) -> RecycleResult<Error> {
        if metrics.last_used() >= STALE {
            db.ping().await.map_err(Error::from)?;
        }
        Ok(())
    }
}
