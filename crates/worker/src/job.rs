//! One lease, from its arrival until its report is acknowledged.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use pellsweep_protocol::v1;
use pellsweep_solver::{Cancelled, Control, Options, Report};
use tokio::task::{JoinError, JoinHandle};

use crate::{
    Error, Solver,
    link::{Link, Receipt},
};

/// A lease that is being kept by heartbeats. Dropping it stops them, and the solver.
pub(crate) struct Job {
    link: Arc<Link>,
    key: [u8; 16],
    pub task: v1::Task,
    control: Arc<Control>,
    heartbeats: JoinHandle<()>,
}

pub(crate) enum Ending {
    /// The report, and the seconds that it took.
    Solved(Report, f64),
    Unwanted,
    Failed(String),
}

impl Job {
    pub(crate) fn start(
        link: Arc<Link>,
        key: [u8; 16],
        task: v1::Task,
        interval: Duration,
    ) -> Self {
        let control = Arc::new(Control::default());
        let heartbeats = tokio::spawn({
            let (link, control) = (link.clone(), control.clone());
            async move {
                tokio::time::sleep(interval).await;
                // If the worker has been refused, its next call finds that out too.
                while link.heartbeat(key).await.unwrap_or(false) {
                    tokio::time::sleep(interval).await;
                }
                control.cancel();
            }
        });
        Self {
            link,
            key,
            task,
            control,
            heartbeats,
        }
    }

    pub(crate) async fn is_wanted(&self) -> Result<bool, Error> {
        self.link.heartbeat(self.key).await
    }

    pub(crate) async fn solve(&self, solver: Arc<dyn Solver>, threads: usize) -> Ending {
        let (method, range) = match self.task.work() {
            Ok(work) => work,
            Err(malformed) => {
                return Ending::Failed(format!("the lease makes no sense: {malformed}"));
            }
        };
        tracing::info!(%method, %range, "sweeping");
        let (options, control) = (
            Options::default()
                .threads(threads)
                .keep_bounds(self.task.keep_bounds),
            self.control.clone(),
        );
        let start = Instant::now();
        match tokio::task::spawn_blocking(move || solver.sweep(method, range, options, &control))
            .await
        {
            Ok(Ok(report)) => Ending::Solved(report, start.elapsed().as_secs_f64()),
            Ok(Err(Cancelled)) => {
                tracing::info!(%method, %range, "the range is no longer wanted");
                Ending::Unwanted
            }
            Err(crash) => Ending::Failed(format!("the solver crashed: {}", panic_message(crash))),
        }
    }

    /// Hands the report in, for as long as that takes.
    pub(crate) async fn deliver(self, report: Report, seconds: f64) -> Result<(), Error> {
        // Whatever becomes of the report, such a find must not be lost.
        for found in &report.exceptions {
            tracing::error!(b = found.b, x1 = %found.x1, x2 = %found.x2, "found an exception");
        }
        let (method, range, verdict) = (report.method, report.range, report.verdict());
        let message = v1::RangeReport::from(&report);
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
        self.control.cancel();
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
