//! Letting in, many at a time, the known workers that ask for work.

use std::{
    sync::{Arc, LazyLock},
    time::Duration,
};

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
#[derive(Clone)]
pub(super) struct Admitted {
    pub worker_id: i64,
    /// It has one if it should look for an audit before it goes to the head of the queue.
    pub ticket: Option<Arc<()>>,
}

/// Its clones are the tickets, so their count is that of the workers now looking for an audit.
static TICKET: LazyLock<Arc<()>> = LazyLock::new(Arc::default);

/// Keeps the workers alive, and finds which of the keys $3 name a lease and how many audits are free.
const ADMIT: &str = concat!(
    "WITH alive AS (",
    include_str!("../trust/keep_alive.sql"),
    ") SELECT ARRAY(SELECT key FROM private.leases WHERE key = ANY($3)),
              (SELECT count(*) FROM (SELECT FROM private.audits WHERE lease_key IS NULL AND NOT run_by @> $2
                                     LIMIT cardinality($3) + $4) free)"
);

impl Request for Arrival {
    type Answer = Option<Admitted>;

    // It only notes that workers are alive, and they say so again with each call.
    const BEGIN: &str = Hold::BEGIN_SHARED_UNSAVED;

    async fn serve(db: &mut PgConnection, batch: &[Self]) -> Result<Vec<Self::Answer>> {
        let workers =
            lock_all_in_good_standing(db, &column(batch, |arrival| &arrival.caller)).await?;
        let looking = Arc::strong_count(&TICKET) - 1;
        let calls = (workers.iter().zip(batch))
            .filter_map(|(worker, it)| Some((worker.as_ref()?.id, &it.caller, it.period)));
        let row = keeping_alive(ADMIT, &Vec::from_iter(calls))
            .bind(column(batch, |arrival| arrival.key))
            .bind(looking as i64)
            .fetch_one(db)
            .await?;
        let (repeats, audits) = <(Vec<Key>, i64)>::from_row(&row)?;

        // One is sent to look for each audit that one of them might run, unless another has been sent.
        let answer = |(place, arrival): (usize, &Self)| {
            let worker = workers[place].filter(|_| !repeats.contains(&arrival.key))?;
            Some(Admitted {
                worker_id: worker.id,
                ticket: (looking + place < audits as usize).then(|| TICKET.clone()),
            })
        };
        Ok(batch.iter().enumerate().map(answer).collect())
    }
}
