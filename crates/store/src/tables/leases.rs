//! A lease, and what becomes of its range when it ends without a report.

use std::time::Duration;

use pellsweep_workload::RangeResult;
use sqlx::PgConnection;

use super::{
    queue::{self, Entry},
    runs::{self, COORDINATOR, Key, Origin, Role, Run},
    span::{Span, read_all},
};
use crate::Result;

/// A range is split when it has failed this often. Its parts inherit one failure.
const SPLIT_AT: i32 = 2;
/// The number of parts. Each level costs a crash, so few levels are better than few parts.
const PARTS: i128 = 16;
/// A single value becomes undecided when it has failed this often: three times on its own.
const GIVE_UP_AT: i32 = 4;

/// The column `state`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, sqlx::Type)]
#[sqlx(type_name = "text", rename_all = "lowercase")]
pub(crate) enum LeaseState {
    /// Its range is its worker's.
    Held,
    /// Its range has gone back, but a late report can still be used.
    Lapsed,
    /// It was taken away for good. Its report is kept and never used.
    Void,
}

/// A range that was given to a worker.
#[derive(Clone, Debug, sqlx::FromRow)]
pub struct Lease {
    pub(crate) key: Key,
    pub(crate) worker_id: i64,
    pub(crate) solver_version: String,
    pub(crate) sweep_id: i64,
    /// What to sweep.
    #[sqlx(flatten)]
    pub span: Span,
    /// Whether the report must have a row for each b.
    pub keep_bounds: bool,
    failures: i32,
    pub(crate) audit_of: Option<i64>,
    pub(crate) state: LeaseState,
    pub(crate) steps: Option<i64>,
    pub(crate) idle_beats: i32,
}

/// How many seconds a lease outlives its last heartbeat. The rest of the period is for a
/// coordinator to notice and for another worker to ask.
pub(crate) fn silence_allowed(period: Duration) -> f64 {
    period.as_secs_f64() * 0.75
}

/// Takes a span away from whoever is sweeping a part of it. Their ranges go back to the queue.
pub(crate) async fn overtake(db: &mut PgConnection, span: &Span) -> Result<()> {
    let sql = "UPDATE private.leases SET state = 'lapsed'
               WHERE state = 'held' AND audit_of IS NULL AND workload = $1 AND last >= $2 AND first <= $3
               RETURNING *";
    for overtaken in read_all::<Lease>(&span.query(sql).fetch_all(&mut *db).await?)? {
        overtaken.give_back(db, None).await?;
    }
    Ok(())
}

impl Lease {
    /// Whether the range has failed before.
    pub fn is_suspect(&self) -> bool {
        self.failures > 0
    }

    pub(crate) fn is_held(&self) -> bool {
        self.state == LeaseState::Held
    }

    /// The origin of a run that answers this lease.
    pub(crate) fn origin<'a>(&'a self, machine: Option<&'a str>) -> Origin<'a> {
        Origin {
            key: self.key,
            worker_id: self.worker_id,
            solver_version: &self.solver_version,
            machine,
            sweep_id: self.sweep_id,
            keep_bounds: self.keep_bounds,
        }
    }

    /// Puts back the range of a lease that was held until now. With a `failure`, the range may be
    /// to blame, and one that keeps failing is narrowed down.
    pub(crate) async fn give_back(
        &self,
        db: &mut PgConnection,
        failure: Option<&str>,
    ) -> Result<()> {
        if self.audit_of.is_some() {
            return self.give_audit_back(db, failure.is_some()).await;
        }
        let failures = self.failures + i32::from(failure.is_some());
        let whole = Entry {
            span: self.span.clone(),
            failures,
            avoid: None,
        };
        let Some(failure) = failure.filter(|_| failures >= SPLIT_AT) else {
            return queue::push(db, whole).await;
        };
        // If the worker is at fault and not the range, another worker will show it.
        let avoid = Some(self.worker_id);
        match self.span.range.count() {
            1 if failures >= GIVE_UP_AT => self.give_up(db, failure).await,
            1 => queue::push(db, Entry { avoid, ..whole }).await,
            count => {
                tracing::warn!(method = %self.span.workload, range = %self.span.range, failure, "splitting a range that keeps failing");
                let width = (count + PARTS - 1) / PARTS;
                let starts = (0..PARTS).map(|part| self.span.range.from() + part * width);
                for span in starts.filter_map(|start| self.span.clip(start, start + width - 1)) {
                    queue::push(
                        db,
                        Entry {
                            span,
                            failures: 1,
                            avoid,
                        },
                    )
                    .await?;
                }
                Ok(())
            }
        }
    }

    /// An audit is never dropped. The view `private.auditors` says who may try it next.
    async fn give_audit_back(&self, db: &mut PgConnection, has_failed: bool) -> Result<()> {
        sqlx::query(
            "UPDATE private.audits
             SET lease_key = NULL, failures = failures + $4::integer,
                 failed_by = CASE WHEN $4 THEN array_remove(failed_by, $3) || $3 ELSE failed_by END
             WHERE report_id = $1 AND lease_key = $2",
        )
        .bind(self.audit_of)
        .bind(self.key)
        .bind(self.worker_id)
        .bind(has_failed)
        .execute(db)
        .await?;
        Ok(())
    }

    /// Finishes a single value as undecided, in the coordinator's name.
    async fn give_up(&self, db: &mut PgConnection, failure: &str) -> Result<()> {
        let Span { workload, range } = self.span.clone();
        tracing::error!(method = %workload, b = %range.from(), failure, "giving up on a value: it is undecided");
        let reason = format!("workers failed on it again and again; the last failure: {failure}");
        let result = RangeResult::given_up(workload, range, reason);
        let origin = Origin {
            worker_id: COORDINATOR,
            // The lease keeps its key, so that a late report for it is not taken for a repeat.
            key: self.key.map(|byte| !byte),
            ..self.origin(None)
        };
        let run = Run {
            origin,
            result: &result,
            seconds: 0.0,
            evidence: None,
        };
        runs::insert(db, &[(run, Role::GivenUp)]).await
    }
}
