//! Runs Rust code without the GIL, and stops it on Ctrl-C.

use std::{io::Write, path::Path};

use pellsweep_results::certificate;
use pellsweep_solver::wide::{Cancelled, Control, with_default_rounding};
use pellsweep_sweep::watched;
use pyo3::prelude::*;
use serde::Serialize;

use crate::arguments::file_error;

/// A result as JSON and as text, and the warnings that go with it.
pub type Shown = (String, String, Vec<String>);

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
    watching(py, work, |_| Ok(()))
}

/// The same, with a call of `show` several times a second. What that raises stops the work too.
pub fn watching<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Control) -> Result<T, Cancelled> + Send,
    show: impl Fn(Python<'_>) -> PyResult<()> + Sync,
) -> PyResult<T> {
    let mut signals = Ok(());
    let watch = |control: &Control| {
        if signals.is_ok()
            && let Some(Err(raised)) =
                Python::try_attach(|py| py.check_signals().and_then(|()| show(py)))
        {
            signals = Err(raised);
            control.cancel();
        }
    };
    let result = py.detach(|| watched(work, watch))?;
    signals.map(|()| result.expect("only what is raised cancels the work"))
}

pub fn json(result: &impl Serialize) -> String {
    serde_json::to_string(result).expect("every result has a JSON form")
}

pub fn save_certificate(path: Option<&Path>, text: impl FnOnce() -> String) -> PyResult<()> {
    let Some(path) = path else { return Ok(()) };
    let saved = certificate::create(path).and_then(|mut file| file.write_all(text().as_bytes()));
    saved.map_err(|error| file_error(path, &error))
}
