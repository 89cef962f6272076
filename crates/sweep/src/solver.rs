//! The calls into the solver.

use std::{
    panic,
    sync::{
        LazyLock,
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use pellsweep_results::Record;
use pellsweep_solver::wide::{
    self, Cancelled, Control, Method, Options, Range, Report, SweepError,
};

const WATCH_INTERVAL: Duration = Duration::from_millis(100);

/// A program may make many short sweeps, and one test serves them all.
static SELF_TEST: LazyLock<Result<(), String>> =
    LazyLock::new(|| wide::self_test().map_err(|error| error.to_string()));

/// Tests put a faulty solver in the place of the real one.
#[derive(Clone, Copy)]
pub(crate) struct Solver {
    pub(crate) self_test: fn() -> Result<(), String>,
    pub(crate) sweep: fn(Method, Range, Options, &Control) -> Result<Report, SweepError>,
}

impl Solver {
    pub(crate) const REAL: Self = Self {
        self_test: || SELF_TEST.clone(),
        sweep: wide::sweep,
    };

    /// Sweeps one piece on another thread, while this one watches.
    pub(crate) fn solve(
        self,
        method: Method,
        piece: Range,
        threads: usize,
        stop: &Control,
        watch: impl Fn(f64),
    ) -> Result<Record, Cancelled> {
        if stop.is_cancelled() {
            return Err(Cancelled);
        }
        let control = Control::default();
        let (running, ended) = mpsc::channel::<()>();
        let report = thread::scope(|scope| {
            let solver = scope.spawn(|| {
                // The channel closes with this thread, even on a panic.
                let _running = running;
                (self.sweep)(method, piece, Options::default().threads(threads), &control)
            });
            watch(0.0);
            while ended.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                watch(control.progress());
                if stop.is_cancelled() {
                    control.cancel();
                }
            }
            solver
                .join()
                .unwrap_or_else(|cause| panic::resume_unwind(cause))
        });
        match report {
            Ok(report) => Ok(report.into()),
            Err(SweepError::Cancelled) => Err(Cancelled),
            Err(SweepError::Range(error)) => panic!("the range must suit the method: {error}"),
        }
    }
}
