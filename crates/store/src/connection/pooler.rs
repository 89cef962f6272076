//! Refusing a pooler that lends its sessions out by the transaction.
//!
//! Behind one, a connection's settings go to whoever is served next, and ours run without them:
//! a report could be acknowledged before it is on disk.

use sqlx::{Connection, PgConnection, Row, postgres::PgConnectOptions};

use super::target;
use crate::{Error, Result};

/// On a busy pooler a single round could look right by chance.
const ROUNDS: usize = 4;

/// Names the server's session. It is a simple query, which every pooler passes on.
async fn session_of(connection: &mut PgConnection) -> Result<String> {
    let sql = "SELECT pg_backend_pid() || ' ' || pg_postmaster_start_time()";
    let row = sqlx::raw_sql(sql).fetch_one(connection).await?;
    Ok(row.try_get(0)?)
}

/// Whether each of two connections keeps a session to itself. A pooler that reuses the latest
/// session gives both the same one; a pooler that takes its sessions in turn gives one two.
async fn keep_their_sessions(one: &mut PgConnection, other: &mut PgConnection) -> Result<bool> {
    let own = session_of(one).await?;
    for _ in 0..ROUNDS {
        if session_of(other).await? == own
            || session_of(one).await? != own
            || session_of(one).await? != own
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Fails if connections made with these options share sessions. It closes the one that it is given.
pub(super) async fn expect_own_sessions(
    options: &PgConnectOptions,
    mut one: PgConnection,
) -> Result<()> {
    let mut other = target::open(options).await?;
    let are_kept = keep_their_sessions(&mut one, &mut other).await?;
    one.close().await?;
    other.close().await?;
    are_kept.then_some(()).ok_or_else(|| Error::Access {
        place: target::place(options),
        cause:
            "it is a pooler in transaction or statement mode, which loses our settings, durable \
                commits among them: connect to PostgreSQL itself, or set pool_mode = session"
                .into(),
    })
}
