//! Writing one run of a range into the tables.

use std::collections::BTreeSet;

use pellsweep_solver::{Bounds, Exception, Integer, Largest, Method, Report, is_square};
use sha2::{Digest, Sha256};
use sqlx::{FromRow, PgConnection, Row};

use crate::{
    Lease, Result,
    span::{Span, column},
};

/// A report with the lease that it answers.
pub(crate) struct Run<'a> {
    pub lease: &'a Lease,
    pub report: &'a Report,
    pub seconds: f64,
}

/// What a run is stored as.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum State {
    /// It stands for its range, and waits for an audit if `audit` is set.
    Counted {
        audit: bool,
    },
    /// It stands for a b that no worker could finish, and so has no tally to check.
    GivenUp,
    /// It is a further run of this report.
    Audit(i64),
    Surplus,
    /// It claims an exception that is none.
    Refuted,
}

/// A counted report, as far as a late one needs to know it.
#[derive(FromRow)]
pub(crate) struct Counted {
    pub id: i64,
    #[sqlx(flatten)]
    pub span: Span,
    pub keep_bounds: bool,
}

/// The lowest counted report that overlaps a span.
pub(crate) async fn counted_in(db: &mut PgConnection, span: Span) -> Result<Option<Counted>> {
    let sql = "SELECT * FROM (SELECT id, method, b_from, b_to, keep_bounds FROM private.reports
                              WHERE state = 'counted' AND method = $1 AND b_to >= $2 ORDER BY b_to LIMIT 1) r
               WHERE b_from <= $3";
    Ok(span
        .query(sql)
        .fetch_optional(db)
        .await?
        .as_ref()
        .map(Counted::from_row)
        .transpose()?)
}

impl Run<'_> {
    /// Stores the run and returns its id.
    pub(crate) async fn insert(&self, db: &mut PgConnection, state: State) -> Result<i64> {
        let Self { lease, report, .. } = self;
        let (name, audit_of) = match state {
            State::Counted { .. } | State::GivenUp => ("counted", None),
            State::Audit(target) => ("audit", Some(target)),
            State::Surplus => ("surplus", None),
            State::Refuted => ("wrong", None),
        };
        let has_closed_form = report.method == Method::Gap && state != State::GivenUp;
        let id = lease
            .span
            .query(
                "WITH report AS (
                     INSERT INTO private.reports (method, b_from, b_to, lease_key, worker_id, solver_version, sweep_id,
                         work, keep_bounds, candidates, checksum, max_log_epsilon, max_c_m, max_c_n1, max_c_n2,
                         digest, seconds, state, audit_of, tally_checked, mismatch)
                     VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13::numeric, $14, $15,
                             $16, $17, $18, $19, $20, $21)
                     RETURNING *
                 ), audit AS (
                     INSERT INTO private.audits (report_id, worker_id, sweep_id, method, b_from, b_to)
                     SELECT id, worker_id, sweep_id, method, b_from, b_to FROM report WHERE $22
                 ), activity AS (
                     INSERT INTO private.activity AS a
                     SELECT date_trunc('minute', now()), sweep_id, pg_backend_pid() % 1024, 1, candidates, b_to - b_from + 1, work
                     FROM report WHERE state = 'counted'
                     ON CONFLICT (minute, sweep_id, shard) DO UPDATE
                     SET ranges = a.ranges + 1, candidates = a.candidates + excluded.candidates,
                         b_values = a.b_values + excluded.b_values, work = a.work + excluded.work
                 ), totals AS (
                     UPDATE private.workers
                     SET ranges = ranges + ($18 = 'counted')::integer, audits = audits + ($18 = 'audit')::integer,
                         candidates = candidates + $10 * ($18 = 'counted')::integer, seconds = seconds + $17,
                         on_probation = on_probation AND NOT $22, last_seen = now()
                     WHERE id = $5 AND invite_id IS NOT NULL
                 )
                 SELECT id FROM report",
            )
            .bind(lease.key)
            .bind(lease.worker_id)
            .bind(&lease.solver_version)
            .bind(lease.sweep_id)
            .bind(lease.work)
            .bind(lease.keep_bounds)
            .bind(report.tally.candidates as i64)
            .bind(report.tally.checksum as i64)
            .bind(report.largest.map(|largest| largest.log_epsilon))
            .bind(report.largest.map(|largest| largest.c_m.to_string()))
            .bind(report.largest.map(|largest| largest.c_n1 as i32))
            .bind(report.largest.map(|largest| largest.c_n2 as i32))
            .bind(digest(report))
            .bind(self.seconds)
            .bind(name)
            .bind(audit_of)
            .bind(has_closed_form.then_some(false))
            .bind((state == State::Refuted).then_some("exact arithmetic"))
            .bind(state == State::Counted { audit: true })
            .fetch_one(&mut *db)
            .await?
            .try_get(0)?;
        if name == "counted" {
            self.insert_undecided(db, id).await?;
            self.replace_bounds(db).await?;
        }
        Ok(id)
    }

    async fn insert_undecided(&self, db: &mut PgConnection, id: i64) -> Result<()> {
        let cases = &self.report.undecided;
        if cases.is_empty() {
            return Ok(());
        }
        sqlx::query(
            "INSERT INTO private.undecided (report_id, method, b, x, reason)
             SELECT $1, $2, * FROM unnest($3, $4::text[]::numeric[], $5)",
        )
        .bind(id)
        .bind(self.report.method.name())
        .bind(column(cases, |case| case.b as i64))
        .bind(column(cases, |case| {
            case.x.as_ref().map(Integer::to_string)
        }))
        .bind(column(cases, |case| case.reason.clone()))
        .execute(db)
        .await
        .map(drop)
        .map_err(Into::into)
    }

    /// Also clears the rows that a requeued report has left behind.
    async fn replace_bounds(&self, db: &mut PgConnection) -> Result<()> {
        if self.report.method != Method::Paper {
            return Ok(());
        }
        self.lease
            .span
            .query("DELETE FROM private.bounds WHERE b BETWEEN $2 AND $3")
            .execute(&mut *db)
            .await?;
        if !self.lease.keep_bounds {
            return Ok(());
        }
        let rows = &self.report.bounds;
        sqlx::query(
            "WITH unknown AS (INSERT INTO private.bounds (b) SELECT unnest($7))
             INSERT INTO private.bounds (b, log_epsilon, c_n1, c_n2, candidates, c_m)
             SELECT unnest($1), unnest($2), unnest($3), unnest($4), unnest($5), unnest($6::text[])::numeric",
        )
        .bind(column(rows, |row| row.b as i64))
        .bind(column(rows, |row| row.log_epsilon))
        .bind(column(rows, |row| row.c_n1 as i32))
        .bind(column(rows, |row| row.c_n2 as i32))
        .bind(column(rows, |row| row.candidates as i32))
        .bind(column(rows, |row| row.c_m.to_string()))
        .bind(Vec::from_iter(undecided_without_bounds(self.report)))
        .execute(db)
        .await?;
        Ok(())
    }
}

/// The non-square b that were left undecided before their bounds were known.
pub(crate) fn undecided_without_bounds(report: &Report) -> BTreeSet<i64> {
    let has_no_row = |b: &u64| report.bounds.binary_search_by_key(b, |row| row.b).is_err();
    let open = report.undecided.iter().map(|case| case.b);
    open.filter(|&b| !is_square(b))
        .filter(has_no_row)
        .map(|b| b as i64)
        .collect()
}

/// Stores a claimed exception, unless that pair is known.
pub(crate) async fn insert_exception(
    db: &mut PgConnection,
    lease: &Lease,
    claim: &Claim<'_>,
) -> Result<()> {
    let (x1, x2) = (
        claim.exception.x1.to_string(),
        claim.exception.x2.to_string(),
    );
    sqlx::query(
        "INSERT INTO private.exceptions (b, x1, x2, a, confirmed, method, worker_id, pair_hash)
         VALUES ($1, $2::numeric, $3::numeric, $4::numeric, $5, $6, $7, $8) ON CONFLICT DO NOTHING",
    )
    .bind(claim.exception.b as i64)
    .bind(&x1)
    .bind(&x2)
    .bind(claim.exception.a().to_string())
    .bind(claim.confirmed)
    .bind(lease.method().name())
    .bind(lease.worker_id)
    .bind(Sha256::digest(format!("{x1} {x2}")).to_vec())
    .execute(db)
    .await?;
    Ok(())
}

/// A claimed exception, with what exact arithmetic makes of it.
pub(crate) struct Claim<'a> {
    pub exception: &'a Exception,
    pub confirmed: bool,
}

/// A hash of what two runs of one range must agree on. Stored hashes are compared with new ones,
/// so it may change only with the method version. The wording of a reason and the last bits of a
/// logarithm can differ between builds, and no verdict rests on them.
fn digest(report: &Report) -> [u8; 32] {
    fn limits(
        hash: &mut Sha256,
        Largest {
            log_epsilon,
            c_m,
            c_n1,
            c_n2,
        }: Largest,
    ) {
        hash.update((log_epsilon as f32).to_le_bytes());
        hash.update(c_m.to_le_bytes());
        hash.update(c_n1.to_le_bytes());
        hash.update(c_n2.to_le_bytes());
    }
    let mut hash = Sha256::new();
    hash.update(format!(
        "tally {} {};",
        report.tally.candidates, report.tally.checksum
    ));
    for Exception { b, x1, x2 } in &report.exceptions {
        hash.update(format!("exception {b} {x1} {x2};"));
    }
    for case in &report.undecided {
        hash.update(format!(
            "undecided {} {};",
            case.b,
            case.x.as_ref().unwrap_or(&Integer::ZERO)
        ));
    }
    limits(&mut hash, report.largest.unwrap_or_default());
    for &Bounds {
        b,
        log_epsilon,
        c_m,
        c_n1,
        c_n2,
        candidates,
        ..
    } in &report.bounds
    {
        hash.update(b.to_le_bytes());
        hash.update(candidates.to_le_bytes());
        limits(
            &mut hash,
            Largest {
                log_epsilon,
                c_m,
                c_n1,
                c_n2,
            },
        );
    }
    hash.finalize().into()
}
