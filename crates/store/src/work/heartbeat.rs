//! Keeping a lease, handing it back, and leaving.

use std::time::Duration;

use sqlx::PgConnection;

use super::beat::{self, Beat, Locked};
use crate::{
    Result, Store,
    tables::{
        leases::{Lease, LeaseState},
        locks::{Hold, holding},
        queue,
        runs::{self, Key},
    },
    trust::standing::{Caller, Standing, keep_alive},
};

/// Whether a report for this lease could still be used.
async fn is_wanted(db: &mut PgConnection, locked: &Locked) -> Result<bool> {
    let lease = &locked.lease;
    Ok(locked.is_demanded
        && match lease.state {
            LeaseState::Held => true,
            LeaseState::Lapsed => {
                lease.audit_of.is_some() || runs::counted_in(db, &lease.span).await?.is_none()
            }
            LeaseState::Void => false,
        })
}

/// Takes the range of a lapsed lease again, if nobody else has taken it meanwhile.
async fn revive(db: &mut PgConnection, lease: &Lease) -> Result<bool> {
    if lease.audit_of.is_none() {
        return queue::take(db, &lease.span).await;
    }
    let sql = "UPDATE private.audits SET lease_key = $2 WHERE report_id = $1 AND lease_key IS NULL";
    let taken = sqlx::query(sql)
        .bind(lease.audit_of)
        .bind(lease.key)
        .execute(db)
        .await?;
    Ok(taken.rows_affected() == 1)
}

impl Store {
    /// Keeps a lease for another period, and says whether its result is still wanted. `steps` is
    /// the solver's count of them, if it has one. A solver that hangs loses its lease.
    pub async fn heartbeat(
        &self,
        caller: &Caller,
        key: Key,
        period: Duration,
        steps: Option<u64>,
    ) -> Result<bool> {
        let beat = Beat {
            caller: caller.clone(),
            key,
            period,
            steps: steps.map(|steps| steps as i64),
        };
        if self.in_batch(beat.clone()).await? {
            return Ok(true);
        }
        holding!(self, Hold::Shared, db => {
            let worker = Standing::lock(db, caller).await?.good()?.holder()?.id;
            keep_alive(db, &[(worker, caller, period)]).await?;
            let Some(locked) = beat::lock(db, key, worker).await? else { return Ok(false) };
            let lease = &locked.lease;
            let hangs = beat.shows_a_hang(lease);
            let wanted = !hangs && is_wanted(db, &locked).await?;

            let state = match lease.state {
                LeaseState::Held if hangs => {
                    tracing::warn!(worker, method = %lease.span.workload, range = %lease.span.range, "a solver makes no progress");
                    lease.give_back(db, Some("the solver made no progress")).await?;
                    LeaseState::Lapsed
                }
                LeaseState::Lapsed if wanted && revive(db, lease).await? => LeaseState::Held,
                unchanged => unchanged,
            };
            beat::record(db, &[(&beat, lease, state)]).await?;
            Ok(wanted)
        })
    }

    /// Takes a lease back unfinished, if the worker has it. `failure` says what went wrong, if anything.
    pub async fn release(&self, caller: &Caller, key: Key, failure: Option<&str>) -> Result<()> {
        holding!(self, Hold::Shared, db => {
            let Some(worker) = Standing::lock(db, caller).await?.worker else { return Ok(()) };
            let sql = "DELETE FROM private.leases WHERE key = $1 AND worker_id = $2 RETURNING *";
            let lease: Option<Lease> = sqlx::query_as(sql).bind(key).bind(worker.id).fetch_optional(&mut *db).await?;
            match lease {
                Some(lease) if lease.is_held() => lease.give_back(db, failure).await,
                _ => Ok(()),
            }
        })
    }

    /// Notes that a worker has gone.
    pub async fn leave(&self, caller: &Caller) -> Result<()> {
        holding!(self, Hold::Shared, db => match Standing::lock(db, caller).await?.good().and_then(Standing::holder) {
            Ok(worker) => keep_alive(db, &[(worker.id, caller, Duration::ZERO)]).await,
            Err(_) => Ok(()),
        })
    }
}
