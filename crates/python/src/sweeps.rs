//! Sweeps of every workload. Each returns its JSON, its text and its warnings.

use std::{
    path::{Path, PathBuf},
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

use pellsweep_input::excerpt;
use pellsweep_results::{Journal, JournalError};
use pellsweep_sweep::{Error, Sweep};
use pellsweep_workload::{Control, Parametric, Refusal, Request, Workload};
use pyo3::{exceptions::PyRuntimeError, prelude::*};

use crate::{
    arguments::{self, bad_input, end, file_error, method, shown},
    call::{Shown, briefly, watching},
};

/// The threads, the results file, and what to call with the share that is done.
type How = (String, Option<PathBuf>, Option<Py<PyAny>>);

#[pyfunction]
pub fn sweep(
    py: Python<'_>,
    ends: [String; 2],
    problem: &str,
    method_name: &str,
    how: How,
) -> PyResult<Shown> {
    let main = Workload::Main(method(method_name)?);
    let workload = match &*problem.to_lowercase() {
        "main" => main,
        "common-z" if main == Workload::GAP => Workload::CommonZ,
        "common-z" => return Err(bad_input("the paper's method is for the main system")),
        _ => {
            let cause = format!(
                "the problem must be main or common-z, not '{}'",
                excerpt(problem)
            );
            return Err(bad_input(cause));
        }
    };
    let ends = [end("from", &ends[0])?, end("to", &ends[1])?];
    run(py, workload, ends, Vec::new(), how)
}

#[pyfunction]
pub fn sweep_system(
    py: Python<'_>,
    equations: Vec<String>,
    ranges: Vec<String>,
    expected: Vec<String>,
    how: How,
) -> PyResult<Shown> {
    family(
        py,
        || Parametric::system(&equations, &ranges, &expected),
        how,
    )
}

#[pyfunction]
pub fn sweep_extend(
    py: Python<'_>,
    elements: Vec<String>,
    n: &str,
    ranges: Vec<String>,
    expected: Vec<String>,
    how: How,
) -> PyResult<Shown> {
    family(
        py,
        || Parametric::extend(&elements, n, &ranges, &expected),
        how,
    )
}

#[pyfunction]
pub fn triples(py: Python<'_>, ends: [String; 2], n: &str, how: How) -> PyResult<Shown> {
    family(py, || Parametric::triples(n, &ends[0], &ends[1]), how)
}

fn family(
    py: Python<'_>,
    read: impl FnOnce() -> Result<Request, Refusal> + Send,
    how: How,
) -> PyResult<Shown> {
    let request = briefly(py, read).map_err(bad_input)?;
    let (workload, ends) = (Workload::Family(request.family), [request.from, request.to]);
    run(py, workload, ends, request.notes, how)
}

fn run(
    py: Python<'_>,
    workload: Workload,
    [from, to]: [i128; 2],
    mut notes: Vec<String>,
    (threads, out, progress): How,
) -> PyResult<Shown> {
    let threads = arguments::threads(&threads)?;
    let range = workload.range(from, to).map_err(bad_input)?;
    let path = out.as_deref().unwrap_or(Path::new(""));
    let cannot_write = |error| match error {
        JournalError::Io(error) => file_error(path, &error),
        error => bad_input(format!("cannot write results to {}: {error}", shown(path))),
    };
    let journal =
        briefly(py, || out.as_deref().map(Journal::open).transpose()).map_err(cannot_write)?;
    notes.extend(journal.iter().flat_map(|it| it.notes(&shown(path))));
    let done = &AtomicU64::default();
    let work = |control: &Control| {
        let watch = |share: f64, _| done.store(share.to_bits(), Relaxed);
        Ok(Sweep::new(workload, range, journal).run(threads, control, watch))
    };
    let show = |py: Python<'_>| {
        let share = f64::from_bits(done.load(Relaxed));
        (progress.iter()).try_for_each(|show| show.call1(py, (share,)).map(drop))
    };
    let summary = watching(py, work, show)?.map_err(|error| match error {
        Error::Save(error) => cannot_write(error),
        Error::SavedLines(_) => bad_input(format!("cannot resume from {}: {error}", shown(path))),
        _ => PyRuntimeError::new_err(error.to_string()),
    })?;
    Ok(briefly(py, || {
        (summary.to_json(), summary.to_string(), notes)
    }))
}
