//! What every coordinator does by the clock.

use std::time::Duration;

use sqlx::PgConnection;

use crate::{
    Result, Store,
    connection::session::connected,
    tables::{
        leases::Lease,
        locks::{Hold, holding},
        sweeps,
    },
    trust::{imports, tallies},
};

/// What a round of upkeep finds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outlook {
    /// How many workers are alive.
    pub workers: u32,
    /// Whether some range is disputed, or in doubt for a shortfall.
    pub has_disputes: bool,
    /// Whether some tally is due to be checked.
    pub has_checks: bool,
    /// Whether [`Store::tend_imports`] has something to do.
    pub has_imports: bool,
}

impl Store {
    /// Takes back the leases of silent workers, and notes which sweeps are done.
    /// Call it at least ten times in each lease period. Imports are audited at this `audit_share`.
    pub async fn tend(&self, period: Duration, audit_share: f64) -> Result<Outlook> {
        holding!(self, Hold::Shared, db => {
            grant_grace(db, period, audit_share).await?;
            lapse(db).await
        })?;
        holding!(self, Hold::Shared, db => {
            let has_checks = !tallies::due(db, period, 1).await?.is_empty();
            let sql = "SELECT (SELECT count(*) FROM private.live_workers), EXISTS (SELECT FROM private.audits WHERE urgent)";
            let (workers, has_disputes): (i64, bool) = sqlx::query_as(sql).fetch_one(&mut *db).await?;
            sweeps::mark_finished(db).await?;
            let has_imports = imports::need_tending(db).await?;
            Ok(Outlook { workers: workers as u32, has_disputes, has_checks, has_imports })
        })
    }

    /// Forgets leases too old for a late report, and ends readers that hold vacuum back.
    pub async fn tidy(&self) -> Result<()> {
        connected!(self, db => {
            sqlx::query("DELETE FROM private.leases WHERE state <> 'held' AND expires_at < now() - interval '90 days'")
                .execute(&mut *db)
                .await?;
            Ok(())
        })?;
        self.end_readers_older_than(Duration::from_secs(15 * 60))
            .await
    }
}

/// If no coordinator has been here for a while, workers have had nobody to send heartbeats to.
/// They get a full period to come back.
async fn grant_grace(db: &mut PgConnection, period: Duration, audit_share: f64) -> Result<()> {
    sqlx::query(
        "WITH last AS (
             SELECT tended_at, clock_timestamp() + make_interval(secs => $1) AS until FROM private.cluster FOR UPDATE
         ), outage AS (
             SELECT * FROM last WHERE clock_timestamp() > tended_at + make_interval(secs => $1 / 4)
         ), leases AS (
             UPDATE private.leases SET expires_at = greatest(expires_at, (SELECT until FROM outage))
             WHERE state = 'held' AND EXISTS (SELECT FROM outage)
         ), workers AS (
             UPDATE private.workers SET alive_until = (SELECT until FROM outage)
             WHERE id = ANY(ARRAY(SELECT id FROM private.workers WHERE alive_until > (SELECT tended_at FROM outage)
                                  FOR NO KEY UPDATE SKIP LOCKED))
         )
         UPDATE private.cluster SET tended_at = clock_timestamp(), audit_share = $2 FROM last",
    )
    .bind(period.as_secs_f64())
    .bind(audit_share)
    .execute(db)
    .await?;
    Ok(())
}

/// A report or a heartbeat holds its lease's lock, so this can never overwrite one. The array makes
/// the search run once: with `IN`, a plan made for few leases repeats it for each of them.
async fn lapse(db: &mut PgConnection) -> Result<()> {
    let lapsed: Vec<Lease> = sqlx::query_as(
        "UPDATE private.leases SET state = 'lapsed'
         WHERE key = ANY(ARRAY(SELECT key FROM private.leases WHERE state = 'held' AND expires_at < now()
                               LIMIT 1000 FOR UPDATE SKIP LOCKED))
         RETURNING *",
    )
    .fetch_all(&mut *db)
    .await?;
    for lease in lapsed {
        tracing::warn!(worker = lease.worker_id, method = %lease.method(), range = %lease.range(), "a lease has lapsed");
        lease.give_back(db, Some("the worker fell silent")).await?;
    }
    Ok(())
}
