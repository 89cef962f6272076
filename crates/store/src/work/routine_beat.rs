//! The usual heartbeat, of which one transaction serves many.
//!
//! A heartbeat is routine if it comes from a worker in good standing whose solver does not hang, and
//! is for a held lease that is still in demand. Any other is left untouched for
//! [`Store::heartbeat`](crate::Store::heartbeat), and so is one whose rows are locked.

use sqlx::PgConnection;

use super::beat::{self, Beat};
use crate::{
    Result,
    connection::batcher::Request,
    tables::{bind::column, leases::LeaseState, locks::Hold},
    trust::standing::{keep_alive, lock_all_in_good_standing},
};

impl Request for Beat {
    /// Whether its lease has been kept.
    type Answer = bool;

    const BEGIN: &str = Hold::Shared.begin();

    async fn serve(db: &mut PgConnection, batch: &[Self]) -> Result<Vec<bool>> {
        let workers = lock_all_in_good_standing(db, &column(batch, |beat| &beat.caller)).await?;
        let keys = column(batch, |beat| beat.key);
        let workers = column(&workers, |worker| worker.map(|worker| worker.id));
        let leases = beat::lock_all(db, &keys, &workers).await?;

        let (mut kept, mut calls, mut beats) = (vec![false; batch.len()], Vec::new(), Vec::new());
        for locked in &leases {
            let (beat, lease) = (&batch[locked.place], &locked.lease);
            if lease.is_held() && locked.is_demanded && !beat.shows_a_hang(lease) {
                kept[locked.place] = true;
                calls.push((lease.worker_id, &beat.caller, beat.period));
                beats.push((beat, lease, LeaseState::Held));
            }
        }
        if !beats.is_empty() {
            keep_alive(db, &calls).await?;
            beat::record(db, &beats).await?;
        }
        Ok(kept)
    }
}
