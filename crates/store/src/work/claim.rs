//! Answering a worker that asks for work.

use std::time::Duration;

use pellsweep_workload::Range;
use sqlx::PgConnection;

use super::{
    arrival::Arrival,
    audit_lease,
    queue_head::{HeadClaim, Opening},
};
use crate::{
    Result, Store,
    connection::session::connected,
    tables::{
        leases::Lease,
        locks::{Hold, holding},
        numeric::Numeric,
        runs::Key,
    },
    trust::standing::{Caller, Standing, keep_alive},
};

/// The answer to a worker that asks for work.
#[derive(Debug)]
pub enum Offer {
    /// A range to sweep.
    Lease(Lease),
    /// Nothing now, but some sweep is not done.
    Wait,
    /// Every sweep is done, paused, cancelled, or out of the worker's reach.
    AllDone,
}

impl Store {
    /// Finds work for a worker: an audit if one waits, or else the front of an opening, as far as
    /// `carve` says. A repeat with the same key gets the same lease.
    pub async fn claim(
        &self,
        caller: &Caller,
        key: Key,
        period: Duration,
        carve: impl Fn(Opening) -> Range + Send + Sync + 'static,
    ) -> Result<Offer> {
        let arrival = Arrival {
            caller: caller.clone(),
            key,
            period,
        };
        let (worker_id, lease) = match self.in_batch(arrival.clone()).await? {
            // One that has lost its standing since is no longer alive, and so gets no audit.
            Some(admitted) if admitted.ticket.is_some() => holding!(self, Hold::Shared, db => {
                Ok((admitted.worker_id, audit_lease::for_worker(db, admitted.worker_id, &arrival).await?))
            })?,
            Some(admitted) => (admitted.worker_id, None),
            None => holding!(self, Hold::Shared, db => {
                let worker = Standing::lock(db, caller).await?.good()?.enrol(db, caller).await?;
                keep_alive(db, &[(worker, caller, period)]).await?;
                let lease = match granted_before(db, worker, key).await? {
                    Some(lease) => Some(lease),
                    None => audit_lease::for_worker(db, worker, &arrival).await?,
                };
                Ok((worker, lease))
            })?,
        };
        let claim = HeadClaim {
            worker_id,
            arrival,
            carve: Box::new(carve),
        };
        let lease = match lease {
            Some(lease) => Some(lease),
            None => self.in_batch(claim).await??,
        };
        match lease {
            Some(lease) => Ok(Offer::Lease(lease)),
            None => connected!(self, db => nothing_to_offer(db, caller).await),
        }
    }

    /// Leases to the coordinator a range in dispute or in doubt that no worker can decide. Like a
    /// worker, it is refused if its version is barred.
    pub async fn claim_dispute(
        &self,
        caller: &Caller,
        key: Key,
        period: Duration,
    ) -> Result<Option<Lease>> {
        holding!(self, Hold::Shared, db => {
            let coordinator = Standing::lock(db, caller).await?.good()?.holder()?;
            audit_lease::for_coordinator(db, coordinator.id, &Arrival { caller: caller.clone(), key, period }).await
        })
    }
}

/// The lease that an earlier request with this key got, whose reply must have been lost.
async fn granted_before(db: &mut PgConnection, worker: i64, key: Key) -> Result<Option<Lease>> {
    let sql = "SELECT * FROM private.leases WHERE key = $1 AND worker_id = $2";
    Ok(sqlx::query_as(sql)
        .bind(key)
        .bind(worker)
        .fetch_optional(db)
        .await?)
}

async fn nothing_to_offer(db: &mut PgConnection, caller: &Caller) -> Result<Offer> {
    let sql = "SELECT EXISTS (SELECT FROM private.sweeps JOIN private.workloads ON key = workload
                              WHERE state = 'active' AND finished_at IS NULL AND first <= private.reach($1, $2, kind))";
    let unfinished = sqlx::query_scalar(sql)
        .bind(&caller.kinds)
        .bind(Numeric::from(caller.max_b))
        .fetch_one(db)
        .await?;
    Ok(if unfinished {
        Offer::Wait
    } else {
        Offer::AllDone
    })
}
