//! The runs of one range: reading their votes, and recording what they come to.

use sqlx::PgConnection;

use super::votes::{self, Vote};
use crate::{
    Result,
    tables::{bind::column, locks::Hold, runs::COORDINATOR},
};

/// Locks a counted report, and returns it and then its audits. Empty if it no longer counts.
/// The coordinator's own counted reports only give up on a b, so there is nothing to compare.
async fn read_votes(db: &mut PgConnection, target: i64) -> Result<Vec<Vote>> {
    Ok(sqlx::query_as(
        "WITH target AS (
             SELECT * FROM private.reports WHERE id = $1 AND state = 'counted' AND worker_id <> $2 FOR NO KEY UPDATE)
         SELECT id, worker_id, machine, digest, near_miss_digest, candidates, tally_checked, findings, shortfall,
                CASE WHEN counts IS NULL THEN checksum END AS checksum,
                (SELECT has_near_misses FROM private.workloads WHERE key = workload) AS owes_near_misses,
                (SELECT count(*) > 0 FROM private.imports WHERE worker_id = runs.worker_id) AS is_imported,
                mismatch IS NOT NULL AS is_contested, unproved IS NOT NULL AS is_unproved
         FROM (TABLE target
               UNION ALL SELECT r.* FROM private.reports r, target WHERE r.audit_of = $1 AND r.state = 'audit') runs
         ORDER BY id <> $1",
    )
    .bind(target)
    .bind(COORDINATOR)
    .fetch_all(db)
    .await?)
}

/// Locks a report. If a run by this worker is a new opinion on it, says whether it came from a file.
pub(crate) async fn admit(db: &mut PgConnection, target: i64, worker: i64) -> Result<Option<bool>> {
    let votes = read_votes(db, target).await?;
    let is_new = votes.iter().all(|vote| vote.worker_id != worker);
    Ok(votes.first().filter(|_| is_new).map(|it| it.is_imported))
}

/// The name under which a machine has run this report before, or else its own. A restart gives a
/// machine a new name, which its workers then show.
pub(crate) async fn earlier_name(
    db: &mut PgConnection,
    target: i64,
    machine: &str,
) -> Result<String> {
    Ok(sqlx::query_scalar(
        "SELECT coalesce(min(r.machine), $2) FROM private.reports r JOIN private.workers w ON w.id = r.worker_id
         WHERE (r.id = $1 OR r.audit_of = $1) AND w.machine = $2",
    )
    .bind(target)
    .bind(machine)
    .fetch_one(db)
    .await?)
}

/// Brings a report's audit up to date after a run has come or gone. Returns the runs that are
/// shown to be wrong, which the caller must condemn. Only agreement can do with a shared hold.
pub(crate) async fn judge(db: &mut PgConnection, hold: Hold, target: i64) -> Result<Vec<i64>> {
    let mut votes = read_votes(db, target).await?;
    if votes.is_empty() {
        return Ok(Vec::new());
    }
    if !votes::agree(&votes) {
        hold.expect_exclusive()?;
        tracing::warn!(
            report = target,
            runs = votes.len(),
            "runs of a range disagree"
        );
        for vote in &mut votes {
            let sql = "SELECT k, closeness FROM private.near_misses WHERE report_id = $1";
            vote.listed = sqlx::query_as(sql)
                .bind(vote.id)
                .fetch_all(&mut *db)
                .await?;
        }
    }
    let decision = votes::decide(&votes);
    sqlx::query(include_str!("record_decision.sql"))
        .bind(target)
        .bind(decision.state)
        .bind(decision.is_final)
        .bind(decision.is_urgent)
        .bind(decision.needs_near_misses)
        .bind(column(&votes, |vote| vote.worker_id))
        .bind(column(&votes, |vote| vote.machine.as_deref()))
        .execute(&mut *db)
        .await?;

    if decision.is_contested {
        sqlx::query("UPDATE private.reports SET mismatch = 'audit', upheld = $2 AND id <> ALL($3) WHERE id = ANY($1)")
            .bind(column(&votes, |vote| vote.id))
            .bind(decision.is_final)
            .bind(&decision.wrong)
            .execute(db)
            .await?;
    }
    Ok(decision.wrong)
}
