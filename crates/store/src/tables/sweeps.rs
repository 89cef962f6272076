//! The rows of sweeps, and the mark on those that are finished.
//!
//! Claims and upkeep pass over a sweep once it has `finished_at`, so their cost does not grow with
//! the sweeps of the past. No view goes by that mark.

use pellsweep_workload::Check;
use sqlx::{PgConnection, Row};

use super::span::Span;
use crate::Result;

/// What a sweep asks for besides its range.
#[derive(Clone, Copy)]
pub(crate) struct Demands {
    pub bounds: bool,
    pub tally_check: bool,
}

/// Adds a sweep, and returns its id. Each of its values must be in one of the three places by the commit.
pub(crate) async fn insert(
    db: &mut PgConnection,
    name: &str,
    span: &Span,
    demands: Demands,
) -> Result<i64> {
    let row = span
        .query(
            "WITH known AS (INSERT INTO private.workloads VALUES ($1, $8, $9) ON CONFLICT DO NOTHING)
             INSERT INTO private.sweeps (workload, first, last, name, keep_bounds, check_tally, work, served)
             SELECT $1, $2, $3, $4, $5, $6, $7, coalesce(min(served), 0)
             FROM private.sweeps WHERE state = 'active' AND finished_at IS NULL
             RETURNING id",
        )
        .bind(name)
        .bind(span.workload.has_bounds() && demands.bounds)
        .bind(span.workload.checked_by() == Check::Recount && demands.tally_check)
        .bind(span.work())
        .bind(span.workload.problem())
        .bind(span.workload.kind())
        .fetch_one(db)
        .await?;
    Ok(row.try_get(0)?)
}

/// Marks the active sweeps that have become done.
pub(crate) async fn mark_finished(db: &mut PgConnection) -> Result<()> {
    sqlx::query(
        "UPDATE private.sweeps SET finished_at = now()
         WHERE id = ANY(ARRAY(SELECT id FROM private.sweeps s
                              WHERE finished_at IS NULL AND state = 'active'
                                AND (SELECT phase FROM private.phases WHERE id = s.id) = 'done'
                              FOR NO KEY UPDATE SKIP LOCKED))",
    )
    .execute(db)
    .await?;
    Ok(())
}

/// Clears the mark on the sweeps that have work again. The exclusive hold is needed, which keeps
/// [`mark_finished`] from setting it on the strength of what it saw before.
pub(crate) async fn reopen(db: &mut PgConnection) -> Result<()> {
    sqlx::query(
        "UPDATE private.sweeps s SET finished_at = NULL
         WHERE finished_at IS NOT NULL AND (SELECT phase FROM private.phases WHERE id = s.id) <> 'done'",
    )
    .execute(db)
    .await?;
    Ok(())
}
