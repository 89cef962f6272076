//! Connections that cannot hang, and that never go back to the pool in an unknown state.
//!
//! Every statement runs inside [`connected!`]. If the database vanishes, or
//! the caller gives up, the socket is closed and its place in the pool is free at once.

use std::{sync::Arc, time::Duration};

use deadpool::managed::{Object, PoolError};
use sqlx::{Connection, PgConnection};
use tokio::time::timeout;

use super::{
    batcher::Batchers,
    pool::{self, Connector, Pool},
    pooler,
    target::{self, Target},
};
use crate::{Error, Result};

/// A pool of connections to the database. Clones share it.
#[derive(Clone)]
pub struct Store {
    pub(super) pool: Pool,
    pub(super) batchers: Arc<Batchers>,
}

const CONNECTIONS: usize = 15;

/// The time for an ordinary call, which is far more than any needs.
pub(crate) const BRIEF: Duration = Duration::from_secs(15);
/// The time for a report, which may have to requeue all that a worker has done.
pub(crate) const PATIENT: Duration = Duration::from_secs(60);
/// The time for a call whose work grows with the database.
pub(crate) const LONG: Duration = Duration::from_secs(3600);

/// A frozen client must not keep its locks, nor a vanished one its connections. The limit on TCP is
/// for a client that stops reading, and whose role a coordinator has no right to end.
/// Compiling a plan would take longer than running it. A commit must mean that it is on disk.
const SETTINGS: &str = "SET idle_in_transaction_session_timeout = '6s'; SET lock_timeout = '12s';
    SET tcp_user_timeout = '10s'; SET tcp_keepalives_idle = 60; SET jit = off; SET search_path = public; SET extra_float_digits = 2;
    SET default_transaction_isolation = 'read committed';
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'";

/// A batcher's few statements take arrays. For short ones PostgreSQL would plan them afresh each
/// time, which takes longer than running them. A plan that is kept must use indexes even if its
/// table was empty when it was made: a thousand workers fill `leases` in a second.
const BATCHER_SETTINGS: &str = "SET plan_cache_mode = force_generic_plan; SET enable_seqscan = off";

/// Runs the block with `$db` bound to a `&mut PgConnection`, within a time limit. With `$begin`
/// it is one transaction, which commits if the block returns `Ok`.
///
/// Its future is boxed, or every call would copy that large state, even one that a batch serves.
macro_rules! connected {
    ($store:expr, $db:ident => $body:expr) => {
        $crate::connection::session::connected!($store, $crate::connection::session::BRIEF, None, $db => $body)
    };
    ($store:expr, $limit:expr, $begin:expr, $db:ident => $body:expr) => {
        $store
            .within($limit, Box::pin(async {
                let mut session = $store.session($begin).await?;
                let $db = session.connection();
                let result: $crate::Result<_> = async { $body }.await;
                session.end(result).await
            }))
            .await
    };
}

pub(crate) use connected;

/// A connection that is closed when dropped, unless it has been through [`end`](Self::end).
pub(crate) struct Session {
    connection: Option<Object<Connector>>,
    in_transaction: bool,
}

impl Session {
    pub(crate) fn connection(&mut self) -> &mut PgConnection {
        self.connection
            .as_mut()
            .expect("only `end` takes the connection")
    }

    pub(crate) async fn end<T>(mut self, result: Result<T>) -> Result<T> {
        if matches!(
            result,
            Err(Error::Sql(_) | Error::Interrupted(_) | Error::Blocked(_))
        ) {
            return result;
        }
        if self.in_transaction {
            let ending = if result.is_ok() { "COMMIT" } else { "ROLLBACK" };
            sqlx::raw_sql(ending).execute(self.connection()).await?;
        }
        // This returns it to the pool.
        self.connection = None;
        result
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        drop(self.connection.take().map(Object::take));
    }
}

impl Store {
    /// Connects to the database, whatever is in it.
    pub async fn connect(url: &str) -> Result<Self> {
        let (options, first) = Target::parse(url)?.connect().await?;
        let apart = pool::new(&options, Batchers::COUNT + 1, &[SETTINGS, BATCHER_SETTINGS]);
        let store = Self {
            pool: pool::new(&options, CONNECTIONS, &[SETTINGS]),
            batchers: Batchers::new(apart).into(),
        };
        store
            .within(BRIEF, pooler::expect_own_sessions(&options, first))
            .await?;
        Ok(store)
    }

    /// The same database through the connections that are kept apart: one for each batcher, and one
    /// for the look at frozen clients.
    pub(crate) fn apart(&self) -> Self {
        Self {
            pool: self.batchers.pool.clone(),
            batchers: self.batchers.clone(),
        }
    }

    fn unreachable(&self, cause: String) -> Error {
        let place = target::place(&self.pool.manager().options);
        Error::Unreachable { place, cause }
    }

    pub(crate) async fn within<T>(
        &self,
        limit: Duration,
        call: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        let late = || self.unreachable(format!("no answer in {} seconds", limit.as_secs()));
        timeout(limit, call).await.unwrap_or_else(|_| Err(late()))
    }

    pub(crate) async fn session(&self, begin: Option<&'static str>) -> Result<Session> {
        let connection = match self.pool.get().await {
            Ok(connection) => connection,
            Err(PoolError::Backend(error)) => return Err(error),
            Err(_) => {
                // Those that hold its places may all be trying to connect, and then that is the cause.
                let probe = target::open(&self.pool.manager().options);
                probe.await?.close().await?;
                return Err(self.unreachable("every connection is busy".into()));
            }
        };
        let mut session = Session {
            connection: Some(connection),
            in_transaction: begin.is_some(),
        };
        if let Some(begin) = begin {
            sqlx::raw_sql(begin).execute(session.connection()).await?;
        }
        Ok(session)
    }
}
