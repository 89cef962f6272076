//! Letting in, many at a time, the known workers that ask for work.

use std::time::Duration;

use sqlx::PgConnection;

use crate::{
    Result,
    connection::batcher::Request,
    tables::{bind::column, locks::Hold, runs::Key},
    trust::standing::{Caller, keep_alive, lock_all_in_good_standing},
};

/// A request for work.
#[derive(Clone)]
pub(super) struct Arrival {
    pub caller: Caller,
    pub key: Key,
    pub period: Duration,
}

/// A worker in good standing that is now alive, and whose key is new.
#[derive(Clone, Copy)]
pub(super) struct Admitted {
    pub worker_id: i64,
    /// Whether it should look for an audit before it goes to the head of the queue.
    pub audit_waits: bool,
}

impl Request for Arrival {
    type Answer = Option<Admitted>;

    // It only notes that workers are alive, and they say so again with each call.
    const BEGIN: &str = Hold::BEGIN_SHARED_UNSAVED;

    async fn serve(db: &mut PgConnection, batch: &[Self]) -> Result<Vec<Self::Answer>> {
        let workers =
            lock_all_in_good_standing(db, &column(batch, |arrival| &arrival.caller)).await?;
        let (repeats, audits): (Vec<Key>, i64) = sqlx::query_as(
            "SELECT ARRAY(SELECT key FROM private.leases WHERE key = ANY($1)),
                    (SELECT count(*) FROM (SELECT FROM private.audits WHERE lease_key IS NULL AND NOT run_by @> $2
                                           LIMIT cardinality($1)) free)",
        )
        .bind(column(batch, |arrival| arrival.key))
        .bind(Vec::from_iter(workers.iter().flatten().map(|worker| worker.id)))
        .fetch_one(&mut *db)
        .await?;

        // As many as there are audits that one of them might run are sent to look for one.
        let (mut answers, mut calls) = (vec![None; batch.len()], Vec::new());
        for (place, arrival) in batch.iter().enumerate() {
            if let Some(worker) = workers[place].filter(|_| !repeats.contains(&arrival.key)) {
                answers[place] = Some(Admitted {
                    worker_id: worker.id,
                    audit_waits: place < audits as usize,
                });
                calls.push((worker.id, &arrival.caller, arrival.period));
            }
        }
        if !calls.is_empty() {
            keep_alive(db, &calls).await?;
        }
        Ok(answers)
    }
}
