//! Letting in, many at a time, the known workers that ask for work.

use std::time::Duration;

use sqlx::PgConnection;

use crate::{
    Result,
    connection::batcher::Request,
    tables::{bind::column, locks::Hold, runs::Key},
    trust::standing::{Caller, keep_alive, lock_all_in_good_standing},
};

/// A request for work, from a caller that is yet to be let in.
pub(super) struct Arrival {
    pub caller: Caller,
    pub key: Key,
    pub period: Duration,
}

impl Request for Arrival {
    /// The worker, if it has been let in and can go straight to the head of the queue.
    type Answer = Option<i64>;

    // It only notes that workers are alive, and they say so again with each call.
    const BEGIN: &str = Hold::BEGIN_SHARED_UNSAVED;

    async fn serve(db: &mut PgConnection, batch: &[Self]) -> Result<Vec<Option<i64>>> {
        let workers =
            lock_all_in_good_standing(db, &column(batch, |arrival| &arrival.caller)).await?;
        let (repeats, audits): (Vec<Key>, i64) = sqlx::query_as(
            "SELECT ARRAY(SELECT key FROM private.leases WHERE key = ANY($1)),
                    (SELECT count(*) FROM (SELECT FROM private.audits WHERE lease_key IS NULL LIMIT cardinality($1)) free)",
        )
        .bind(column(batch, |arrival| arrival.key))
        .fetch_one(&mut *db)
        .await?;

        // As many as there are audits waiting are sent to look for one.
        let (mut answers, mut calls) = (vec![None; batch.len()], Vec::new());
        for (place, arrival) in batch.iter().enumerate().skip(audits as usize) {
            if let Some(worker) = workers[place].filter(|_| !repeats.contains(&arrival.key)) {
                answers[place] = Some(worker.id);
                calls.push((worker.id, &arrival.caller, arrival.period));
            }
        }
        if !calls.is_empty() {
            keep_alive(db, &calls).await?;
        }
        Ok(answers)
    }
}
