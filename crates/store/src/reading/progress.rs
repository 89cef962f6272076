//! How far each sweep has come.

use serde::Serialize;
use sqlx::{FromRow, PgConnection};

use super::interval::Interval;
use crate::{Result, Store, connection::session::connected};

/// A row of the view `sweeps`, and the columns that only `progress` has.
#[derive(Debug, Serialize, FromRow)]
#[allow(missing_docs, reason = "the views' comments describe the columns")]
pub struct Progress {
    pub id: i64,
    pub name: String,
    #[serde(skip)]
    pub workload: String,
    #[serde(flatten)]
    #[sqlx(flatten)]
    pub interval: Interval,
    pub state: String,
    pub done: f64,
    pub new_work_done: f64,
    pub rate: Option<f64>,
    pub eta_seconds: Option<f64>,
    pub tally_check: Option<String>,
    pub undecided: i64,
    pub exceptions: i64,
}

impl Progress {
    /// Whether it is done or cancelled.
    pub fn has_ended(&self) -> bool {
        matches!(self.state.as_str(), "done" | "cancelled")
    }
}

const SWEEPS: &str = "
    SELECT id, name, workload, first, last, state, done, new_work_done, rate,
        date_part('epoch', eta) AS eta_seconds, tally_check, undecided, exceptions
    FROM private.progress WHERE id = $1 OR $1 IS NULL ORDER BY id";

/// The sweep with this id, or else all.
pub(super) async fn read(db: &mut PgConnection, id: Option<i64>) -> Result<Vec<Progress>> {
    Ok(sqlx::query_as(SWEEPS).bind(id).fetch_all(db).await?)
}

impl Store {
    /// The progress of one sweep, and how many workers are alive.
    pub async fn progress(&self, id: i64) -> Result<(Option<Progress>, i64)> {
        connected!(self, db => {
            let sweep = read(db, Some(id)).await?.pop();
            Ok((sweep, sqlx::query_scalar("SELECT count(*) FROM private.live_workers").fetch_one(db).await?))
        })
    }
}
