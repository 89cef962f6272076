//! Taking results back, and barring whoever made them. All of it needs the exclusive hold.

use std::collections::BTreeSet;

use sqlx::PgConnection;

use super::{audits, shortfalls};
use crate::{
    Result,
    tables::{
        bind::column,
        leases::Lease,
        locks::Hold,
        runs::{COORDINATOR, RunState},
        sweeps,
    },
};

/// Why a worker is barred.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Offence {
    FalseException,
    MissedException,
    FalseNearMiss,
    FalseTally,
    Outvoted,
}

impl Offence {
    /// What follows "this worker is barred because".
    fn reason(self) -> &'static str {
        match self {
            Self::FalseException => "it claimed an exception that exact arithmetic refutes",
            Self::MissedException => "it missed an exception that exact arithmetic confirms",
            Self::FalseNearMiss => "it claimed a near miss that is none",
            Self::FalseTally => "a tally of its failed the closed-form check",
            Self::Outvoted => "other runs of a range showed its result to be wrong",
        }
    }
}

/// A run that has just stopped counting or voting.
#[derive(sqlx::FromRow)]
pub(crate) struct Struck {
    pub id: i64,
    worker_id: i64,
    /// The report that it vouched for. `None` if it was counted, and so is requeued.
    pub audit_of: Option<i64>,
}

/// Takes back reports that are in doubt.
pub(crate) async fn withdraw(db: &mut PgConnection, reports: &[i64]) -> Result<()> {
    let struck = strike(db, reports, RunState::Withdrawn).await?;
    follow_up(db, &struck).await
}

/// Takes back all that these workers, or a version, have done or are doing.
pub(crate) async fn take_back(
    db: &mut PgConnection,
    workers: &[i64],
    version: Option<&str>,
) -> Result<Vec<Struck>> {
    let struck = strike_all_of(db, workers, version).await?;
    follow_up(db, &struck).await?;
    Ok(struck)
}

/// Bars a worker that is shown to be wrong, and takes back all that it has done.
pub(crate) async fn bar(db: &mut PgConnection, worker: i64, offence: Offence) -> Result<()> {
    let struck = bar_and_strike(db, worker, offence).await?;
    follow_up(db, &struck).await
}

/// Marks runs as wrong, and bars their workers.
pub(crate) async fn condemn(db: &mut PgConnection, runs: &[i64], offence: Offence) -> Result<()> {
    let struck = condemn_and_strike(db, runs, offence).await?;
    follow_up(db, &struck).await
}

/// Judges these reports, condemns the runs that lose, and judges whatever those vouched for.
pub(crate) async fn settle(db: &mut PgConnection, mut reports: BTreeSet<i64>) -> Result<()> {
    while let Some(report) = reports.pop_first() {
        let wrong = audits::judge(db, Hold::Exclusive, report).await?;
        let struck = condemn_and_strike(db, &wrong, Offence::Outvoted).await?;
        reports.extend(vouched_for(&struck));
    }
    sweeps::reopen(db).await
}

/// The reports that have lost a vote with these runs, and were not struck with them.
fn vouched_for(struck: &[Struck]) -> BTreeSet<i64> {
    let mut reports = BTreeSet::from_iter(struck.iter().filter_map(|run| run.audit_of));
    for run in struck {
        reports.remove(&run.id);
    }
    reports
}

async fn follow_up(db: &mut PgConnection, struck: &[Struck]) -> Result<()> {
    if struck.is_empty() {
        return Ok(());
    }
    settle(db, vouched_for(struck)).await
}

async fn condemn_and_strike(
    db: &mut PgConnection,
    runs: &[i64],
    offence: Offence,
) -> Result<Vec<Struck>> {
    let mut struck = strike(db, runs, RunState::Wrong).await?;
    for worker in BTreeSet::from_iter(column(&struck, |run| run.worker_id)) {
        struck.extend(bar_and_strike(db, worker, offence).await?);
    }
    Ok(struck)
}

async fn bar_and_strike(
    db: &mut PgConnection,
    worker: i64,
    offence: Offence,
) -> Result<Vec<Struck>> {
    let reason = offence.reason();
    if worker == COORDINATOR {
        tracing::error!(
            reason,
            "a coordinator has made a wrong run: check its machine"
        );
        return Ok(Vec::new());
    }
    mark_barred(db, &[worker], reason).await?;
    let sql = "SELECT name FROM private.workers WHERE id = $1";
    let name: String = sqlx::query_scalar(sql)
        .bind(worker)
        .fetch_one(&mut *db)
        .await?;
    tracing::error!(worker = name, reason, "barring a worker");
    strike_all_of(db, &[worker], None).await
}

/// Refuses these workers from now on. The caller takes their results back.
pub(crate) async fn mark_barred(
    db: &mut PgConnection,
    workers: &[i64],
    reason: &str,
) -> Result<()> {
    sqlx::query("UPDATE private.workers SET barred = coalesce(barred, $2), alive_until = '-infinity' WHERE id = ANY($1)")
        .bind(workers)
        .bind(reason)
        .execute(db)
        .await?;
    Ok(())
}

async fn strike_all_of(
    db: &mut PgConnection,
    workers: &[i64],
    version: Option<&str>,
) -> Result<Vec<Struck>> {
    let held: Vec<Lease> = sqlx::query_as(
        "WITH old AS (
             SELECT * FROM private.leases WHERE (worker_id = ANY($1) OR solver_version = $2) AND state <> 'void'
         ), voided AS (
             UPDATE private.leases SET state = 'void' WHERE key IN (SELECT key FROM old)
         )
         SELECT * FROM old WHERE state = 'held'",
    )
    .bind(workers)
    .bind(version)
    .fetch_all(&mut *db)
    .await?;
    for lease in held {
        lease.give_back(db, None).await?;
    }
    shortfalls::start_afresh(db, workers).await?;

    let runs: Vec<i64> = sqlx::query_scalar(
        "SELECT id FROM private.reports WHERE (worker_id = ANY($1) OR solver_version = $2) AND state IN ('counted', 'audit')",
    )
    .bind(workers)
    .bind(version)
    .fetch_all(&mut *db)
    .await?;
    strike(db, &runs, RunState::Withdrawn).await
}

/// Gives runs this state, and puts the ranges of those that counted back in the queue. A worker
/// whose audit goes with them is audited again.
async fn strike(db: &mut PgConnection, runs: &[i64], state: RunState) -> Result<Vec<Struck>> {
    if runs.is_empty() {
        return Ok(Vec::new());
    }
    Ok(sqlx::query_as(include_str!("strike.sql"))
        .bind(runs)
        .bind(state)
        .fetch_all(db)
        .await?)
}
