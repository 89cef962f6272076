//! What must hold at every moment, looked at again and again.

use std::time::Duration;

use sqlx::{Connection, PgConnection};
use tokio_util::sync::CancellationToken;

use super::guests::{LYING, Lies};

/// One statement, and so one moment.
const LOOK: &str = "
    WITH cited AS MATERIALIZED (
        SELECT r.*, w.name FROM private.reports r JOIN private.workers w ON w.id = r.worker_id
        JOIN (SELECT method, range_agg(numrange(b_from, b_to + 1)) AS parts FROM wide.checked_coverage GROUP BY 1) c
            ON c.method = r.method AND c.parts && numrange(r.b_from, r.b_to + 1)
        WHERE state = 'counted'
    ), unaudited AS (
        SELECT * FROM cited c WHERE NOT EXISTS (SELECT FROM private.reports WHERE audit_of = c.id AND state = 'audit')
    ), withdrawn AS MATERIALIZED (
        SELECT range_agg(numrange(b_from, b_to + 1)) AS parts, i.worker_id
        FROM (SELECT worker_id, min(id) AS first FROM unaudited WHERE name LIKE 'import:%' GROUP BY 1) i
        JOIN private.reports r ON r.id < i.first AND r.method = 'gap' AND r.state = 'withdrawn' AND r.audit_of IS NULL AND r.worker_id <> 0
        GROUP BY i.worker_id
    )
    SELECT ARRAY(SELECT format('%s of worker %s', kind, worker_id)
                 FROM (SELECT 'run ' || id, worker_id, solver_version FROM private.reports WHERE state IN ('counted', 'audit')
                       UNION ALL
                       SELECT 'a lease', worker_id, solver_version FROM private.leases WHERE state = 'held'
                 ) AS live (kind, worker_id, solver_version)
                 WHERE worker_id IN (SELECT id FROM private.workers WHERE barred IS NOT NULL)
                    OR solver_version IN (TABLE private.barred_versions)) AS of_barred_sources,
           ARRAY(SELECT name FROM private.workers
                 WHERE solver_version <> $1 AND name <> 'import:Idle' AND barred NOT LIKE 'the operator %') AS wronged,
           ARRAY(SELECT concat_ws('|', method, b_from, b_to, checksum) FROM cited WHERE solver_version = $1) AS cited_of_liars,
           ARRAY(SELECT format('%s of %s', id, name) FROM (
                     SELECT id, name FROM cited WHERE name = 'import:Idle' OR method = 'gap' AND tally_checked IS NOT TRUE
                     UNION ALL
                     SELECT id, name FROM unaudited u LEFT JOIN withdrawn w USING (worker_id)
                     WHERE near_misses IS NULL OR w.parts && numrange(u.b_from, u.b_to + 1)) lacking) AS without_evidence";

#[derive(sqlx::FromRow)]
struct Look {
    /// What a barred source still has.
    of_barred_sources: Vec<String>,
    /// The honest workers and files that have been barred.
    wronged: Vec<String>,
    /// The ranges of liars that may be cited.
    cited_of_liars: Vec<String>,
    /// The runs that may be cited though they are idle, or unchecked, or need an audit and have none.
    without_evidence: Vec<String>,
}

async fn look(database_url: &str) -> sqlx::Result<Look> {
    let mut db = PgConnection::connect(database_url).await?;
    sqlx::query_as(LOOK).bind(LYING).fetch_one(&mut db).await
}

/// Looks until told to stop, and returns how often it could. The server is sometimes down.
pub async fn watch(database_url: &str, lies: Lies, stop: CancellationToken) -> u32 {
    let mut looks = 0;
    while !stop.is_cancelled() {
        if let Ok(look) = look(database_url).await {
            assert_eq!(
                look.of_barred_sources, [""; 0],
                "a barred source still counts"
            );
            assert_eq!(look.wronged, [""; 0], "an honest worker is barred");
            assert_eq!(
                look.without_evidence, [""; 0],
                "it may be cited without evidence"
            );
            let lies = lies.lock().unwrap();
            assert_eq!(
                look.cited_of_liars
                    .iter()
                    .find(|range| lies.contains(*range)),
                None,
                "a false tally may be cited"
            );
            looks += 1;
        }
        tokio::time::sleep(Duration::from_millis(250)).await;
    }
    looks
}
