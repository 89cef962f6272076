//! Which audit goes to whom. The view `private.auditors` says who may run one; this says who should.

use sqlx::{PgConnection, Postgres, postgres::PgArguments, query::QueryAs};

use super::arrival::Arrival;
use crate::{
    Result,
    tables::leases::{Lease, silence_allowed},
};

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
             INSERT INTO private.leases (worker_id, key, solver_version, expires_at, sweep_id, workload, first, last,
                                         work, keep_bounds, failures, audit_of)
             SELECT $1, $2, $3, clock_timestamp() + make_interval(secs => $4), r.sweep_id, r.workload, r.first, r.last,
                    r.work, r.keep_bounds, taken.failures, r.id
             FROM taken, private.reports r WHERE r.id = taken.report_id
             RETURNING *"
        )
    };
}

fn statement<'a>(
    sql: &'static str,
    worker_id: i64,
    arrival: &'a Arrival,
) -> QueryAs<'a, Postgres, Lease, PgArguments> {
    sqlx::query_as(sql)
        .bind(worker_id)
        .bind(arrival.key)
        .bind(arrival.caller.solver_version.as_str())
        .bind(silence_allowed(arrival.period))
}

/// Leases an audit to a worker. A run on the same machine cannot find a bad processor, so such an
/// audit is left to other machines while there are any.
///
/// `OFFSET 0` fixes the order of the plan, so that one pass skips the audits that are leased or not for it.
pub(super) async fn for_worker(
    db: &mut PgConnection,
    worker_id: i64,
    arrival: &Arrival,
) -> Result<Option<Lease>> {
    let sql = lease_audit!(
        "SELECT a.report_id FROM (SELECT * FROM private.auditors WHERE worker_id = $1 AND is_free OFFSET 0) me,
         LATERAL (SELECT report_id FROM private.audits
                  WHERE report_id = me.report_id AND lease_key IS NULL
                    AND (urgent OR sweep_id NOT IN (SELECT id FROM private.sweeps WHERE state = 'paused'))
                    AND (me.is_elsewhere OR waiting_since < now() - make_interval(secs => $5)
                         OR NOT EXISTS (SELECT FROM private.auditors WHERE report_id = me.report_id AND is_elsewhere OFFSET 0))
                  OFFSET 0) a"
    );
    let kept_for = (arrival.period * PERIODS_FOR_ANOTHER_MACHINE).as_secs_f64();
    Ok(statement(sql, worker_id, arrival)
        .bind(kept_for)
        .fetch_optional(db)
        .await?)
}

/// Leases to the coordinator an urgent audit that workers cannot decide: none may run it, they
/// keep failing on it, or three runs have not been enough.
pub(super) async fn for_coordinator(
    db: &mut PgConnection,
    worker_id: i64,
    arrival: &Arrival,
) -> Result<Option<Lease>> {
    let sql = lease_audit!(
        "SELECT report_id FROM private.audits a
         WHERE urgent AND NOT overlong AND lease_key IS NULL AND $1 <> ALL (run_by)
           AND (failures >= 2 OR cardinality(run_by) >= 3
                OR NOT EXISTS (SELECT FROM private.auditors WHERE report_id = a.report_id OFFSET 0))"
    );
    Ok(statement(sql, worker_id, arrival)
        .fetch_optional(db)
        .await?)
}
