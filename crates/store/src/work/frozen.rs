//! Sessions that hold the standing lock and wait for their own client.
//!
//! The server ends a transaction that is idle. It has no such limit for one in the middle of a
//! statement, whose client has stopped reading rows or sending parameters.

use crate::{Result, Store, connection::session::connected, tables::bind::column};

/// One statement of one session, which is waiting for its client.
#[derive(Clone, Debug, PartialEq, Eq, Hash, sqlx::FromRow)]
pub struct Frozen {
    /// The server's process.
    pub pid: i32,
    since: String,
}

/// Ends those of them that $1 and $2 name, and returns the others.
const LOOK: &str = "
    WITH frozen AS MATERIALIZED (
        SELECT pid, state_change::text AS since FROM pg_stat_activity a
        WHERE datname = current_database() AND state = 'active' AND wait_event_type = 'Client'
          AND EXISTS (SELECT FROM pg_locks WHERE pid = a.pid AND granted AND mode IN ('RowShareLock', 'ExclusiveLock')
                                             AND relation = 'private.barred_versions'::regclass))
    SELECT * FROM frozen
    WHERE NOT CASE WHEN (pid, since) IN (SELECT * FROM unnest($1, $2)) THEN pg_terminate_backend(pid) ELSE false END";

impl Store {
    /// Ends these sessions if they are still as they were, and returns the others that wait.
    pub async fn end_frozen(&self, overdue: &[Frozen]) -> Result<Vec<Frozen>> {
        // Every connection of the common pool may be waiting for the lock.
        let store = self.apart();
        connected!(store, db => {
            let query = sqlx::query_as(LOOK)
                .bind(column(overdue, |session| session.pid))
                .bind(column(overdue, |session| session.since.as_str()));
            Ok(query.fetch_all(db).await?)
        })
    }
}
