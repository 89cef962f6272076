//! The pellsweep worker: lease, solve, report.
//!
//! A worker knows only its join string. It hands in each report while it solves the next range,
//! so its cores never wait for the database, and it keeps a report until that is acknowledged.
//!
//! This crate is internal to the `pellsweep` binary, and is no stable interface.

mod host;
mod job;
mod link;
mod machine;
mod pace;
mod watchdog;

use std::{sync::Arc, time::Duration};

pub use host::{HostName, lower_priority};
pub use machine::Machine;
use pellsweep_protocol::{Address, JoinString, PROTOCOL_VERSION, v1};
use pellsweep_solver::wide::{MAX_B, METHOD_VERSION, VERSION};
use pellsweep_workload::{Control, Options, Range, RangeResult, Stopped, Workload};
use tokio::task::JoinSet;
use tokio_util::sync::CancellationToken;

use crate::{
    job::{Ending, Job},
    link::Link,
    pace::{Backoff, Speeds},
    watchdog::Watchdog,
};

/// How a worker runs.
#[derive(Clone, Debug)]
pub struct Config {
    /// Where it works.
    pub join: JoinString,
    /// What it is called. Workers with the same join string and name count as one.
    pub name: String,
    /// Which machine it runs on.
    pub machine: Machine,
    /// Threads to use; 0 means every core that the process may use, within its container's limit.
    pub threads: usize,
    /// Whether it ends once every sweep is done, paused or cancelled.
    pub exit_when_idle: bool,
}

/// What a worker computes with. The defaults are the real solver; tests plant faults here.
pub trait Solver: Send + Sync + 'static {
    /// As [`pellsweep_workload::self_test`].
    fn self_test(&self) -> Result<(), String> {
        pellsweep_workload::self_test()
    }

    /// As [`Workload::run`].
    fn run(
        &self,
        workload: &Workload,
        range: Range,
        options: Options,
        control: &Control,
    ) -> Result<RangeResult, Stopped> {
        workload.run(range, options, control)
    }
}

/// The real solver.
pub struct RealSolver;

impl Solver for RealSolver {}

/// Why a worker has stopped. Anything else it waits out.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A known answer came out wrong.
    #[error("{0}; this machine or this build must not be used")]
    SelfTest(String),
    /// The coordinator will not have it.
    #[error("the coordinator refuses this worker: {0}")]
    Refused(String),
    /// The server is not the coordinator that the join string names.
    #[error(
        "refusing the server at {0}: its certificate does not have the fingerprint in the join string"
    )]
    WrongFingerprint(Address),
    /// The solver makes no progress, and does not stop when it is told to.
    #[error(
        "the solver hangs and cannot be stopped: start the worker again, and check the machine if this recurs"
    )]
    Hung,
}

/// How long a worker that is told to stop keeps trying to reach a coordinator. Docker waits ten
/// seconds before it kills.
const FAREWELL_LIMIT: Duration = Duration::from_secs(8);
/// The longest rest after ranges have failed, lest a broken machine fail its way through a sweep.
const REST_LIMIT: Duration = Duration::from_secs(60);
/// Gives the self-test, which counts no steps, half an hour.
const SELF_TEST_WATCHDOG: Watchdog = Watchdog {
    interval: Duration::from_secs(60),
};

/// Works until `shutdown`, and then hands its lease back.
pub async fn run(
    config: Config,
    solver: impl Solver,
    shutdown: CancellationToken,
) -> Result<(), Error> {
    let threads = match config.threads {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        threads => threads,
    };
    let me = v1::Worker {
        name: config.name,
        protocol_version: PROTOCOL_VERSION,
        method_version: METHOD_VERSION,
        solver_version: VERSION.into(),
        kernel: pellsweep_solver::kernel_name().into(),
        threads: threads as u32,
        largest_b: Some(MAX_B.into()),
        machine: config.machine.id(&config.join).into(),
        kinds: Workload::kinds(),
    };
    let mut worker = Worker {
        link: Arc::new(Link::new(config.join, me)),
        solver: Arc::new(solver),
        threads,
        key: None,
        finished: None,
        deliveries: JoinSet::new(),
        speeds: Speeds::new(threads),
    };
    worker.self_test().await?;
    tracing::info!(
        name = worker.link.me.name,
        threads,
        kernel = worker.link.me.kernel,
        "passed the self-test"
    );
    let outcome = shutdown
        .run_until_cancelled(worker.work(config.exit_when_idle))
        .await
        .unwrap_or(Ok(()));
    if worker.link.has_connected()
        && tokio::time::timeout(FAREWELL_LIMIT, worker.farewell())
            .await
            .is_err()
    {
        tracing::warn!("no coordinator answers; what this worker holds will be handed out again");
    }
    outcome
}

struct Worker {
    link: Arc<Link>,
    solver: Arc<dyn Solver>,
    threads: usize,
    /// The key of the lease that is being asked for or solved.
    key: Option<[u8; 16]>,
    /// A report that is sent once the next lease is here, which would otherwise queue behind it.
    finished: Option<(Job, RangeResult, f64)>,
    /// The report that is on its way, if any.
    deliveries: JoinSet<Result<(), Error>>,
    speeds: Speeds,
}

impl Worker {
    async fn self_test(&self) -> Result<(), Error> {
        let solver = self.solver.clone();
        let testing = tokio::task::spawn_blocking(move || solver.self_test());
        let outcome = SELF_TEST_WATCHDOG.wait(testing, || 0).await;
        outcome
            .ok_or(Error::Hung)?
            .unwrap_or_else(|_| Err("the self-test crashed".into()))
            .map_err(Error::SelfTest)
    }

    async fn work(&mut self, exit_when_idle: bool) -> Result<(), Error> {
        let mut rest = Backoff::default();
        while let Some(job) = self.next_job(exit_when_idle).await? {
            let suspect = job.task.suspect;
            self.start_delivery();
            if suspect {
                self.await_delivery().await?;
                // After a cut-off, that report may have been for this very range.
                if !job.is_wanted().await? {
                    self.release("").await?;
                    continue;
                }
            }
            match job.solve(self.solver.clone(), self.threads).await {
                Ending::Solved(report, seconds) => {
                    self.speeds.measure(&report.workload, report.range, seconds);
                    rest = Backoff::default();
                    (self.key, self.finished) = (None, Some((job, *report, seconds)));
                    // One report at most is on its way, which bounds the worker's memory.
                    self.await_delivery().await?;
                    if suspect {
                        self.flush().await?;
                    }
                }
                Ending::Unwanted => self.release("").await?,
                Ending::Failed(failure) => {
                    self.give_up(&failure).await?;
                    self.recover(&mut rest).await?;
                }
                Ending::Hung(failure, straggler) => {
                    self.give_up(&failure).await?;
                    straggler.stopped().await?;
                    self.recover(&mut rest).await?;
                }
            }
        }
        Ok(())
    }

    async fn give_up(&mut self, failure: &str) -> Result<(), Error> {
        tracing::error!(failure, "cannot finish the range");
        self.release(failure).await
    }

    /// After a failure, makes sure that the machine is sound, and rests.
    async fn recover(&self, rest: &mut Backoff) -> Result<(), Error> {
        self.self_test().await?;
        rest.wait(REST_LIMIT.min(self.link.retry_limit() * 10))
            .await;
        Ok(())
    }

    /// Asks until there is work. `None` if there will be none, and the worker should end then.
    async fn next_job(&mut self, exit_when_idle: bool) -> Result<Option<Job>, Error> {
        let mut idle = Backoff::default();
        loop {
            let key = *self.key.insert(rand::random());
            let offer = self.link.lease(key, self.speeds.request()).await?;
            if let Some(task) = offer.task {
                let heartbeat = Duration::from_millis(offer.heartbeat_millis.max(10).into());
                return Ok(Some(Job::start(self.link.clone(), key, task, heartbeat)));
            }
            self.key = None;
            if self.finished.is_some() || !self.deliveries.is_empty() {
                // That report may be all that the sweep is waiting for.
                self.flush().await?;
            } else if offer.all_done && exit_when_idle {
                tracing::info!("there is nothing left to do");
                return Ok(None);
            } else {
                if idle.is_fresh() {
                    tracing::info!("waiting for work");
                }
                idle.wait(self.link.retry_limit()).await;
            }
        }
    }

    async fn release(&mut self, failure: &str) -> Result<(), Error> {
        if let Some(key) = self.key {
            self.link.release(key, failure).await?;
        }
        self.key = None;
        Ok(())
    }

    fn start_delivery(&mut self) {
        if let Some((job, report, seconds)) = self.finished.take() {
            self.deliveries.spawn(job.deliver(report, seconds));
        }
    }

    async fn await_delivery(&mut self) -> Result<(), Error> {
        while let Some(delivered) = self.deliveries.join_next().await {
            delivered.expect("a delivery does not panic")?;
        }
        Ok(())
    }

    async fn flush(&mut self) -> Result<(), Error> {
        self.start_delivery();
        self.await_delivery().await
    }

    async fn farewell(&mut self) -> Result<(), Error> {
        self.release("").await?;
        self.flush().await?;
        self.link.leave().await
    }
}
