//! What `pellsweep status` shows, and the status page starts from. Nothing here grows slower with
//! the number of finished ranges.

use serde::Serialize;
use sqlx::{FromRow, PgConnection};

use super::{
    checks,
    interval::Interval,
    workers::{self, NearMissTotals, WorkerStatus},
};
use crate::{
    Result, Store,
    connection::session::{BRIEF, connected},
};

/// All the statements of one answer see the same moment, so they cannot contradict each other.
pub(super) const ONE_MOMENT: Option<&str> = Some("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");

/// The state of the cluster at one moment.
#[derive(Debug, Serialize, FromRow)]
pub struct Status {
    /// The settled intervals.
    #[sqlx(skip)]
    pub coverage: Vec<Interval>,
    /// For each method, the interval from b = 2 that is settled and checked, and so may be cited.
    #[sqlx(skip)]
    pub checked: Vec<Interval>,
    /// Every sweep.
    #[sqlx(skip)]
    pub sweeps: Vec<Progress>,
    /// Every worker, those that need attention first.
    #[sqlx(skip)]
    pub workers: Vec<WorkerStatus>,
    /// Confirmed exceptions.
    pub exceptions: i64,
    /// Claimed exceptions that exact arithmetic has refuted.
    pub refuted_exceptions: i64,
    /// Values of b that some method has left undecided.
    pub undecided: i64,
    /// Ranges whose runs disagree.
    pub disputed: i64,
    /// Ranges that wait for an audit.
    pub audits_waiting: i64,
    /// Those of them that have too few near misses.
    pub doubted: i64,
    /// Those of them that were imported without evidence, or repeat a withdrawn run.
    pub unproved: i64,
    /// Near misses, found and expected.
    #[sqlx(skip)]
    pub near_misses: NearMissTotals,
}

/// A row of the view `progress`.
#[derive(Debug, Serialize, FromRow)]
#[allow(missing_docs, reason = "the view's comments describe the columns")]
pub struct Progress {
    pub id: i64,
    pub name: String,
    #[serde(flatten)]
    #[sqlx(flatten)]
    pub interval: Interval,
    pub state: String,
    pub done: f64,
    pub rate: Option<f64>,
    pub eta_seconds: Option<f64>,
    pub tally_check: Option<String>,
    pub undecided: i64,
    pub exceptions: i64,
}

const COVERAGE: &str = "
    SELECT workload AS method, first AS b_from, last AS b_to FROM private.quick_coverage
    WHERE private.is_main(workload) ORDER BY workload, first";

const COUNTS: &str = "
    SELECT (SELECT count(*) FROM wide.exceptions WHERE confirmed) AS exceptions,
        (SELECT count(*) FROM wide.exceptions WHERE NOT confirmed) AS refuted_exceptions,
        (SELECT count(DISTINCT b) FROM wide.undecided) AS undecided,
        (SELECT count(*) FROM private.disputed WHERE private.is_main(workload)) AS disputed,
        count(*) AS audits_waiting,
        count(*) FILTER (WHERE urgent AND (SELECT shortfall FROM private.reports WHERE id = report_id)) AS doubted,
        count(*) FILTER (WHERE unproved) AS unproved
    FROM private.audits WHERE private.is_main(workload)";

const SWEEPS: &str = "
    SELECT id, name, method, b_from, b_to, state, done, rate,
        date_part('epoch', eta) AS eta_seconds, tally_check, undecided, exceptions
    FROM wide.progress WHERE id = $1 OR $1 IS NULL ORDER BY id";

async fn sweeps(db: &mut PgConnection, id: Option<i64>) -> Result<Vec<Progress>> {
    Ok(sqlx::query_as(SWEEPS).bind(id).fetch_all(db).await?)
}

pub(super) async fn read(db: &mut PgConnection) -> Result<Status> {
    let mut status: Status = sqlx::query_as(COUNTS).fetch_one(&mut *db).await?;
    status.coverage = sqlx::query_as(COVERAGE).fetch_all(&mut *db).await?;
    status.checked = checks::checked(db, &status.coverage).await?;
    status.sweeps = sweeps(db, None).await?;
    (status.workers, status.near_misses) = workers::with_totals(db).await?;
    Ok(status)
}

impl Store {
    /// The progress of one sweep, and how many workers are alive.
    pub async fn progress(&self, id: i64) -> Result<(Option<Progress>, i64)> {
        connected!(self, db => {
            let sweep = sweeps(db, Some(id)).await?.pop();
            Ok((sweep, sqlx::query_scalar("SELECT count(*) FROM private.live_workers").fetch_one(db).await?))
        })
    }

    /// The state of the whole cluster.
    pub async fn status(&self) -> Result<Status> {
        connected!(self, BRIEF, ONE_MOMENT, db => read(db).await)
    }
}
