//! Claimed findings. One that exact arithmetic confirms outranks every vote: a run that rules it
//! out is wrong, whether it came before or comes after. All of this needs the exclusive hold.

use pellsweep_workload::{Case, Workload};
use sqlx::PgConnection;

use super::withdrawal::{self, Offence};
use crate::{
    Result,
    tables::{cases, numeric::Numeric},
};

/// Stores a claim, unless that case is stored. Returns the stored runs that it contradicts, for
/// [`condemn_those_that_missed`]. Call it before the run that makes the claim is stored.
pub(crate) async fn record(
    db: &mut PgConnection,
    workload: &Workload,
    case: &Case,
    is_confirmed: bool,
    worker_id: i64,
) -> Result<Vec<i64>> {
    let is_known = workload.knows(case);
    if !(is_known && is_confirmed) {
        tracing::error!(%workload, at = %case.at, confirmed = is_confirmed, "an exception is claimed");
    }
    // If the value is new, no stored run has a finding there. One that left it open is not wrong.
    Ok(sqlx::query_scalar(
        "WITH stored AS (
             INSERT INTO private.findings (problem, at, workload, parameters, confirmed, known, worker_id, digest)
             VALUES ($1, $2, $3, $4::jsonb, $5, $6, $7, $8) ON CONFLICT DO NOTHING)
         SELECT id FROM private.reports
         WHERE $5 AND NOT EXISTS (SELECT FROM private.findings WHERE problem = $1 AND at = $2 AND confirmed)
           AND workload IN (SELECT key FROM private.workloads WHERE problem = $1)
           AND state IN ('counted', 'audit') AND $2 BETWEEN first AND last
           AND digest NOT IN (SELECT digest FROM private.undecided JOIN private.reports ON id = report_id WHERE at = $2)",
    )
    .bind(workload.problem())
    .bind(Numeric::from(case.at))
    .bind(workload.to_string())
    .bind(cases::write(workload, case))
    .bind(is_confirmed)
    .bind(is_known)
    .bind(worker_id)
    .bind(case.digest())
    .fetch_all(db)
    .await?)
}

/// Condemns these runs, and upholds the audits of them that have a finding.
pub(crate) async fn condemn_those_that_missed(db: &mut PgConnection, runs: &[i64]) -> Result<()> {
    if runs.is_empty() {
        return Ok(());
    }
    sqlx::query(
        "UPDATE private.reports SET mismatch = 'exact arithmetic', upheld = id <> ALL($1)
         WHERE id = ANY($1) OR audit_of = ANY($1) AND findings > 0",
    )
    .bind(runs)
    .execute(&mut *db)
    .await?;
    withdrawal::condemn(db, runs, Offence::MissedException).await
}
