//! The rows of sweeps, and the mark on those that are finished.
//!
//! Claims and upkeep pass over a sweep once it has `finished_at`, so their cost does not grow with
//! the sweeps of the past. No view goes by that mark.

use pellsweep_workload::Check;
use sqlx::{PgConnection, Row};

use super::span::Span;
use crate::Result;

/// A sweep to be queued.
#[derive(Clone, Debug)]
pub struct NewSweep {
    /// What to call it. Names need not differ.
    pub name: String,
    /// What to sweep.
    pub span: Span,
    /// Whether it stores no row of bounds for each value.
    pub summary_only: bool,
    /// Whether it goes without the recount of its tallies.
    pub skip_tally_check: bool,
    /// Whether an earlier sweep of the same workload and range, in any state, stands in for it.
    pub once: bool,
}

/// Adds a sweep, and returns its id. Each of its values must be in one of the three places by the commit.
pub(crate) async fn insert(db: &mut PgConnection, sweep: &NewSweep) -> Result<i64> {
    let span = &sweep.span;
    let row = span
        .query(
            "WITH known AS (INSERT INTO private.workloads VALUES ($1, $8, $9, $10) ON CONFLICT DO NOTHING)
             INSERT INTO private.sweeps (workload, first, last, name, keep_bounds, check_tally, work, served)
             SELECT $1, $2, $3, $4, $5, $6, $7, coalesce(min(served), 0)
             FROM private.sweeps WHERE state = 'active' AND finished_at IS NULL
             RETURNING id",
        )
        .bind(&sweep.name)
        .bind(span.workload.has_bounds() && !sweep.summary_only)
        .bind(span.workload.checked_by() == Check::Recount && !sweep.skip_tally_check)
        .bind(span.work())
        .bind(span.workload.problem())
        .bind(span.workload.kind())
        .bind(span.workload.has_near_misses())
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
///
/// A sweep that now has more to do than it ever had starts its progress afresh.
pub(crate) async fn reopen(db: &mut PgConnection) -> Result<()> {
    sqlx::query(
        "UPDATE private.sweeps s SET finished_at = NULL
         WHERE finished_at IS NOT NULL AND (SELECT phase FROM private.phases WHERE id = s.id) <> 'done'",
    )
    .execute(&mut *db)
    .await?;
    sqlx::query(
        "WITH rest AS MATERIALIZED (TABLE private.work_left)
         UPDATE private.sweeps s SET new_work = rest.work FROM rest WHERE rest.id = s.id AND rest.work > s.new_work",
    )
    .execute(db)
    .await?;
    Ok(())
}

/// For some open sweeps, how much of its new work the workers have done.
pub(crate) struct Achieved(Vec<(i64, f64)>);

impl Achieved {
    /// For a sweep that has just been submitted.
    pub(crate) fn nothing(sweep: i64) -> Self {
        Self(vec![(sweep, 0.0)])
    }

    /// For every open sweep.
    pub(crate) async fn read(db: &mut PgConnection) -> Result<Self> {
        let sql = "WITH rest AS MATERIALIZED (TABLE private.work_left)
                   SELECT id, greatest(coalesce(new_work, s.work) - rest.work, 0) FROM private.sweeps s JOIN rest USING (id)";
        Ok(Self(sqlx::query_as(sql).fetch_all(db).await?))
    }

    /// Makes each sweep's new work this and what is now left, so that nothing else shows as progress.
    pub(crate) async fn rebase(self, db: &mut PgConnection) -> Result<()> {
        let (ids, amounts): (Vec<i64>, Vec<f64>) = self.0.into_iter().unzip();
        sqlx::query(
            "WITH rest AS MATERIALIZED (TABLE private.work_left)
             UPDATE private.sweeps s SET new_work = achieved + rest.work
             FROM unnest($1, $2) AS a (id, achieved) JOIN rest USING (id) WHERE s.id = a.id",
        )
        .bind(ids)
        .bind(amounts)
        .execute(db)
        .await?;
        Ok(())
    }
}
