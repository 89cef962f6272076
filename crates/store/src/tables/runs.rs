//! Writing runs of ranges into the table `reports`, and those beside it.

use std::collections::BTreeSet;

use pellsweep_solver::wide::{Integer, Method, Report, is_square};
use pellsweep_verify::near_misses::{Evidence, forced_audit};
use serde::Serialize;
use sqlx::{FromRow, PgConnection};

use super::{
    bind::{Bytea, column, json_rows},
    digest,
    numeric::Numeric,
    span::Span,
};
use crate::Result;

/// The name of a lease, and so of its report. Its worker chooses it at random, and no other
/// worker learns it.
pub type Key = [u8; 16];

/// The worker that stands for the coordinators.
pub(crate) const COORDINATOR: i64 = 0;

/// Who made a run, and what was asked of it.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'a> {
    pub key: Key,
    pub worker_id: i64,
    pub solver_version: &'a str,
    pub machine: Option<&'a str>,
    pub sweep_id: i64,
    pub keep_bounds: bool,
}

/// A report with all that is stored beside it.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub origin: Origin<'a>,
    pub report: &'a Report,
    pub seconds: f64,
    /// What its near misses show, if it has any and they are true.
    pub evidence: Option<Evidence>,
}

/// What a run is stored as.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// It stands for its range, and waits for an audit if `audit` is set.
    Counted {
        audit: bool,
    },
    /// It stands for its range, and comes from a file whose tallies have been checked.
    Imported,
    /// It stands for a b that no worker could finish, and so has no tally to check.
    GivenUp,
    /// It is a further run of this report.
    Audit(i64),
    Surplus,
    /// Exact arithmetic contradicts it.
    Refuted,
}

/// The column `state`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, sqlx::Type)]
#[serde(rename_all = "lowercase")]
#[sqlx(type_name = "text", rename_all = "lowercase")]
pub(crate) enum RunState {
    Counted,
    Audit,
    Surplus,
    /// Taken back unproved.
    Withdrawn,
    Wrong,
}

impl Role {
    fn state(self) -> RunState {
        match self {
            Self::Counted { .. } | Self::Imported | Self::GivenUp => RunState::Counted,
            Self::Audit(_) => RunState::Audit,
            Self::Surplus => RunState::Surplus,
            Self::Refuted => RunState::Wrong,
        }
    }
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
    let row = span.query(sql).fetch_optional(db).await?;
    Ok(row.as_ref().map(Counted::from_row).transpose()?)
}

#[derive(Serialize)]
struct ReportRow<'a> {
    lease_key: Bytea<16>,
    worker_id: i64,
    solver_version: &'a str,
    machine: Option<&'a str>,
    sweep_id: i64,
    keep_bounds: bool,
    method: &'a str,
    b_from: u128,
    b_to: u128,
    work: f64,
    seconds: f64,
    candidates: u64,
    checksum: u64,
    exceptions: usize,
    max_log_epsilon: Option<f64>,
    max_c_m: Option<u128>,
    max_c_n1: Option<i32>,
    max_c_n2: Option<i32>,
    digest: Bytea<32>,
    near_misses: Option<u64>,
    near_miss_checksum: Option<u64>,
    near_miss_digest: Option<Bytea<32>>,
    near_misses_expected: Option<f64>,
    listed: Option<u64>,
    listed_expected: Option<f64>,
    state: RunState,
    audit_of: Option<i64>,
    tally_checked: Option<bool>,
    mismatch: Option<&'a str>,
    shortfall: bool,
}

#[derive(Serialize)]
struct NearMissRow {
    lease_key: Bytea<16>,
    b: u128,
    x: u64,
    z: u128,
    j: u64,
    k: u64,
    closeness: f64,
}

impl Run<'_> {
    fn row(&self, role: Role) -> ReportRow<'_> {
        let Self {
            origin,
            report,
            seconds,
            evidence,
        } = *self;
        let (largest, near_misses) = (report.largest, report.near_misses.as_ref());
        let has_closed_form = report.method == Method::Gap && role != Role::GivenUp;
        ReportRow {
            lease_key: Bytea(origin.key),
            worker_id: origin.worker_id,
            solver_version: origin.solver_version,
            machine: origin.machine,
            sweep_id: origin.sweep_id,
            keep_bounds: origin.keep_bounds,
            method: report.method.name(),
            b_from: report.range.from(),
            b_to: report.range.to(),
            work: Span::of(report).work(),
            seconds,
            candidates: report.tally.candidates,
            checksum: report.tally.checksum,
            exceptions: BTreeSet::from_iter(report.exceptions.iter().map(|found| found.b)).len(),
            max_log_epsilon: largest.map(|largest| largest.log_epsilon),
            max_c_m: largest.map(|largest| largest.c_m),
            max_c_n1: largest.map(|largest| largest.c_n1 as i32),
            max_c_n2: largest.map(|largest| largest.c_n2 as i32),
            digest: Bytea(digest::of_result(report)),
            near_misses: near_misses.map(|all| all.count),
            near_miss_checksum: near_misses.map(|all| all.checksum),
            near_miss_digest: near_misses.map(digest::of_near_misses).map(Bytea),
            near_misses_expected: evidence.map(|evidence| evidence.expected),
            listed: evidence.map(|evidence| evidence.listed),
            listed_expected: evidence.map(|evidence| evidence.listed_expected),
            state: role.state(),
            audit_of: if let Role::Audit(target) = role {
                Some(target)
            } else {
                None
            },
            tally_checked: has_closed_form.then_some(role == Role::Imported),
            mismatch: (role == Role::Refuted).then_some("exact arithmetic"),
            // A counted report is weighed with its worker's others, once it is stored.
            shortfall: matches!(role, Role::Audit(_))
                && evidence.is_some_and(|own| forced_audit(&own, &own).is_some()),
        }
    }

    fn near_miss_rows(&self) -> impl Iterator<Item = NearMissRow> {
        let listed = self.report.near_misses.iter().flat_map(|all| &all.closest);
        listed.map(|near| NearMissRow {
            lease_key: Bytea(self.origin.key),
            b: near.b,
            x: near.x,
            z: near.z,
            j: near.j,
            k: near.k,
            closeness: near.closeness,
        })
    }
}

/// One statement, since a round trip costs more than all its rows. $1 is the reports, $2 their near
/// misses, $3 the keys of those to audit, and $4 the workers whose totals they add to.
const INSERT_SUMMARIES: &str = "
    WITH report AS (
        INSERT INTO private.reports (lease_key, worker_id, solver_version, machine, sweep_id, keep_bounds, method, b_from, b_to,
            work, seconds, candidates, checksum, exceptions, max_log_epsilon, max_c_m, max_c_n1, max_c_n2, digest,
            near_misses, near_miss_checksum, near_miss_digest, near_misses_expected, listed, listed_expected,
            state, audit_of, tally_checked, mismatch, shortfall)
        SELECT lease_key, worker_id, solver_version, machine, sweep_id, keep_bounds, method, b_from, b_to,
            work, seconds, candidates, checksum, exceptions, max_log_epsilon, max_c_m, max_c_n1, max_c_n2, digest,
            near_misses, near_miss_checksum, near_miss_digest, near_misses_expected, listed, listed_expected,
            state, audit_of, tally_checked, mismatch, shortfall
        FROM json_populate_recordset(NULL::private.reports, $1::json)
        RETURNING *
    ), counted AS (
        SELECT * FROM report WHERE state = 'counted'
    ), listed AS (
        INSERT INTO private.near_misses (report_id, b, x, z, j, k, closeness)
        SELECT id, b, x, z, j, k, closeness
        FROM json_to_recordset($2::json) AS n (lease_key bytea, b numeric, x bigint, z numeric, j bigint, k bigint, closeness float8)
        JOIN report USING (lease_key) WHERE state IN ('counted', 'audit')
    ), audited AS (
        -- Also a range whose earlier dispute was cut short: the same worker may have made the same mistake.
        INSERT INTO private.audits (report_id, worker_id, sweep_id, method, b_from, b_to, run_by, run_on)
        SELECT id, worker_id, sweep_id, method, b_from, b_to, ARRAY[worker_id], array_remove(ARRAY[machine], NULL) FROM counted c
        WHERE lease_key = ANY($3) OR worker_id <> 0 AND EXISTS (
            SELECT FROM private.reports WHERE mismatch IS NOT NULL AND state = 'audit' AND NOT upheld
                                          AND method = c.method AND b_to >= c.b_from AND b_from <= c.b_to)
        RETURNING worker_id
    ), old_bounds AS (
        -- Those that a requeued report has left behind. OFFSET 0 keeps this to one use of the index for each range.
        DELETE FROM private.bounds WHERE b = ANY(ARRAY(
            SELECT b FROM counted, LATERAL (SELECT b FROM private.bounds
                                            WHERE b BETWEEN private.narrow(b_from) AND private.narrow(b_to) OFFSET 0) o
            WHERE method = 'paper'))
    ), activity AS (
        INSERT INTO private.activity AS a
        SELECT date_trunc('minute', now()), sweep_id, pg_backend_pid() % 1024, count(*), sum(candidates), sum(b_to - b_from + 1),
               sum(work), least(coalesce(sum(near_misses), 0), 9e18), coalesce(sum(near_misses_expected), 0)
        FROM counted WHERE worker_id = ANY($4) GROUP BY sweep_id
        ON CONFLICT (minute, sweep_id, shard) DO UPDATE
        SET ranges = a.ranges + excluded.ranges, candidates = a.candidates + excluded.candidates,
            b_values = a.b_values + excluded.b_values, work = a.work + excluded.work,
            near_misses = least(a.near_misses::numeric + excluded.near_misses, 9e18),
            near_misses_expected = a.near_misses_expected + excluded.near_misses_expected
    )
    UPDATE private.workers w
    SET ranges = w.ranges + new.ranges, audits = w.audits + new.audits, candidates = w.candidates + new.candidates,
        seconds = w.seconds + new.seconds, last_seen = now(),
        on_probation = on_probation AND w.id NOT IN (TABLE audited),
        near_misses = least(w.near_misses + new.found, 9e18), near_misses_expected = w.near_misses_expected + new.expected,
        recent_since = coalesce(recent_since, new.first_id),
        recent_count = least(recent_count + new.found, 9e18), recent_expected = recent_expected + new.expected,
        recent_listed = recent_listed + new.listed, recent_listed_expected = recent_listed_expected + new.listed_expected
    FROM (SELECT r.worker_id, count(*) FILTER (WHERE r.state = 'audit') AS audits, sum(r.seconds) AS seconds,
                 count(c.id) AS ranges, min(c.id) AS first_id, coalesce(sum(c.candidates), 0) AS candidates,
                 coalesce(sum(c.near_misses), 0) AS found, coalesce(sum(c.near_misses_expected), 0) AS expected,
                 coalesce(sum(c.listed), 0) AS listed, coalesce(sum(c.listed_expected), 0) AS listed_expected
          FROM report r LEFT JOIN counted c USING (id) GROUP BY r.worker_id) new
    WHERE w.id = new.worker_id AND w.id = ANY($4) AND invite_id IS NOT NULL";

/// Stores runs whole, and adds them to the totals. Their workers' rows must be locked.
pub(crate) async fn insert(db: &mut PgConnection, runs: &[(Run<'_>, Role)]) -> Result<()> {
    let to_audit = runs
        .iter()
        .filter(|(_, role)| *role == Role::Counted { audit: true });
    let computed_here = runs.iter().filter(|(_, role)| *role != Role::Imported);
    sqlx::query(INSERT_SUMMARIES)
        .bind(json_rows(runs.iter().map(|(run, role)| run.row(*role))))
        .bind(json_rows(
            runs.iter().flat_map(|(run, _)| run.near_miss_rows()),
        ))
        .bind(Vec::from_iter(to_audit.map(|(run, _)| run.origin.key)))
        .bind(Vec::from_iter(
            computed_here.map(|(run, _)| run.origin.worker_id),
        ))
        .execute(&mut *db)
        .await?;
    for (run, role) in runs {
        if role.state() == RunState::Counted {
            insert_undecided(db, run).await?;
            insert_bounds(db, run).await?;
        }
    }
    Ok(())
}

async fn insert_undecided(db: &mut PgConnection, run: &Run<'_>) -> Result<()> {
    let cases = &run.report.undecided;
    if cases.is_empty() {
        return Ok(());
    }
    sqlx::query(
        "INSERT INTO private.undecided (report_id, method, b, x, reason)
         SELECT (SELECT id FROM private.reports WHERE lease_key = $1), $2, *
         FROM unnest($3, $4::text[]::numeric[], $5)",
    )
    .bind(run.origin.key)
    .bind(run.report.method.name())
    .bind(column(cases, |case| Numeric(case.b)))
    .bind(column(cases, |case| {
        case.x.as_ref().map(Integer::to_string)
    }))
    .bind(column(cases, |case| case.reason.as_str()))
    .execute(db)
    .await?;
    Ok(())
}

async fn insert_bounds(db: &mut PgConnection, run: &Run<'_>) -> Result<()> {
    if !run.origin.keep_bounds {
        return Ok(());
    }
    let rows = &run.report.bounds;
    sqlx::query(
        "WITH unknown AS (INSERT INTO private.bounds (b) SELECT unnest($7))
         INSERT INTO private.bounds (b, log_epsilon, c_n1, c_n2, candidates, c_m)
         SELECT unnest($1), unnest($2), unnest($3), unnest($4), unnest($5), unnest($6)",
    )
    .bind(column(rows, |row| row.b as i64))
    .bind(column(rows, |row| row.log_epsilon))
    .bind(column(rows, |row| row.c_n1 as i32))
    .bind(column(rows, |row| row.c_n2 as i32))
    .bind(column(rows, |row| row.candidates as i32))
    .bind(column(rows, |row| Numeric(row.c_m)))
    .bind(Vec::from_iter(
        undecided_without_bounds(run.report)
            .into_iter()
            .map(Numeric),
    ))
    .execute(db)
    .await?;
    Ok(())
}

/// The non-square b that were left undecided before their bounds were known.
pub(crate) fn undecided_without_bounds(report: &Report) -> BTreeSet<u128> {
    let has_no_row = |b: &u128| {
        report
            .bounds
            .binary_search_by_key(b, |row| row.b.into())
            .is_err()
    };
    let open = report.undecided.iter().map(|case| case.b);
    open.filter(|&b| !is_square(b)).filter(has_no_row).collect()
}
