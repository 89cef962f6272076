//! Which audit goes to whom. The view `private.auditors` says who may run one; this says who should.

use std::time::Duration;

use sqlx::{PgConnection, Postgres, postgres::PgArguments, query::QueryAs};

use super::claimant::Claimant;
use crate::{Result, tables::leases::Lease};

/// How many lease periods an audit is kept for another machine that is alive but busy.
const PERIODS_FOR_ANOTHER_MACHINE: u32 = 10;

/// A statement that leases the audit whose `report_id` the query picks. $1 to $4 are the claimant.
macro_rules! lease_audit {
    ($pick:literal) => {
        concat!(
            "WITH taken AS (
                 UPDATE private.audits SET lease_key = $2
                 WHERE report_id = (", $pick, " LIMIT 1 FOR UPDATE OF a SKIP LOCKED)
                 RETURNING report_id, failures)
             INSERT INTO private.leases (worker_id, key, solver_version, expires_at, sweep_id, method, b_from, b_to,
                                         work, keep_bounds, failures, audit_of)
             SELECT $1, $2, $3, clock_timestamp() + make_interval(secs => $4), r.sweep_id, r.method, r.b_from, r.b_to,
                    r.work, r.keep_bounds, taken.failures, r.id
             FROM taken, private.reports r WHERE r.id = taken.report_id
             RETURNING *"
        )
    };
}

fn statement<'a>(
    sql: &'static str,
    claimant: &'a Claimant,
) -> QueryAs<'a, Postgres, Lease, PgArguments> {
    sqlx::query_as(sql)
        .bind(claimant.worker_id)
        .bind(claimant.key)
        .bind(claimant.solver_version.as_str())
        .bind(claimant.silence)
}

/// Leases an audit to a worker. A run on the same machine cannot find a bad processor, so such an
/// audit is left to other machines while there are any.
pub(super) async fn for_worker(
    db: &mut PgConnection,
    claimant: &Claimant,
    period: Duration,
) -> Result<Option<Lease>> {
    let sql = lease_audit!(
        "SELECT report_id FROM private.audits a JOIN private.auditors me USING (report_id)
         WHERE me.worker_id = $1 AND a.lease_key IS NULL
           AND (a.urgent OR a.sweep_id NOT IN (SELECT id FROM private.sweeps WHERE state = 'paused'))
           AND (me.is_elsewhere OR a.waiting_since < now() - make_interval(secs => $5)
                OR NOT EXISTS (SELECT FROM private.auditors WHERE report_id = a.report_id AND is_elsewhere OFFSET 0))"
    );
    let kept_for = (period * PERIODS_FOR_ANOTHER_MACHINE).as_secs_f64();
    Ok(statement(sql, claimant)
        .bind(kept_for)
        .fetch_optional(db)
        .await?)
}

/// Leases to the coordinator an urgent audit that workers cannot decide: none may run it, they
/// keep failing on it, or three runs have not been enough.
pub(super) async fn for_coordinator(
    db: &mut PgConnection,
    claimant: &Claimant,
) -> Result<Option<Lease>> {
    let sql = lease_audit!(
        "SELECT report_id FROM private.audits a
         WHERE urgent AND NOT overlong AND lease_key IS NULL AND $1 <> ALL (run_by)
           AND (failures >= 2 OR cardinality(run_by) >= 3
                OR NOT EXISTS (SELECT FROM private.auditors WHERE report_id = a.report_id OFFSET 0))"
    );
    Ok(statement(sql, claimant).fetch_optional(db).await?)
}
