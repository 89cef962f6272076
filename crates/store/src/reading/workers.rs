//! The workers as `status` and the page list them. There can be thousands, and joining and sorting
//! them here takes a fraction of what it takes the database.

use std::collections::HashMap;

use serde::Serialize;
use sqlx::{PgConnection, Row, postgres::PgRow};

use crate::Result;

/// Those that need attention come first.
const STATES: [&str; 5] = ["barred", "working", "idle", "offline", "revoked"];

/// A count is only a worker's claim, and a wild one must not overflow.
const MOST_NEAR_MISSES: i64 = 9_000_000_000_000_000_000;

/// The near misses of all that workers have reported, ranges that were later requeued included.
#[derive(Debug, Default, Serialize)]
#[non_exhaustive]
pub struct NearMissTotals {
    /// How many they found.
    pub found: i64,
    /// How many honest work finds on average.
    pub expected: f64,
    /// How often too few have forced audits.
    pub shortfalls: i64,
}

/// A row of the view `workers`.
#[derive(Debug, Serialize)]
#[allow(missing_docs, reason = "the view's comments describe the columns")]
pub struct WorkerStatus {
    pub name: String,
    pub invite: String,
    pub state: String,
    pub barred_because: Option<String>,
    pub threads: i32,
    pub solver_version: String,
    pub silent_seconds: f64,
    pub ranges: i64,
    pub audits: i64,
    pub near_misses: i64,
    pub near_misses_expected: f64,
    #[serde(skip)]
    pub id: i64,
    #[serde(skip)]
    pub kernel: String,
    #[serde(skip)]
    pub seconds: f64,
}

impl WorkerStatus {
    /// Whether it is working, or ready to.
    pub fn is_alive(&self) -> bool {
        matches!(self.state.as_str(), "working" | "idle")
    }
}

/// Every worker, and their near misses in all.
pub(super) async fn with_totals(
    db: &mut PgConnection,
) -> Result<(Vec<WorkerStatus>, NearMissTotals)> {
    let (near_misses, totals) = near_misses(db).await?;
    let sql = "SELECT id, name, invite, state, barred_because, threads, solver_version,
                      greatest(date_part('epoch', now() - last_seen), 0), ranges, audits, kernel, seconds
               FROM wide.workers";
    let read = |row: PgRow| {
        let id: i64 = row.try_get(0)?;
        let (near_misses, near_misses_expected) = near_misses.get(&id).copied().unwrap_or_default();
        Ok(WorkerStatus {
            name: row.try_get(1)?,
            invite: row.try_get(2)?,
            state: row.try_get(3)?,
            barred_because: row.try_get(4)?,
            threads: row.try_get(5)?,
            solver_version: row.try_get(6)?,
            silent_seconds: row.try_get(7)?,
            ranges: row.try_get(8)?,
            audits: row.try_get(9)?,
            near_misses,
            near_misses_expected,
            id,
            kernel: row.try_get(10)?,
            seconds: row.try_get(11)?,
        })
    };
    let mut workers = sqlx::query(sql).try_map(read).fetch_all(db).await?;
    workers.sort_by_cached_key(|worker| {
        let urgency = STATES.iter().position(|state| *state == worker.state);
        (urgency, worker.name.to_lowercase(), worker.id)
    });
    Ok((workers, totals))
}

/// By a worker's id, the near misses that it has found and those expected, unless there are none.
async fn near_misses(db: &mut PgConnection) -> Result<(HashMap<i64, (i64, f64)>, NearMissTotals)> {
    let sql = "SELECT id, found, expected, shortfalls FROM wide.near_miss_totals
               WHERE expected > 0 OR found > 0 OR shortfalls > 0";
    let rows: Vec<(i64, i64, f64, i64)> = sqlx::query_as(sql).fetch_all(db).await?;
    let (mut by_worker, mut totals) = (HashMap::new(), NearMissTotals::default());
    for (id, found, expected, shortfalls) in rows {
        by_worker.insert(id, (found, expected));
        totals.found = totals.found.saturating_add(found).min(MOST_NEAR_MISSES);
        totals.expected += expected;
        totals.shortfalls += shortfalls;
    }
    Ok((by_worker, totals))
}
