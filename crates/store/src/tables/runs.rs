//! Writing runs of ranges into the table `reports`, and those beside it.

use pellsweep_workload::{
    Check, Counts, RangeResult,
    evidence::{Evidence, forced_audit},
};
use serde::Serialize;
use serde_json::{Value, json};
use sqlx::{FromRow, PgConnection};

use super::{
    bind::{Bytea, column, json_rows},
    cases,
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
    pub result: &'a RangeResult,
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
    /// It stands for its range, and comes from a file. Its tally may have been checked already.
    Imported {
        is_recounted: bool,
    },
    /// It stands for a value that no worker could finish, and so has no tally to check.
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
            Self::Counted { .. } | Self::Imported { .. } | Self::GivenUp => RunState::Counted,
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
pub(crate) async fn counted_in(db: &mut PgConnection, span: &Span) -> Result<Option<Counted>> {
    let sql = "SELECT * FROM (SELECT id, workload, first, last, keep_bounds FROM private.reports
                              WHERE state = 'counted' AND workload = $1 AND last >= $2 ORDER BY last LIMIT 1) r
               WHERE first <= $3";
    let row = span.query(sql).fetch_optional(db).await?;
    Ok(row.as_ref().map(Counted::from_row).transpose()?)
}

impl Run<'_> {
    /// Its row of `reports`. Integers past 64 bits go as text.
    fn row(&self, role: Role) -> Value {
        let Self {
            origin,
            result,
            seconds,
            evidence,
        } = *self;
        let (largest, near_misses) = (result.largest, result.near_misses.as_ref());
        let needs_recount = result.workload.checked_by() == Check::Recount && role != Role::GivenUp;
        let audit_of = match role {
            Role::Audit(target) => Some(target),
            _ => None,
        };
        json!({
            "lease_key": Bytea(origin.key),
            "worker_id": origin.worker_id,
            "solver_version": origin.solver_version,
            "machine": origin.machine,
            "sweep_id": origin.sweep_id,
            "keep_bounds": origin.keep_bounds,
            "workload": result.workload.to_string(),
            "first": result.range.from().to_string(),
            "last": result.range.to().to_string(),
            "work": result.workload.work(result.range),
            "seconds": seconds,
            "candidates": result.tally.candidates,
            "checksum": result.tally.checksum,
            "counts": result.counts.as_ref().map(Counts::to_list),
            "findings": result.findings.chunk_by(|one, next| one.at == next.at).count(),
            "max_log_epsilon": largest.map(|largest| largest.log_epsilon),
            "max_c_m": largest.map(|largest| largest.c_m.to_string()),
            "max_c_n1": largest.map(|largest| largest.c_n1 as i32),
            "max_c_n2": largest.map(|largest| largest.c_n2 as i32),
            "digest": Bytea(result.digest()),
            "near_misses": near_misses.map(|all| all.count),
            "near_miss_checksum": near_misses.map(|all| all.checksum),
            "near_miss_digest": result.near_miss_digest().map(Bytea),
            "near_misses_expected": evidence.map(|evidence| evidence.expected),
            "listed": evidence.map(|evidence| evidence.listed),
            "listed_expected": evidence.map(|evidence| evidence.listed_expected),
            "state": role.state(),
            "audit_of": audit_of,
            "tally_checked": needs_recount.then_some(role == Role::Imported { is_recounted: true }),
            "mismatch": (role == Role::Refuted).then_some("exact arithmetic"),
            // A counted report is weighed with its worker's others, once it is stored.
            "shortfall": audit_of.and(evidence).is_some_and(|own| forced_audit(&own, &own).is_some()),
        })
    }

    fn near_miss_rows(&self) -> impl Iterator<Item = Value> {
        let listed = self.result.near_misses.iter().flat_map(|all| &all.closest);
        listed.map(|near| {
            json!({
                "lease_key": Bytea(self.origin.key),
                "b": near.b.to_string(),
                "x": near.x,
                "z": near.z.to_string(),
                "j": near.j,
                "k": near.k,
                "closeness": near.closeness,
            })
        })
    }
}

/// Stores runs whole, and adds them to the totals. Their workers' rows must be locked.
pub(crate) async fn insert(db: &mut PgConnection, runs: &[(Run<'_>, Role)]) -> Result<()> {
    let to_audit = runs
        .iter()
        .filter(|(_, role)| *role == Role::Counted { audit: true });
    let computed_here = runs
        .iter()
        .filter(|(_, role)| !matches!(role, Role::Imported { .. }));
    sqlx::query(include_str!("insert_runs.sql"))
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
    let RangeResult {
        workload,
        undecided,
        ..
    } = run.result;
    if undecided.is_empty() {
        return Ok(());
    }
    sqlx::query(
        "INSERT INTO private.undecided (report_id, workload, at, parameters, reason)
         SELECT (SELECT id FROM private.reports WHERE lease_key = $1), $2, * FROM unnest($3, $4::text[]::jsonb[], $5)",
    )
    .bind(run.origin.key)
    .bind(workload.to_string())
    .bind(column(undecided, |open| Numeric::from(open.case.at)))
    .bind(column(undecided, |open| cases::write(workload, &open.case)))
    .bind(column(undecided, |open| open.reason.as_str()))
    .execute(db)
    .await?;
    Ok(())
}

async fn insert_bounds(db: &mut PgConnection, run: &Run<'_>) -> Result<()> {
    if !run.origin.keep_bounds {
        return Ok(());
    }
    let (rows, unknown) = (&run.result.bounds, run.result.undecided_without_bounds());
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
    .bind(column(rows, |row| Numeric::from(row.c_m)))
    .bind(Vec::from_iter(unknown.into_iter().map(|b| b as i64)))
    .execute(db)
    .await?;
    Ok(())
}
