//! Workers whose solver hangs.

use std::{
    sync::{Mutex, mpsc},
    time::Duration,
};

use pellsweep_worker::Solver;
use pellsweep_workload::{Cancelled, Control, Options, Range, RangeResult, Stopped, Workload};

use crate::harness::*;

/// A worker gives up after five lease periods.
const SHORT_LEASES: &str = "--lease-seconds 1 --audit-percent 0";

/// Runs a function in place of its first sweep, and is sound afterwards.
struct HangsOnce<F>(Mutex<Option<F>>);

impl<F: FnOnce(&Control) + Send + 'static> HangsOnce<F> {
    fn with(hang: F) -> Self {
        Self(Some(hang).into())
    }
}

impl<F: FnOnce(&Control) + Send + 'static> Solver for HangsOnce<F> {
    fn self_test(&self) -> Result<(), String> {
        Ok(())
    }

    fn run(
        &self,
        workload: &Workload,
        range: Range,
        options: Options,
        control: &Control,
    ) -> Result<RangeResult, Stopped> {
        let hang = self.0.lock().unwrap().take();
        match hang {
            Some(hang) => {
                hang(control);
                Err(Cancelled.into())
            }
            None => workload.run(range, options, control),
        }
    }
}

#[tokio::test]
async fn a_worker_gives_up_a_range_that_makes_no_progress_and_goes_on() {
    let cluster = Cluster::start(SHORT_LEASES).await;
    cluster.succeed("submit --to 1000").await;
    let until_told_to_stop = |control: &Control| {
        while !control.is_cancelled() {
            std::thread::sleep(Duration::from_millis(20));
        }
    };
    let _worker = cluster.plant("stuck", HangsOnce::with(until_told_to_stop));
    cluster.until_done().await;
    assert_eq!(cluster.coverage().await, "gap|2|1000");
}

#[tokio::test]
async fn a_worker_whose_solver_cannot_be_stopped_hands_its_range_back_and_ends() {
    let cluster = Cluster::start(SHORT_LEASES).await;
    cluster.succeed("submit --to 1000").await;
    let (_test_is_running, end_of_test) = mpsc::channel::<()>();
    let for_ever = move |_: &Control| end_of_test.iter().for_each(drop);
    let error = cluster
        .plant("wedged", HangsOnce::with(for_ever))
        .error()
        .await;
    assert!(error.contains("hangs and cannot be stopped"), "{error}");
    let held = "SELECT count(*) FROM private.leases WHERE state = 'held'";
    assert_eq!(cluster.db.sql(held).await, "0");
}
