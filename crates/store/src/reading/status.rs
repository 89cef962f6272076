//! What `pellsweep status` shows. Nothing here grows slower with the number of finished ranges.
//!
//! Integers that can pass 2⁵³ are decimal strings, as they are in JSON.

use serde::Serialize;
use sqlx::{FromRow, PgConnection};

use super::{
    checks::{self, CheckedFrontier},
    workers::{self, NearMissTotals, WorkerStatus},
};
use crate::{
    Result, Store,
    connection::session::{BRIEF, connected},
};

/// The state of the cluster at one moment.
#[derive(Debug, Serialize)]
pub struct Status {
    /// The settled intervals.
    pub coverage: Vec<Interval>,
    /// For each method, the interval from b = 2 that is settled and checked, and so may be cited.
    pub checked: Vec<Interval>,
    /// Every sweep.
    pub sweeps: Vec<Progress>,
    /// Every worker, those that need attention first.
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
    pub near_misses: NearMissTotals,
}

/// A row of the view `coverage`.
#[derive(Debug, Serialize, FromRow)]
#[allow(missing_docs, reason = "the view's comments describe the columns")]
pub struct Interval {
    pub method: String,
    pub from: String,
    pub to: String,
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

impl From<CheckedFrontier> for Interval {
    fn from(CheckedFrontier { method, b_to }: CheckedFrontier) -> Self {
        Self {
            method,
            from: "2".into(),
            to: b_to.to_string(),
        }
    }
}

async fn sweeps(db: &mut PgConnection, id: Option<i64>) -> Result<Vec<Progress>> {
    Ok(sqlx::query_as(
        "SELECT id, name, method, b_from::text AS from, b_to::text AS to, state, done, rate,
                date_part('epoch', eta) AS eta_seconds, tally_check, undecided, exceptions
         FROM wide.progress WHERE id = $1 OR $1 IS NULL ORDER BY id",
    )
    .bind(id)
    .fetch_all(db)
    .await?)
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
        connected!(self, BRIEF, Some("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"), db => {
            let coverage = sqlx::query_as(
                "SELECT method, b_from::text AS from, b_to::text AS to FROM private.quick_coverage ORDER BY method, b_from",
            )
            .fetch_all(&mut *db)
            .await?;
            let (workers, near_misses) = workers::with_totals(db).await?;
            let (exceptions, refuted_exceptions, undecided, disputed, audits_waiting, doubted, unproved) = sqlx::query_as(
                "SELECT (SELECT count(*) FROM private.exceptions WHERE confirmed),
                        (SELECT count(*) FROM private.exceptions WHERE NOT confirmed),
                        (SELECT count(DISTINCT b) FROM private.undecided),
                        (SELECT count(*) FROM private.disputed), (SELECT count(*) FROM private.audits),
                        (SELECT count(*) FROM private.doubted), (SELECT count(*) FROM private.audits WHERE unproved)",
            )
            .fetch_one(&mut *db)
            .await?;
            let sweeps = sweeps(db, None).await?;
            let checked = checks::checked_frontiers(db).await?.into_iter().map(Interval::from).collect();
            Ok(Status {
                coverage, checked, sweeps, workers, exceptions, refuted_exceptions, undecided, disputed,
                audits_waiting, doubted, unproved, near_misses,
            })
        })
    }
}
