//! The recount of tallies: whose turn it is, what is due, and what came of it.

use std::time::Duration;

use pellsweep_workload::{RangeResult, Tally};
use sqlx::PgConnection;

use super::{
    imports::LONGEST_AUDIT,
    withdrawal::{self, Offence},
};
use crate::{
    Result, Store,
    connection::session::{LONG, PATIENT, connected},
    tables::{
        bind::column,
        locks::{Hold, holding},
        numeric::Numeric,
        stored_result,
    },
};

/// The most ranges in one pass. A crash loses no more than that pass.
const BATCH: i64 = 100_000;

/// What a recount has made of some claims.
///
/// It is recorded for whichever report then has a claim's range and counts. An id would not do, since
/// a restored database gives its ids out again.
#[derive(Debug, Default)]
pub struct Recounted<'a> {
    /// Those that are right.
    pub right: Vec<&'a RangeResult>,
    /// Those that are wrong, with their true tallies. They are requeued, and their workers barred.
    pub wrong: Vec<(&'a RangeResult, Tally)>,
    /// Those that were too costly to count. Only an audit makes them fit to cite.
    pub passed_over: Vec<&'a RangeResult>,
}

/// The lowest unchecked ranges of the sweeps that are due, in the workload that has waited longest.
/// A pass costs much the same for one range
/// as for many, so a running sweep is due only once a range has waited for `patience`. One that is
/// paused, cancelled or otherwise done is due at once.
pub(crate) async fn due(
    db: &mut PgConnection,
    patience: Duration,
    limit: i64,
) -> Result<Vec<RangeResult>> {
    Ok(sqlx::query(include_str!("due_tallies.sql"))
        .bind(patience.as_secs_f64())
        .bind(limit)
        .try_map(|row| stored_result::claim(&row))
        .fetch_all(db)
        .await?)
}

/// The counted reports that make these claims, each with the position of its claim. They are locked.
async fn reports_of(db: &mut PgConnection, claims: &[&RangeResult]) -> Result<Vec<(i64, i64)>> {
    Ok(sqlx::query_as(
        "SELECT id, n - 1
         FROM unnest($1, $2, $3, $4, $5, $6) WITH ORDINALITY AS claim (workload, first, last, candidates, checksum, solutions, n)
         JOIN private.reports r USING (workload, first, last, candidates, checksum)
         WHERE state = 'counted' AND NOT tally_checked AND counts[1] IS NOT DISTINCT FROM solutions
         ORDER BY id FOR NO KEY UPDATE OF r",
    )
    .bind(column(claims, |claim| claim.workload.to_string()))
    .bind(column(claims, |claim| Numeric::from(claim.range.from())))
    .bind(column(claims, |claim| Numeric::from(claim.range.to())))
    .bind(column(claims, |claim| claim.tally.candidates as i64))
    .bind(column(claims, |claim| claim.tally.checksum as i64))
    .bind(column(claims, |claim| Some(claim.counts.as_ref()?.solutions as i64)))
    .fetch_all(db)
    .await?)
}

/// Condemns these reports, and each audit of them that lacks the true tally as well.
async fn record_faults(db: &mut PgConnection, faults: &[(&RangeResult, Tally)]) -> Result<()> {
    let failed = reports_of(db, &column(faults, |(claim, _)| *claim)).await?;
    let truth = |&(_, place): &(i64, i64)| faults[place as usize].1;
    let runs: Vec<(i64, bool)> = sqlx::query_as(include_str!("record_false_tallies.sql"))
        .bind(column(&failed, |(id, _)| *id))
        .bind(column(&failed, |report| truth(report).candidates as i64))
        .bind(column(&failed, |report| truth(report).checksum as i64))
        .fetch_all(&mut *db)
        .await?;
    let wrong = runs
        .into_iter()
        .filter_map(|(id, is_upheld)| (!is_upheld).then_some(id));
    withdrawal::condemn(db, &Vec::from_iter(wrong), Offence::FalseTally).await
}

/// Marks these claims as having no recount, and opens the audits that they then need.
async fn leave_to_audits(db: &mut PgConnection, claims: &[&RangeResult]) -> Result<()> {
    let reports = column(&reports_of(db, claims).await?, |(id, _)| *id);
    sqlx::query(
        "WITH marked AS (UPDATE private.reports SET tally_checked = NULL WHERE id = ANY($1) RETURNING *)
         INSERT INTO private.audits (report_id, worker_id, sweep_id, workload, first, last, run_by, run_on, overlong)
         SELECT id, worker_id, sweep_id, workload, first, last, ARRAY[worker_id], array_remove(ARRAY[machine], NULL), work > $2
         FROM marked WHERE audit = 'unaudited' ON CONFLICT DO NOTHING",
    )
    .bind(reports)
    .bind(LONGEST_AUDIT)
    .execute(db)
    .await?;
    Ok(())
}

impl Store {
    /// The next batch of ranges to check, in order. Those of a running sweep may wait for `patience`.
    pub async fn unchecked(&self, patience: Duration) -> Result<Vec<RangeResult>> {
        connected!(self, db => due(db, patience, BATCH).await)
    }

    /// Takes or keeps the turn to check tallies, and says whether this coordinator has it.
    /// The turn only saves work: two coordinators that check the same ranges do no harm.
    pub async fn take_checking_turn(&self, coordinator: i64, period: Duration) -> Result<bool> {
        holding!(self, Hold::Shared, db => {
            let taken = sqlx::query(
                "UPDATE private.cluster SET checker = $1, checker_until = now() + make_interval(secs => $2)
                 WHERE checker = $1 OR checker_until IS NULL OR checker_until < now()",
            )
            .bind(coordinator)
            .bind(period.as_secs_f64())
            .execute(db)
            .await?;
            Ok(taken.rows_affected() == 1)
        })
    }

    /// Records what a recount has found.
    pub async fn record_tallies(&self, found: &Recounted<'_>) -> Result<()> {
        // First, so that the right ranges of a wrong worker never show as checked.
        if !found.wrong.is_empty() {
            holding!(self, Hold::Exclusive, LONG, db => record_faults(db, &found.wrong).await)?;
        }
        if !found.passed_over.is_empty() {
            holding!(self, Hold::Exclusive, LONG, db => leave_to_audits(db, &found.passed_over).await)?;
        }
        holding!(self, Hold::Shared, PATIENT, db => {
            let reports = column(&reports_of(db, &found.right).await?, |(id, _)| *id);
            let sql = "UPDATE private.reports SET tally_checked = true WHERE id = ANY($1)";
            Ok(sqlx::query(sql).bind(reports).execute(db).await?)
        })?;
        Ok(())
    }
}
