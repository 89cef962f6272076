//! Too few near misses, in one report or summed over a worker's latest ones.
//!
//! Honest work falls short now and then, so this bars nobody. It forces audits, and they decide.

use pellsweep_workload::evidence::{Audit, Evidence, forced_audit};
use sqlx::{FromRow, PgConnection, Row, postgres::PgRow};

use crate::{Result, tables::runs::Key};

/// A worker's sum starts afresh when its lists should have held this many near misses, which is a
/// hundred full lists. A long honest past would otherwise hide a fault that is new.
const RECENT_LIMIT: f64 = 3200.0;

/// The evidence of a worker's latest counted reports, added up.
#[derive(Clone, Copy, Default)]
pub(crate) struct Recent(pub Evidence);

/// What must be done after a report is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Consequence {
    AuditThis,
    AuditRecent,
    StartAfresh,
}

impl Recent {
    /// Whether it speaks for honest work rather than against it.
    pub(crate) fn is_ample(&self) -> bool {
        // The level at which odds of one to one fall short.
        self.0.shortfall(2.0).is_none()
    }

    /// Adds the evidence of a report that is to be counted, as storing it will.
    pub(crate) fn add(&mut self, report: Option<Evidence>) -> Option<Consequence> {
        let report = report?;
        self.0 += report;
        match forced_audit(&report, &self.0) {
            Some(Audit::Report) => Some(Consequence::AuditThis),
            Some(Audit::Worker) => Some(Consequence::AuditRecent),
            None => (self.0.listed_expected > RECENT_LIMIT).then_some(Consequence::StartAfresh),
        }
    }
}

impl FromRow<'_, PgRow> for Recent {
    fn from_row(row: &PgRow) -> sqlx::Result<Self> {
        Ok(Self(Evidence {
            count: row.try_get::<i64, _>("recent_count")? as u64,
            expected: row.try_get("recent_expected")?,
            listed: row.try_get::<i64, _>("recent_listed")? as u64,
            listed_expected: row.try_get("recent_listed_expected")?,
        }))
    }
}

/// Marks the report with this key as short, and with `recent_too` all that its worker's sum rests
/// on. Returns them: each must now be judged, which opens its audit.
pub(crate) async fn mark(
    db: &mut PgConnection,
    worker: i64,
    key: Key,
    recent_too: bool,
) -> Result<Vec<i64>> {
    Ok(sqlx::query_scalar(
        "WITH worker AS (
             UPDATE private.workers
             SET shortfalls = shortfalls + (SELECT private.is_main(workload)::integer FROM private.reports WHERE lease_key = $2)
             WHERE id = $1 RETURNING recent_since
         ), this AS (
             SELECT id FROM private.reports WHERE lease_key = $2
         )
         UPDATE private.reports SET shortfall = true
         WHERE id BETWEEN least((SELECT recent_since FROM worker WHERE $3), (TABLE this)) AND (TABLE this)
           AND worker_id = $1 AND state = 'counted' AND near_misses IS NOT NULL AND NOT shortfall
         RETURNING id",
    )
    .bind(worker)
    .bind(key)
    .bind(recent_too)
    .fetch_all(db)
    .await?)
}

/// Empties the sums of these workers.
pub(crate) async fn start_afresh(db: &mut PgConnection, workers: &[i64]) -> Result<()> {
    sqlx::query(
        "UPDATE private.workers
         SET recent_since = NULL, recent_count = 0, recent_expected = 0, recent_listed = 0, recent_listed_expected = 0
         WHERE id = ANY($1)",
    )
    .bind(workers)
    .execute(db)
    .await?;
    Ok(())
}
