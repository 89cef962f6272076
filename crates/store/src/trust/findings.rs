//! Claimed findings. One that exact arithmetic confirms outranks every vote: a run that rules it
//! out is wrong, whether it came before or comes after. All of this needs the exclusive hold.

use pellsweep_workload::{Case, MOST_FINDINGS, Workload};
use sqlx::PgConnection;

use super::withdrawal::{self, Offence};
use crate::{
    Result,
    tables::{bind::column, cases, leases::Lease, numeric::Numeric},
};

/// So many claims of one run are named in the log.
const MOST_LOGGED: usize = 10;

/// Stores claims, each with whether it is confirmed, unless those cases are stored. Returns the stored
/// runs that they contradict, for [`condemn_those_that_missed`]. Call it before their own run is stored.
pub(crate) async fn record(
    db: &mut PgConnection,
    workload: &Workload,
    claims: impl IntoIterator<Item = (&Case, bool)>,
    worker_id: i64,
) -> Result<Vec<i64>> {
    let claims = Vec::from_iter(claims);
    if claims.is_empty() {
        return Ok(Vec::new());
    }
    let known = column(&claims, |(case, _)| workload.knows(case));
    let exceptions = claims.iter().zip(&known).filter(|(_, known)| !**known);
    for ((case, confirmed), _) in exceptions.take(MOST_LOGGED) {
        tracing::error!(%workload, at = %case.at, confirmed, "an exception is claimed");
    }
    Ok(sqlx::query_scalar(include_str!("record_findings.sql"))
        .bind(workload.problem())
        .bind(workload.to_string())
        .bind(worker_id)
        .bind(workload.lists_every_finding())
        .bind(column(&claims, |(case, _)| Numeric::from(case.at)))
        .bind(column(&claims, |(case, _)| cases::write(workload, case)))
        .bind(column(&claims, |(_, is_confirmed)| *is_confirmed))
        .bind(known)
        .bind(column(&claims, |(case, _)| case.digest()))
        .fetch_all(db)
        .await?)
}

/// How many confirmed exceptions lie in the sweep of this lease.
pub(crate) async fn exceptions_in(db: &mut PgConnection, lease: &Lease) -> Result<i64> {
    let sql = "SELECT count(*) FROM private.sweeps s JOIN private.confirmed USING (workload)
               WHERE s.id = $1 AND at BETWEEN first AND last AND NOT known";
    Ok(sqlx::query_scalar(sql)
        .bind(lease.sweep_id)
        .fetch_one(db)
        .await?)
}

/// Pauses that sweep if they have passed a multiple of the limit since there were so many. An operator
/// who does want them all can resume it each time.
pub(crate) async fn pause_at_the_limit(
    db: &mut PgConnection,
    lease: &Lease,
    before: i64,
) -> Result<()> {
    let (now, limit) = (exceptions_in(db, lease).await?, MOST_FINDINGS as i64);
    if (now - 1) / limit > (before - 1) / limit {
        tracing::warn!(
            sweep = lease.sweep_id,
            findings = now,
            "pausing a sweep that has many findings"
        );
        let sql = "UPDATE private.sweeps s SET state = 'paused', started_at = NULL
                   WHERE id = $1 AND state = 'active'
                     AND (SELECT first FROM private.queue WHERE workload = s.workload AND last >= s.first
                          ORDER BY last LIMIT 1) <= s.last";
        sqlx::query(sql).bind(lease.sweep_id).execute(db).await?;
    }
    Ok(())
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
