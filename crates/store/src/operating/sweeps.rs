//! Submitting, pausing, resuming and cancelling sweeps.

use sqlx::{PgConnection, Row};

use crate::{
    Error, Result, Store,
    connection::session::{PATIENT, connected},
    tables::{
        locks::{Hold, holding},
        queue::{self, Entry},
        span::{Span, read_all},
        sweeps::{self, Achieved, NewSweep},
    },
    trust::withdrawal,
};

/// What came of submitting a sweep.
#[derive(Clone, Copy, Debug)]
pub struct Submitted {
    /// The sweep's id.
    pub id: i64,
    /// False if it is an earlier one.
    pub is_new: bool,
}

/// What an operator wants of a sweep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, sqlx::Type)]
#[sqlx(type_name = "text", rename_all = "lowercase")]
pub enum SweepState {
    /// Hand its ranges out.
    Active,
    /// Hand out no more, and let those that are out finish.
    Paused,
    /// Hand out no more, and stop those that are out. What is finished stays.
    Cancelled,
}

impl Store {
    /// Queues a sweep. It skips what its workload has settled or is working on, and tries again the
    /// ranges inside it that were left undecided.
    pub async fn submit(&self, sweep: &NewSweep) -> Result<Submitted> {
        let span = &sweep.span;
        holding!(self, Hold::Exclusive, PATIENT, db => {
            let same = "SELECT id FROM private.sweeps WHERE (workload, first, last) = ($1, $2, $3) ORDER BY id DESC LIMIT 1";
            if sweep.once && let Some(row) = span.query(same).fetch_optional(&mut *db).await? {
                return Ok(Submitted { id: row.try_get(0)?, is_new: false });
            }
            enqueue(db, span).await?;
            let id = sweeps::insert(db, sweep).await?;
            Achieved::nothing(id).rebase(db).await?;
            sweeps::mark_finished(db).await?;
            Ok(Submitted { id, is_new: true })
        })
    }

    /// The workload and the range of the sweep with this id, or else of each with this name.
    pub async fn find_sweeps(&self, sweep: &str) -> Result<Vec<Span>> {
        connected!(self, db => {
            let sql = "SELECT workload, first, last FROM private.sweeps WHERE id = ANY($1)";
            Ok(sqlx::query_as(sql).bind(find(db, sweep).await?).fetch_all(db).await?)
        })
    }

    /// Sets the state of the sweeps with these ids or names, or with none given of all that are not
    /// done or cancelled. Returns the ids of those that changed. A cancelled sweep can be resumed.
    pub async fn set_state(&self, sweeps: &[String], state: SweepState) -> Result<Vec<i64>> {
        holding!(self, Hold::Exclusive, db => {
            let mut ids = Vec::new();
            for sweep in sweeps {
                ids.extend(find(db, sweep).await?);
            }
            // A sweep that comes back joins the others' turn, and does not catch up on them.
            let mut changed: Vec<i64> = sqlx::query_scalar(
                "UPDATE private.sweeps s
                 SET state = $2, started_at = NULL,
                     served = greatest(served, (SELECT min(served) FROM private.sweeps
                                                WHERE state = 'active' AND finished_at IS NULL))
                 WHERE state <> $2 AND (id = ANY($1) OR cardinality($1) = 0 AND state <> 'cancelled')
                   AND ($2 = 'active' OR (SELECT phase FROM private.phases WHERE id = s.id) <> 'done')
                 RETURNING id",
            )
            .bind(ids)
            .bind(state)
            .fetch_all(db)
            .await?;
            changed.sort_unstable();
            Ok(changed)
        })
    }
}

/// The sweep with this id, or else those with this name.
async fn find(db: &mut PgConnection, sweep: &str) -> Result<Vec<i64>> {
    let ids: Vec<i64> = sqlx::query_scalar(
        "SELECT id FROM private.sweeps
         WHERE id::text = $1 OR name = $1 AND NOT EXISTS (SELECT FROM private.sweeps WHERE id::text = $1)",
    )
    .bind(sweep)
    .fetch_all(db)
    .await?;
    if ids.is_empty() {
        return Err(Error::Invalid(format!(
            "no sweep has the id or name {sweep:?}: `pellsweep status` lists them"
        )));
    }
    Ok(ids)
}

async fn enqueue(db: &mut PgConnection, span: &Span) -> Result<()> {
    // Cutting earlier sweeps' rows at this one's ends keeps its leases inside it.
    queue::cut_at_ends(db, span).await?;
    let never_submitted = span
        .query(
            "SELECT $1 AS workload, lower(part) AS first, upper(part) - 1 AS last
             FROM unnest(nummultirange(private.span($2, $3))
                         - (SELECT coalesce(range_agg(private.span(first, last)), '{}')
                            FROM private.sweeps WHERE workload = $1)) AS part",
        )
        .fetch_all(&mut *db)
        .await?;
    for part in read_all::<Span>(&never_submitted)? {
        for side in part.sides() {
            queue::push(db, Entry::fresh(side)).await?;
        }
    }

    let undecided: Vec<i64> = span
        .query(
            "SELECT coalesce(array_agg(id), '{}') FROM private.reports
             WHERE id IN (SELECT report_id FROM private.undecided) AND workload = $1 AND first >= $2 AND last <= $3",
        )
        .fetch_one(&mut *db)
        .await?
        .try_get(0)?;
    withdrawal::withdraw(db, &undecided).await
}
