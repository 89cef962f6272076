//! What the status page and the metrics read.
//!
//! No statement here takes longer as ranges and bounds pile up.

mod lookup;
mod rows;

use std::time::Duration;

use sqlx::{PgConnection, query_as};

pub use lookup::{Covering, Lookup};
pub use rows::{Bounds, Exception, Minute, Mismatch, NearMiss, Totals, Undecided};

use super::{
    status::{self, ONE_MOMENT, Status},
    workloads::WorkloadStatus,
};
use crate::{
    Result, Store,
    connection::session::{BRIEF, connected},
    tables::locks::{Hold, holding},
};

/// How long a healthy database may keep a claim waiting.
const HEALTH_LIMIT: Duration = Duration::from_secs(3);

/// The state of the cluster at one moment, and what only the page shows. Those lists may be cut
/// short; `status` and `totals` have the full counts.
#[derive(Debug)]
pub struct Snapshot {
    /// What `pellsweep status` shows.
    pub status: Status,
    /// Further counts over the whole database.
    pub totals: Totals,
    /// The id and the kernel of each worker to list, in order.
    pub listed_workers: Vec<(i64, String)>,
    /// The main system's confirmed exceptions, in order of b.
    pub exceptions: Vec<Exception>,
    /// Its open cases, in order of b.
    pub undecided: Vec<Undecided>,
    /// The newest runs that disagreed with another.
    pub mismatches: Vec<Mismatch>,
    /// The last 24 hours in which there was work, in order.
    pub throughput: Vec<Minute>,
    /// A sample of the paper's bounds, spread evenly over log b.
    pub bounds: Vec<Bounds>,
    /// The closest near misses of all finished ranges, closest first.
    pub closest: Vec<NearMiss>,
}

const TOTALS: &str = "
    SELECT to_char(now() AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI:SS') AS now,
        floor(date_part('epoch', now()) / 60)::bigint AS minute,
        coalesce(sum(ranges), 0)::bigint AS ranges,
        coalesce(sum(audits), 0)::bigint AS audits,
        coalesce(sum(candidates), 0)::float8 AS candidates,
        (SELECT count(*) FROM wide.mismatches) AS mismatches,
        coalesce(sum(ranges + other_ranges), 0)::bigint AS all_ranges,
        coalesce(sum(audits + other_audits), 0)::bigint AS all_audits,
        (SELECT count(*) FROM disagreements) AS all_mismatches
    FROM private.workers";

/// Barred workers first, then those that are alive, and of each those that have worked longest.
const LISTED_WORKERS: &str = "
    SELECT id, kernel FROM private.invited_workers
    ORDER BY state <> 'barred', state NOT IN ('working', 'idle'), seconds DESC, id LIMIT 100";

const EXCEPTIONS: &str = "
    SELECT b, x1::text, x2::text, a::text FROM wide.exceptions WHERE confirmed ORDER BY b, x1 LIMIT 20";

const UNDECIDED: &str = "
    SELECT b, x::text, reason, method, verdict(b) = 'settled' AS settled_otherwise
    FROM (SELECT * FROM wide.undecided ORDER BY b, x LIMIT 20) lowest";

const MISMATCHES: &str = "
    SELECT workload, first, last, worker, found_by, outcome
    FROM disagreements ORDER BY finished_at DESC LIMIT 10";

const THROUGHPUT: &str = "
    SELECT (date_part('epoch', minute) / 60)::bigint AS minute, first_sweep,
        sum(candidates)::float8 AS candidates, sum(b_values)::float8 AS values,
        sum(near_misses)::float8 AS near_misses, sum(near_misses_expected) AS near_misses_expected
    FROM private.activity a
    JOIN (SELECT id, min(id) OVER (PARTITION BY workload) AS first_sweep FROM private.sweeps) s ON s.id = a.sweep_id
    WHERE minute > (SELECT max(minute) FROM private.activity) - interval '24 hours'
    GROUP BY a.minute, first_sweep ORDER BY a.minute";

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

impl Snapshot {
    /// The minutes in which there was work in one workload.
    pub fn minutes_of(&self, one: &WorkloadStatus) -> impl Iterator<Item = &Minute> + use<'_> {
        let id = one.first_sweep;
        (self.throughput.iter()).filter(move |minute| minute.first_sweep == id)
    }
}

async fn snapshot(db: &mut PgConnection) -> Result<Snapshot> {
    Ok(Snapshot {
        status: status::read(db).await?,
        totals: query_as(TOTALS).fetch_one(&mut *db).await?,
        listed_workers: query_as(LISTED_WORKERS).fetch_all(&mut *db).await?,
        exceptions: query_as(EXCEPTIONS).fetch_all(&mut *db).await?,
        undecided: query_as(UNDECIDED).fetch_all(&mut *db).await?,
        mismatches: query_as(MISMATCHES).fetch_all(&mut *db).await?,
        throughput: query_as(THROUGHPUT).fetch_all(&mut *db).await?,
        bounds: query_as(BOUNDS).fetch_all(&mut *db).await?,
        closest: query_as(CLOSEST).fetch_all(&mut *db).await?,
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
