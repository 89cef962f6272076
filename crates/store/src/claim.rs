//! Handing out work.

use std::time::Duration;

use pellsweep_solver::{Method, Range};
use sqlx::{FromRow, PgConnection};

use crate::{
    Caller, Key, Lease, Result, Store,
    access::{COORDINATOR, Known, touch},
    lease::silence_allowed,
    queue::Entry,
    session::{BRIEF, connected},
    span::Span,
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

/// The lowest stretch of open b in the sweep whose turn it is.
#[derive(Clone, Copy, Debug)]
pub struct Opening {
    /// The sweep's method.
    pub method: Method,
    /// The stretch.
    pub range: Range,
    /// Whether its report must have a row for each b.
    pub keep_bounds: bool,
}

/// A request for work, from a worker that has been let in.
struct Claim<'a> {
    worker: i64,
    solver_version: &'a str,
    key: Key,
    silence: f64,
}

/// Claims queue for one row, so none may hold it while it waits for the disk. The lease is made
/// durable by the next commit, which [`Store::claim`] makes before it answers.
const BEGIN_WITHOUT_FLUSH: &str = "BEGIN; SET LOCAL synchronous_commit = off";

impl Store {
    /// Finds work for a worker: an audit if one waits, or else the front of an opening, as far as
    /// `carve` says. A repeat with the same key gets the same lease.
    pub async fn claim(
        &self,
        caller: &Caller,
        key: Key,
        period: Duration,
        carve: impl Fn(Opening) -> Range,
    ) -> Result<Offer> {
        let (claim, mut lease) = connected!(self, db => {
            let worker = Known::look_up(db, caller).await?.in_good_standing()?.enrol(db, caller).await?;
            let claim = Claim { worker, solver_version: &caller.solver_version, key, silence: silence_allowed(period) };
            let lease = match claim.repeat(db).await? {
                Some(lease) => Some(lease),
                None => claim.audit(db).await?,
            };
            Ok((claim, lease))
        })?;
        if lease.is_none() {
            lease = connected!(self, BRIEF, Some(BEGIN_WITHOUT_FLUSH), db => claim.front(db, &carve).await)?;
        }
        connected!(self, db => {
            touch(db, claim.worker, caller, period).await?;
            match lease {
                Some(lease) => Ok(Offer::Lease(lease)),
                None => nothing_to_offer(db).await,
            }
        })
    }

    /// Leases to the coordinator a disputed range that no worker can decide.
    pub async fn claim_dispute(
        &self,
        caller: &Caller,
        key: Key,
        period: Duration,
    ) -> Result<Option<Lease>> {
        let solver_version = &caller.solver_version;
        let claim = Claim {
            worker: COORDINATOR,
            solver_version,
            key,
            silence: silence_allowed(period),
        };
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

impl Claim<'_> {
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
        .bind(self.solver_version)
        .bind(self.silence)
        .fetch_optional(db)
        .await?)
    }

    /// Cuts a lease off the lowest open range of the sweep that has been served least.
    async fn front(
        &self,
        db: &mut PgConnection,
        carve: impl Fn(Opening) -> Range,
    ) -> Result<Option<Lease>> {
        // This waits for a locked row: the rest of a sweep is one row, and to skip it would send
        // the worker away with nothing.
        let opening: Option<Front> = sqlx::query_as(
            "SELECT q.*, s.id AS sweep_id,
                    q.method = 'paper' AND EXISTS (
                        SELECT FROM private.sweeps WHERE keep_bounds AND state <> 'cancelled'
                                                     AND b_to >= q.b_from AND b_from <= q.b_to) AS keep_bounds
             FROM (SELECT * FROM private.sweeps WHERE state = 'active' AND finished_at IS NULL ORDER BY served, id) s,
             LATERAL (SELECT * FROM private.queue
                      WHERE method = s.method AND b_to >= s.b_from AND b_from <= s.b_to
                        AND (avoid IS DISTINCT FROM $1 OR NOT EXISTS (SELECT FROM private.live_workers WHERE id <> $1))
                      ORDER BY b_to LIMIT 1 FOR UPDATE) q
             LIMIT 1",
        )
        .bind(self.worker)
        .fetch_optional(&mut *db)
        .await?;
        let Some(Front {
            entry,
            sweep_id,
            keep_bounds,
        }) = opening
        else {
            return Ok(None);
        };

        let Span { method, range } = entry.span;
        let end = carve(Opening {
            method,
            range,
            keep_bounds,
        })
        .to();
        let piece = entry.span.clip(1, end).unwrap_or(entry.span);
        let rest = entry.span.clip(piece.range.to() + 1, u64::MAX);
        let row = piece
            .query(
                "WITH shortened AS (
                     UPDATE private.queue SET b_from = $3 + 1, work = $5 WHERE method = $1 AND b_to = $4 AND $3 < $4
                 ), emptied AS (
                     DELETE FROM private.queue WHERE method = $1 AND b_to = $4 AND $3 = $4
                 ), served AS (
                     UPDATE private.sweeps SET served = served + $6, started_at = coalesce(started_at, now()) WHERE id = $7
                 )
                 INSERT INTO private.leases (method, b_from, b_to, work, sweep_id, keep_bounds, failures,
                                             key, worker_id, solver_version, expires_at)
                 VALUES ($1, $2, $3, $6, $7, $8, $9, $10, $11, $12, clock_timestamp() + make_interval(secs => $13))
                 RETURNING *",
            )
            .bind(range.to() as i64)
            .bind(rest.map_or(0.0, Span::work))
            .bind(piece.work())
            .bind(sweep_id)
            .bind(keep_bounds)
            .bind(entry.failures)
            .bind(self.key)
            .bind(self.worker)
            .bind(self.solver_version)
            .bind(self.silence)
            .fetch_one(db)
            .await?;
        Ok(Some(Lease::from_row(&row)?))
    }
}

#[derive(FromRow)]
struct Front {
    #[sqlx(flatten)]
    entry: Entry,
    sweep_id: i64,
    keep_bounds: bool,
}
