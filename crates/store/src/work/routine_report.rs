//! The usual report, of which one transaction stores many.
//!
//! A report is routine if it has no finding, open case, row of bounds or shortfall, comes from a
//! worker in good standing, and answers just what a held lease asked that is no audit. Any other is
//! left untouched for [`Store::report`](crate::Store::report) to take step by step, and so is one
//! whose rows are locked.

use std::collections::HashMap;

use sqlx::{FromRow, PgConnection};

use super::delivery::Delivery;
use crate::{
    Result,
    connection::batcher::Request,
    tables::{
        bind::column,
        leases::Lease,
        locks::Hold,
        numeric::Numeric,
        runs::{self, Role},
    },
    trust::standing::{Caller, lock_all_in_good_standing},
};

pub(super) struct RoutineReport {
    pub caller: Caller,
    pub delivery: Delivery,
    pub audit: bool,
}

#[derive(FromRow)]
struct Taken {
    #[sqlx(try_from = "i64")]
    place: usize,
    #[sqlx(flatten)]
    lease: Lease,
}

impl Request for RoutineReport {
    /// Whether it is now counted.
    type Answer = bool;

    const BEGIN: &str = Hold::Shared.begin();

    async fn serve(db: &mut PgConnection, batch: &[Self]) -> Result<Vec<bool>> {
        let mut workers =
            lock_all_in_good_standing(db, &column(batch, |routine| &routine.caller)).await?;
        // A worker may have several reports here, which add to one sum.
        let mut sums = HashMap::new();
        for (worker, routine) in workers.iter_mut().zip(batch) {
            worker.take_if(|worker| {
                sums.entry(worker.id)
                    .or_insert(worker.recent)
                    .add(routine.delivery.evidence)
                    .is_some()
            });
        }
        let reports = column(batch, |routine| &routine.delivery.result);
        let taken: Vec<Taken> = sqlx::query_as(include_str!("take_routine_leases.sql"))
            .bind(column(batch, |routine| routine.delivery.key))
            .bind(column(&workers, |worker| worker.map(|worker| worker.id)))
            .bind(column(batch, |routine| {
                routine.caller.solver_version.as_str()
            }))
            .bind(column(&reports, |report| report.workload.to_string()))
            .bind(column(&reports, |report| {
                Numeric::from(report.range.from())
            }))
            .bind(column(&reports, |report| Numeric::from(report.range.to())))
            .fetch_all(&mut *db)
            .await?;

        let (mut counted, mut runs) = (vec![false; batch.len()], Vec::new());
        for Taken { place, lease } in &taken {
            let Self {
                caller,
                delivery,
                audit,
            } = &batch[*place];
            let audit = *audit || workers[*place].is_some_and(|worker| worker.on_probation);
            runs.push((
                delivery.run(lease, caller.machine.as_deref()),
                Role::Counted { audit },
            ));
            counted[*place] = true;
        }
        if !runs.is_empty() {
            runs::insert(db, &runs).await?;
        }
        Ok(counted)
    }
}
