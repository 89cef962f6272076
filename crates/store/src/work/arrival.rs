//! Letting in, many at a time, the known workers that ask for work.

use std::time::Duration;

use sqlx::{FromRow, PgConnection};

use crate::{
    Result,
    connection::batcher::Request,
    tables::{bind::column, locks::Hold, runs::Key},
    trust::standing::{Caller, keeping_alive, lock_all_in_good_standing},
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

/// Keeps the workers alive, and finds which of the keys $3 name a lease and how many audits are free.
const ADMIT: &str = concat!(
    "WITH alive AS (",
    include_str!("../trust/keep_alive.sql"),
    ") SELECT ARRAY(SELECT key FROM private.leases WHERE key = ANY($3)),
              (SELECT count(*) FROM (SELECT FROM private.audits WHERE lease_key IS NULL AND NOT run_by @> $2
                                     LIMIT cardinality($3)) free)"
);

impl Request for Arrival {
    type Answer = Option<Admitted>;

    // It only notes that workers are alive, and they say so again with each call.
    const BEGIN: &str = Hold::BEGIN_SHARED_UNSAVED;

    async fn serve(db: &mut PgConnection, batch: &[Self]) -> Result<Vec<Self::Answer>> {
        let workers =
            lock_all_in_good_standing(db, &column(batch, |arrival| &arrival.caller)).await?;
        let calls = (workers.iter().zip(batch))
            .filter_map(|(worker, it)| Some((worker.as_ref()?.id, &it.caller, it.period)));
        let row = keeping_alive(ADMIT, &Vec::from_iter(calls))
            .bind(column(batch, |arrival| arrival.key))
            .fetch_one(db)
            .await?;
        let (repeats, audits) = <(Vec<Key>, i64)>::from_row(&row)?;

        // As many as there are audits that one of them might run are sent to look for one.
        let answer = |(place, arrival): (usize, &Self)| {
            let worker = workers[place].filter(|_| !repeats.contains(&arrival.key))?;
            Some(Admitted {
                worker_id: worker.id,
                audit_waits: place < audits as usize,
            })
        };
        Ok(batch.iter().enumerate().map(answer).collect())
    }
}
