//! What the status page and the metrics read.
//!
//! No statement here takes longer as ranges and bounds pile up, and every list has a limit.

mod lookup;
mod rows;

use std::time::Duration;

use sqlx::{PgConnection, query_as};

pub use lookup::{Covering, Lookup};
pub use rows::{
    Bounds, Exception, Interval, Minute, Mismatch, NearMiss, NearMissCount, Sweep, Totals,
    Undecided, Worker,
};

use super::{checks, workers};
pub use super::{checks::CheckedFrontier, workers::NearMissTotals};
use crate::{
    Result, Store,
    connection::session::{BRIEF, connected},
    tables::locks::{Hold, holding},
};

/// How long a healthy database may keep a claim waiting.
const HEALTH_LIMIT: Duration = Duration::from_secs(3);

/// All the statements of one answer see the same moment, so they cannot contradict each other.
const ONE_MOMENT: Option<&str> = Some("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");

/// The state of the cluster at one moment. A list may be cut short; `totals` has the full counts.
#[derive(Debug)]
#[non_exhaustive]
pub struct Snapshot {
    /// Counts over the whole database.
    pub totals: Totals,
    /// The lowest settled intervals of each method, in order.
    pub coverage: Vec<Interval>,
    /// How far each method's results are checked, if they are from b = 2.
    pub checked: Vec<CheckedFrontier>,
    /// The evidence that candidates were examined.
    pub near_misses: NearMisses,
    /// Unfinished sweeps first, then the newest.
    pub sweeps: Vec<Sweep>,
    /// Barred workers first, then those that are alive.
    pub workers: Vec<Worker>,
    /// How many workers are in each state that any is in.
    pub worker_states: Vec<(String, i64)>,
    /// Confirmed exceptions, in order of b.
    pub exceptions: Vec<Exception>,
    /// Open cases, in order of b.
    pub undecided: Vec<Undecided>,
    /// The newest runs that disagreed with another.
    pub mismatches: Vec<Mismatch>,
    /// The last 24 hours in which there was work, in order.
    pub throughput: Vec<Minute>,
    /// A sample of the paper's bounds, spread evenly over log b.
    pub bounds: Vec<Bounds>,
}

/// Near misses, found and expected.
#[derive(Debug)]
#[non_exhaustive]
pub struct NearMisses {
    /// Over the whole database.
    pub totals: NearMissTotals,
    /// For each minute of the last 24 hours in which there was work, in order.
    pub by_minute: Vec<NearMissCount>,
    /// For the workers that have done most.
    pub by_worker: Vec<NearMissCount>,
    /// The closest of all finished ranges, closest first.
    pub closest: Vec<NearMiss>,
}

const TOTALS: &str = "
    SELECT to_char(now() AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI:SS') AS now,
        floor(date_part('epoch', now()) / 60)::bigint AS minute,
        coalesce(sum(ranges), 0)::bigint AS ranges,
        coalesce(sum(audits), 0)::bigint AS audits,
        coalesce(sum(candidates), 0)::float8 AS candidates,
        (SELECT count(*) FROM private.sweeps) AS sweeps,
        (SELECT count(*) FROM private.audits) AS audits_waiting,
        (SELECT count(*) FROM private.disputed) AS disputed,
        (SELECT count(*) FROM private.doubted) AS doubted,
        (SELECT count(*) FROM private.audits WHERE unproved) AS unproved,
        (SELECT count(*) FROM wide.mismatches) AS mismatches,
        (SELECT count(*) FROM wide.exceptions WHERE confirmed) AS exceptions,
        (SELECT count(*) FROM wide.exceptions WHERE NOT confirmed) AS refuted,
        (SELECT count(DISTINCT b) FROM wide.undecided) AS undecided
    FROM private.workers";

const COVERAGE: &str = "
    SELECT method, b_from, b_to, intervals FROM (
        SELECT *, count(*) OVER (PARTITION BY method) AS intervals,
            row_number() OVER (PARTITION BY method ORDER BY b_from) AS place
        FROM private.quick_coverage
    ) numbered WHERE place <= 500 ORDER BY method, b_from";

const SWEEPS: &str = "
    SELECT id, name, method, b_from, b_to, state, done,
        date_part('epoch', eta) AS eta, tally_check, undecided, exceptions
    FROM wide.progress ORDER BY state IN ('done', 'cancelled'), id DESC LIMIT 50";

const WORKERS: &str = "
    SELECT name, state, barred_because, threads, kernel, solver_version, ranges, audits,
        date_part('epoch', now() - last_seen) AS silent_for
    FROM wide.workers
    ORDER BY state <> 'barred', state NOT IN ('working', 'idle'), seconds DESC, id LIMIT 100";

const WORKER_STATES: &str =
    "SELECT state, count(*) FROM wide.workers GROUP BY state ORDER BY 2 DESC, 1";

const EXCEPTIONS: &str = "
    SELECT b, x1::text, x2::text, a::text FROM wide.exceptions WHERE confirmed ORDER BY b, x1 LIMIT 20";

const UNDECIDED: &str = "
    SELECT b, x::text, reason, method, verdict(b) = 'settled' AS settled_otherwise
    FROM (SELECT * FROM wide.undecided ORDER BY b, x LIMIT 20) lowest";

const MISMATCHES: &str = "
    SELECT method, b_from, b_to, worker, found_by, outcome
    FROM wide.mismatches ORDER BY finished_at DESC LIMIT 10";

const THROUGHPUT: &str = "
    SELECT (date_part('epoch', minute) / 60)::bigint AS minute, method,
        candidates::float8, b_values::float8
    FROM wide.throughput
    WHERE minute > (SELECT max(minute) FROM private.activity) - interval '24 hours'
    ORDER BY 1";

const NEAR_MISSES_BY_MINUTE: &str = "
    SELECT found, expected FROM wide.near_miss_history
    WHERE minute > (SELECT max(minute) FROM private.activity) - interval '24 hours'
    ORDER BY minute";

const NEAR_MISSES_BY_WORKER: &str = "
    SELECT found, expected FROM wide.near_miss_totals WHERE expected > 0 ORDER BY expected DESC LIMIT 1000";

const CLOSEST: &str =
    "SELECT b, x, k, closeness, worker FROM wide.near_misses ORDER BY closeness LIMIT 8";

/// One probe of the index for each point.
const BOUNDS: &str = "
    SELECT DISTINCT found.*
    FROM (SELECT ln(min(b)::float8) AS low, ln(max(b)::float8) AS high FROM private.bounds) ends,
        generate_series(0, 1500) step,
        LATERAL (SELECT b, log_epsilon, c_m::float8, c_n1, c_n2, candidates FROM private.bounds
                 WHERE b >= round(exp(low + (high - low) * step / 1500))::bigint
                 ORDER BY b LIMIT 1) found
    WHERE c_m IS NOT NULL ORDER BY b";

async fn snapshot(db: &mut PgConnection) -> Result<Snapshot> {
    Ok(Snapshot {
        totals: query_as(TOTALS).fetch_one(&mut *db).await?,
        coverage: query_as(COVERAGE).fetch_all(&mut *db).await?,
        checked: checks::checked_frontiers(db).await?,
        near_misses: NearMisses {
            totals: workers::near_miss_totals(db).await?,
            by_minute: query_as(NEAR_MISSES_BY_MINUTE).fetch_all(&mut *db).await?,
            by_worker: query_as(NEAR_MISSES_BY_WORKER).fetch_all(&mut *db).await?,
            closest: query_as(CLOSEST).fetch_all(&mut *db).await?,
        },
        sweeps: query_as(SWEEPS).fetch_all(&mut *db).await?,
        workers: query_as(WORKERS).fetch_all(&mut *db).await?,
        worker_states: query_as(WORKER_STATES).fetch_all(&mut *db).await?,
        exceptions: query_as(EXCEPTIONS).fetch_all(&mut *db).await?,
        undecided: query_as(UNDECIDED).fetch_all(&mut *db).await?,
        mismatches: query_as(MISMATCHES).fetch_all(&mut *db).await?,
        throughput: query_as(THROUGHPUT).fetch_all(&mut *db).await?,
        bounds: query_as(BOUNDS).fetch_all(&mut *db).await?,
    })
}

impl Store {
    /// Everything that the status page shows.
    pub async fn snapshot(&self) -> Result<Snapshot> {
        connected!(self, BRIEF, ONE_MOMENT, db => snapshot(db).await)
    }

    /// Everything that is stored about one b.
    pub async fn look_up(&self, b: u128) -> Result<Lookup> {
        connected!(self, BRIEF, ONE_MOMENT, db => lookup::read(db, b).await)
    }

    /// Succeeds if the database answers, and no command has been holding up all work.
    pub async fn answers(&self) -> Result<()> {
        holding!(self, Hold::Shared, HEALTH_LIMIT, _db => Ok(()))
    }
}
