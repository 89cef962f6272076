//! One lease, from its arrival until its report is acknowledged.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use pellsweep_protocol::v1;
use pellsweep_workload::{Control, Options, RangeResult, Stopped};
use tokio::task::{JoinError, JoinHandle};

use crate::{
    Error, Solver,
    link::{Link, Receipt},
    watchdog::Watchdog,
};

/// A lease that is being kept by heartbeats. Dropping it stops them, and the solver.
pub(crate) struct Job {
    link: Arc<Link>,
    key: [u8; 16],
    pub task: v1::Task,
    run: Arc<Run>,
    watchdog: Watchdog,
    heartbeats: JoinHandle<()>,
}

/// What the solver and the heartbeats share.
#[derive(Default)]
struct Run {
    control: Control,
    is_solving: AtomicBool,
}

impl Run {
    fn steps(&self) -> Option<u64> {
        self.is_solving.load(Relaxed).then(|| self.control.steps())
    }
}

pub(crate) enum Ending {
    /// The report, and the seconds that it took.
    Solved(Box<RangeResult>, f64),
    Unwanted,
    Failed(String),
    /// It has failed for this reason, and the solver is still running, though told to stop.
    Hung(String, Straggler),
}

/// A solver that has been given up on.
pub(crate) struct Straggler {
    solving: JoinHandle<Result<RangeResult, Stopped>>,
    watchdog: Watchdog,
}

impl Straggler {
    /// Waits a while for it to stop. Its threads cannot be ended but with the process.
    pub(crate) async fn stopped(self) -> Result<(), Error> {
        let ended = self.watchdog.wait(self.solving, || 0).await;
        ended.map(drop).ok_or(Error::Hung)
    }
}

impl Job {
    pub(crate) fn start(
        link: Arc<Link>,
        key: [u8; 16],
        task: v1::Task,
        interval: Duration,
    ) -> Self {
        let run = Arc::new(Run::default());
        let heartbeats = tokio::spawn({
            let (link, run) = (link.clone(), run.clone());
            async move {
                tokio::time::sleep(interval).await;
                // If the worker has been refused, its next call finds that out too.
                while link.heartbeat(key, || run.steps()).await.unwrap_or(false) {
                    tokio::time::sleep(interval).await;
                }
                run.control.cancel();
            }
        });
        Self {
            link,
            key,
            task,
            run,
            watchdog: Watchdog { interval },
            heartbeats,
        }
    }

    pub(crate) async fn is_wanted(&self) -> Result<bool, Error> {
        self.link.heartbeat(self.key, || self.run.steps()).await
    }

    pub(crate) async fn solve(&self, solver: Arc<dyn Solver>, threads: usize) -> Ending {
        let (workload, range) = match self.task.work() {
            Ok(work) => work,
            Err(malformed) => {
                return Ending::Failed(format!("the lease makes no sense: {malformed}"));
            }
        };
        let method = workload.to_string();
        tracing::info!(%method, %range, "sweeping");
        let (options, run) = (
            Options::default()
                .threads(threads)
                .keep_bounds(self.task.keep_bounds),
            self.run.clone(),
        );
        let start = Instant::now();
        self.run.is_solving.store(true, Relaxed);
        let mut solving = tokio::task::spawn_blocking(move || {
            solver.run(&workload, range, options, &run.control)
        });
        let (watchdog, control) = (self.watchdog, &self.run.control);
        let ended = watchdog.wait(&mut solving, || control.steps()).await;
        self.run.is_solving.store(false, Relaxed);
        let Some(ended) = ended else {
            control.cancel();
            let seconds = watchdog.limit().as_secs_f64().round();
            let failure = format!("the solver made no progress for {seconds} seconds");
            return Ending::Hung(failure, Straggler { solving, watchdog });
        };
        match ended {
            Ok(Ok(report)) => Ending::Solved(report.into(), start.elapsed().as_secs_f64()),
            // The coordinator then splits the range, and pauses the sweep once it has the findings.
            Ok(Err(overflow @ Stopped::TooMany(_))) => Ending::Failed(overflow.to_string()),
            Ok(Err(Stopped::Cancelled(_))) => {
                tracing::info!(%method, %range, "the range is no longer wanted");
                Ending::Unwanted
            }
            Err(crash) => Ending::Failed(format!("the solver crashed: {}", panic_message(crash))),
        }
    }

    /// Hands the report in, for as long as that takes.
    pub(crate) async fn deliver(self, report: RangeResult, seconds: f64) -> Result<(), Error> {
        // Whatever becomes of the report, such a find must not be lost. A family may have thousands.
        for found in report.exceptions().take(100) {
            tracing::error!(case = report.workload.describe(found), "found an exception");
        }
        let (method, range, verdict) = (report.workload.clone(), report.range, report.verdict());
        let message = v1::ReportRequest::new(&report);
        drop(report);
        match self.link.report(self.key, message, seconds).await? {
            Receipt::Stored(outcome) => {
                tracing::info!(%method, %range, %verdict, seconds, ?outcome, "reported")
            }
            Receipt::Rejected(reason) => {
                // Sent again it would fail again. Smaller parts of the range may pass.
                tracing::error!(%method, %range, reason, "the report was rejected");
                self.link
                    .release(self.key, &format!("its report was rejected: {reason}"))
                    .await?;
            }
        }
        Ok(())
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.heartbeats.abort();
        self.run.control.cancel();
    }
}

fn panic_message(crash: JoinError) -> String {
    let Ok(payload) = crash.try_into_panic() else {
        return "it was stopped".into();
    };
    let text = payload
        .downcast_ref::<String>()
        .map(String::as_str)
        .or_else(|| payload.downcast_ref().copied());
    text.unwrap_or("no message").into()
}
