//! Runs Rust code without the GIL, and stops it on Ctrl-C.

use std::{
    io::Write,
    panic,
    path::Path,
    sync::{
        Mutex,
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use pellsweep_results::certificate;
use pellsweep_solver::wide::{Cancelled, Control, with_default_rounding};
use pyo3::prelude::*;
use serde::Serialize;

use crate::arguments::file_error;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// Runs short work on the caller's thread, which another package may have left rounding upward.
pub fn briefly<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> T {
    py.detach(|| with_default_rounding(work))
}

/// Python handles signals only on its main thread, so the work gets another, and this one looks for
/// them. What a handler raises is passed on once the work has stopped.
pub fn interruptibly<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Control) -> Result<T, Cancelled> + Send,
) -> PyResult<T> {
    let control = Control::default();
    let (running, ended) = mpsc::channel::<()>();
    let ended = Mutex::new(ended);
    let wait = || {
        ended
            .lock()
            .expect("waiting cannot panic")
            .recv_timeout(SIGNAL_INTERVAL)
    };
    thread::scope(|scope| {
        let worker = thread::Builder::new().spawn_scoped(scope, || {
            // The channel closes with this thread, even on a panic.
            let _running = running;
            with_default_rounding(|| work(&control))
        })?;
        let mut signals = Ok(());
        while signals.is_ok() && py.detach(wait) == Err(RecvTimeoutError::Timeout) {
            signals = py.check_signals().inspect_err(|_| control.cancel());
        }
        let result = py
            .detach(|| worker.join())
            .unwrap_or_else(|cause| panic::resume_unwind(cause));
        signals.map(|()| result.expect("only a signal cancels the work"))
    })
}

pub fn json(result: &impl Serialize) -> String {
    serde_json::to_string(result).expect("every result has a JSON form")
}

pub fn save_certificate(path: Option<&Path>, text: impl FnOnce() -> String) -> PyResult<()> {
    let Some(path) = path else { return Ok(()) };
    let saved = certificate::create(path).and_then(|mut file| file.write_all(text().as_bytes()));
    saved.map_err(|error| file_error(path, &error))
}
