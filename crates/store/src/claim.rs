//! Handing out work.

use std::time::Duration;

use pellsweep_solver::Range;
use sqlx::PgConnection;

use crate::{
    Caller, Key, Lease, Opening, Result, Store,
    access::{COORDINATOR, Known, touch},
    lease::silence_allowed,
    session::connected,
};

/// The answer to a worker that asks for work.
#[derive(Debug)]
pub enum Offer {
    /// A range to sweep.
    Lease(Lease),
    /// Nothing now, but some sweep is not done.
    Wait,
    /// Every sweep is done, paused or cancelled.
    AllDone,
}

/// A request for work, from a worker that has been let in.
pub(crate) struct Claim {
    pub worker: i64,
    pub solver_version: String,
    pub key: Key,
    /// How many seconds the lease lasts without a heartbeat.
    pub silence: f64,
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
        let (claim, lease) = connected!(self, db => {
            let worker = Known::look_up(db, caller).await?.in_good_standing()?.enrol(db, caller).await?;
            touch(db, worker, caller, period).await?;
            let claim = Claim::new(worker, caller, key, period);
            let lease = match claim.repeat(db).await? {
                Some(lease) => Some(lease),
                None => claim.audit(db).await?,
            };
            Ok((claim, lease))
        })?;
        let lease = match lease {
            Some(lease) => Some(lease),
            None => self.claim_front(claim, carve).await?,
        };
        match lease {
            Some(lease) => Ok(Offer::Lease(lease)),
            None => connected!(self, db => nothing_to_offer(db).await),
        }
    }

    /// Leases to the coordinator a disputed range that no worker can decide.
    pub async fn claim_dispute(
        &self,
        caller: &Caller,
        key: Key,
        period: Duration,
    ) -> Result<Option<Lease>> {
        let claim = Claim::new(COORDINATOR, caller, key, period);
        connected!(self, db => {
            let stuck = sqlx::query_scalar(
                "SELECT a.report_id FROM private.disputed d JOIN private.audits a ON a.report_id = d.id
                 WHERE a.lease_key IS NULL AND (a.failures >= 2 OR NOT EXISTS (
                     SELECT FROM private.live_workers w
                     WHERE w.id <> a.worker_id AND w.id NOT IN (
                         SELECT worker_id FROM private.reports WHERE audit_of = a.report_id AND state = 'audit')))
                 LIMIT 1",
            )
            .fetch_optional(&mut *db)
            .await?;
            match stuck {
                Some(report) => claim.rerun(db, report).await,
                None => Ok(None),
            }
        })
    }
}

async fn nothing_to_offer(db: &mut PgConnection) -> Result<Offer> {
    let sql =
        "SELECT EXISTS (SELECT FROM private.sweeps WHERE state = 'active' AND finished_at IS NULL)";
    let unfinished = sqlx::query_scalar(sql).fetch_one(db).await?;
    Ok(if unfinished {
        Offer::Wait
    } else {
        Offer::AllDone
    })
}

impl Claim {
    fn new(worker: i64, caller: &Caller, key: Key, period: Duration) -> Self {
        Self {
            worker,
            solver_version: caller.solver_version.clone(),
            key,
            silence: silence_allowed(period),
        }
    }

    /// The lease that an earlier request with this key got, whose reply must have been lost.
    async fn repeat(&self, db: &mut PgConnection) -> Result<Option<Lease>> {
        let sql = "SELECT * FROM private.leases WHERE key = $1 AND worker_id = $2";
        Ok(sqlx::query_as(sql)
            .bind(self.key)
            .bind(self.worker)
            .fetch_optional(db)
            .await?)
    }

    /// A range that others have run and this worker has not. A dispute goes on through a pause.
    async fn audit(&self, db: &mut PgConnection) -> Result<Option<Lease>> {
        let waiting = sqlx::query_scalar(
            "SELECT a.report_id FROM private.audits a
             WHERE a.lease_key IS NULL AND a.worker_id <> $1
               AND NOT EXISTS (SELECT FROM private.reports
                               WHERE audit_of = a.report_id AND worker_id = $1 AND state = 'audit' OFFSET 0)
               AND (a.sweep_id NOT IN (SELECT id FROM private.sweeps WHERE state = 'paused')
                    OR a.report_id IN (SELECT id FROM private.disputed))
             LIMIT 1",
        )
        .bind(self.worker)
        .fetch_optional(&mut *db)
        .await?;
        match waiting {
            Some(report) => self.rerun(db, report).await,
            None => Ok(None),
        }
    }

    /// Leases the audit of a report, unless another claim is quicker.
    async fn rerun(&self, db: &mut PgConnection, report: i64) -> Result<Option<Lease>> {
        Ok(sqlx::query_as(
            "WITH taken AS (
                 UPDATE private.audits SET lease_key = $2
                 WHERE report_id = (SELECT report_id FROM private.audits
                                    WHERE report_id = $1 AND lease_key IS NULL FOR UPDATE SKIP LOCKED)
                 RETURNING failures)
             INSERT INTO private.leases (key, worker_id, solver_version, expires_at, sweep_id, method, b_from, b_to,
                                         work, keep_bounds, failures, audit_of)
             SELECT $2, $3, $4, now() + make_interval(secs => $5), r.sweep_id, r.method, r.b_from, r.b_to,
                    r.work, r.keep_bounds, taken.failures, r.id
             FROM taken, private.reports r WHERE r.id = $1
             RETURNING *",
        )
        .bind(report)
        .bind(self.key)
        .bind(self.worker)
        .bind(&self.solver_version)
        .bind(self.silence)
        .fetch_optional(db)
        .await?)
    }
}
