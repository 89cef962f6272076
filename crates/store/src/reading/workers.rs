//! The workers as `status` and the page list them. There can be thousands, and sorting them here
//! takes a fraction of what it takes the database.

use serde::Serialize;
use sqlx::{FromRow, PgConnection};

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
#[derive(Debug, Serialize, FromRow)]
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
    pub kernel: String,
    #[serde(skip)]
    pub seconds: f64,
    #[serde(skip)]
    shortfalls: i64,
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
    let sql = "SELECT id, name, invite, state, barred_because, threads, solver_version, ranges, audits, kernel, seconds,
                      greatest(date_part('epoch', now() - last_seen), 0) AS silent_seconds,
                      other_ranges, other_audits, near_misses, near_misses_expected, shortfalls
               FROM private.invited_workers";
    let mut workers: Vec<WorkerStatus> = sqlx::query_as(sql).fetch_all(db).await?;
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
