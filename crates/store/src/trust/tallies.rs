//! The closed-form check of gap tallies: whose turn it is, what is due, and what came of it.

use std::time::Duration;

use pellsweep_solver::wide::{Range, Tally};
use pellsweep_verify::Recount;
use sqlx::PgConnection;

use super::withdrawal::{self, Offence};
use crate::{
    Result, Store,
    connection::session::{LONG, PATIENT, connected},
    tables::{
        bind::column,
        locks::{Hold, holding},
        numeric::Numeric,
        span::Span,
    },
};

/// The most ranges in one pass. A crash loses no more than that pass.
const BATCH: i64 = 100_000;

/// A counted range of the gap method whose tally has not been checked.
///
/// What the check finds is recorded for whichever report then has this range and this tally. An id
/// would not do, since a restored database gives its ids out again.
#[derive(Debug, sqlx::FromRow)]
pub struct Unchecked {
    #[sqlx(flatten)]
    span: Span,
    #[sqlx(try_from = "i64")]
    candidates: u64,
    #[sqlx(try_from = "i64")]
    checksum: u64,
}

impl Unchecked {
    /// Its values of b.
    pub fn range(&self) -> Range {
        self.span.range
    }

    /// The tally that was reported.
    pub fn tally(&self) -> Tally {
        Tally {
            candidates: self.candidates,
            checksum: self.checksum,
        }
    }
}

/// The lowest unchecked ranges of the sweeps that are due. A pass costs much the same for one range
/// as for many, so a running sweep is due only once a range has waited for `patience`. One that is
/// paused, cancelled or otherwise done is due at once.
pub(crate) async fn due(
    db: &mut PgConnection,
    patience: Duration,
    limit: i64,
) -> Result<Vec<Unchecked>> {
    Ok(sqlx::query_as(
        "WITH unchecked AS NOT MATERIALIZED (
             SELECT id, method, b_from, b_to, candidates, checksum, finished_at FROM private.reports
             WHERE state = 'counted' AND NOT tally_checked
         ), due AS MATERIALIZED (
             SELECT unnest(range_agg(private.span(s.b_from, s.b_to))) AS part FROM private.sweeps s,
             LATERAL (SELECT * FROM unchecked WHERE b_to >= s.b_from ORDER BY b_to LIMIT 1) lowest
             WHERE s.finished_at IS NULL AND s.check_tally AND lowest.b_from <= s.b_to
               AND (s.state <> 'active' OR lowest.finished_at < now() - make_interval(secs => $1)
                    OR (SELECT phase FROM private.phases WHERE id = s.id) = 'checking'))
         SELECT DISTINCT ON (r.b_to) r.*
         FROM due, LATERAL ((SELECT * FROM unchecked WHERE b_to >= lower(part) AND b_to < upper(part) ORDER BY b_to LIMIT $2)
                            UNION ALL (SELECT * FROM unchecked WHERE b_to >= upper(part) ORDER BY b_to LIMIT 1)) r
         WHERE r.b_from < upper(part) ORDER BY r.b_to LIMIT $2",
    )
    .bind(patience.as_secs_f64())
    .bind(limit)
    .fetch_all(db)
    .await?)
}

/// The counted reports that make these claims, each with the position of its claim. They are locked.
async fn reports_of(db: &mut PgConnection, claims: &[&Unchecked]) -> Result<Vec<(i64, i64)>> {
    Ok(sqlx::query_as(
        "SELECT id, n - 1
         FROM unnest($1, $2, $3, $4, $5) WITH ORDINALITY AS claim (method, b_from, b_to, candidates, checksum, n)
         JOIN private.reports r USING (method, b_from, b_to, candidates, checksum)
         WHERE state = 'counted' AND NOT tally_checked ORDER BY id FOR NO KEY UPDATE OF r",
    )
    .bind(column(claims, |claim| claim.span.method.name()))
    .bind(column(claims, |claim| Numeric(claim.range().from())))
    .bind(column(claims, |claim| Numeric(claim.range().to())))
    .bind(column(claims, |claim| claim.candidates as i64))
    .bind(column(claims, |claim| claim.checksum as i64))
    .fetch_all(db)
    .await?)
}

/// Condemns these reports, and each audit of them that lacks the true tally as well.
async fn record_faults(db: &mut PgConnection, faults: &[(&Unchecked, Tally)]) -> Result<()> {
    let failed = reports_of(db, &column(faults, |(claim, _)| *claim)).await?;
    let truth = |&(_, place): &(i64, i64)| faults[place as usize].1;
    let runs: Vec<(i64, bool)> = sqlx::query_as(
        "WITH failed AS (
             SELECT t.*, b_from, b_to FROM unnest($1, $2, $3) AS t (id, candidates, checksum) JOIN private.reports USING (id)
         ), shown AS (
             UPDATE private.sweeps s
             SET tally_faults = tally_faults + (SELECT count(*) FROM failed WHERE b_to >= s.b_from AND b_from <= s.b_to)
             WHERE method = 'gap' AND EXISTS (SELECT FROM failed WHERE b_to >= s.b_from AND b_from <= s.b_to)
         )
         UPDATE private.reports r SET mismatch = 'tally check', upheld = (r.candidates, r.checksum) = (f.candidates, f.checksum)
         FROM failed f WHERE r.id = f.id OR r.audit_of = f.id AND r.state = 'audit'
         RETURNING r.id, r.upheld",
    )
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

impl Store {
    /// The next batch of ranges to check, in order. Those of a running sweep may wait for `patience`.
    pub async fn unchecked(&self, patience: Duration) -> Result<Vec<Unchecked>> {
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

    /// Records what the recount made of each range. One whose tally is wrong is requeued, and its
    /// worker barred. Returns those.
    pub async fn record_tallies(
        &self,
        ranges: &[Unchecked],
        recounts: &[Recount],
    ) -> Result<Vec<Range>> {
        let (mut right, mut faults) = (Vec::new(), Vec::new());
        for (range, recount) in ranges.iter().zip(recounts) {
            match recount {
                Recount::Right | Recount::RightInSum => right.push(range),
                Recount::Wrong(truth) => faults.push((range, *truth)),
                Recount::Open => {}
            }
        }
        // First, so that the right ranges of a wrong worker never show as checked.
        if !faults.is_empty() {
            holding!(self, Hold::Exclusive, LONG, db => record_faults(db, &faults).await)?;
        }
        holding!(self, Hold::Shared, PATIENT, db => {
            let reports = column(&reports_of(db, &right).await?, |(id, _)| *id);
            let sql = "UPDATE private.reports SET tally_checked = true WHERE id = ANY($1)";
            Ok(sqlx::query(sql).bind(reports).execute(db).await?)
        })?;
        Ok(column(&faults, |(range, _)| range.range()))
    }
}
