//! The workers as `status` and the page list them. There can be thousands, and sorting them here
//! takes a fraction of what it takes the database.

use serde::Serialize;
use sqlx::{PgConnection, Row, postgres::PgRow};

use crate::Result;

/// Those that need attention come first.
const STATES: [&str; 5] = ["barred", "working", "idle", "offline", "revoked"];

/// A count is only a worker's claim, and a wild one must not overflow.
const MOST_NEAR_MISSES: i64 = 9_000_000_000_000_000_000;

/// The near misses of all that workers have reported, ranges that were later requeued included.
#[derive(Debug, Default, Serialize)]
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
    /// `ranges` and `audits` are those of the main system, and these two of every other workload.
    pub other_ranges: i64,
    pub other_audits: i64,
    pub near_misses: i64,
    pub near_misses_expected: f64,
    #[serde(skip)]
    pub id: i64,
    #[serde(skip)]
    shortfalls: i64,
}

impl WorkerStatus {
    /// Whether it is working, or ready to.
    pub fn is_alive(&self) -> bool {
        matches!(self.state.as_str(), "working" | "idle")
    }
}

/// The last counts are often 0 for every worker, and a NULL costs nothing to send.
const WORKERS: &str = "
    SELECT id, name, invite, state, barred_because, threads, solver_version, date_part('epoch', now() - last_seen), ranges, audits,
           nullif(other_ranges, 0), nullif(other_audits, 0), nullif(near_misses, 0), nullif(shortfalls, 0), nullif(near_misses_expected, 0)
    FROM private.invited_workers";

/// By position, since finding each column by its name would take much of the time.
fn worker(row: PgRow) -> sqlx::Result<WorkerStatus> {
    let count = |place: usize| row.try_get(place).map(Option::unwrap_or_default);
    Ok(WorkerStatus {
        id: row.try_get(0)?,
        name: row.try_get(1)?,
        invite: row.try_get(2)?,
        state: row.try_get(3)?,
        barred_because: row.try_get(4)?,
        threads: row.try_get(5)?,
        solver_version: row.try_get(6)?,
        silent_seconds: f64::max(row.try_get(7)?, 0.0),
        ranges: row.try_get(8)?,
        audits: row.try_get(9)?,
        other_ranges: count(10)?,
        other_audits: count(11)?,
        near_misses: count(12)?,
        shortfalls: count(13)?,
        near_misses_expected: row.try_get(14).map(Option::unwrap_or_default)?,
    })
}

/// Every worker, and their near misses in all.
pub(super) async fn with_totals(
    db: &mut PgConnection,
) -> Result<(Vec<WorkerStatus>, NearMissTotals)> {
    let mut workers = sqlx::query(WORKERS).try_map(worker).fetch_all(db).await?;
    workers.sort_by_cached_key(|worker| {
        let urgency = STATES.iter().position(|state| *state == worker.state);
        (urgency, worker.name.to_lowercase(), worker.id)
    });
    let mut totals = NearMissTotals::default();
    for worker in &workers {
        totals.found = (totals.found.saturating_add(worker.near_misses)).min(MOST_NEAR_MISSES);
        totals.expected += worker.near_misses_expected;
        totals.shortfalls += worker.shortfalls;
    }
    Ok((workers, totals))
}
