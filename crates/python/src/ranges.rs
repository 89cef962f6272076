//! `solve`, `pair`, `sweep` and `verify`. Each returns its JSON, and those that read a file also
//! notes on it.

use std::{
    fs::File,
    path::{Path, PathBuf},
};

use pellsweep_input::TextError;
use pellsweep_results::{
    Contents, FileError, Journal, JournalError,
    certificate::Certificate,
    json::{PairJson, SolutionJson},
};
use pellsweep_solver::wide::{self, Method};
use pellsweep_sweep::{Error, Sweep};
use pellsweep_verify::{Options, check};
use pellsweep_workload::Workload;
use pyo3::{exceptions::PyRuntimeError, prelude::*};

use crate::{
    arguments::{self, at_most, bad_input, file_error, number, shown},
    call::{briefly, interruptibly, json, save_certificate},
};

fn method(name: &str) -> PyResult<Method> {
    name.to_lowercase().parse().map_err(bad_input)
}

fn end(name: &str, text: &str) -> PyResult<i128> {
    number(name, text)?.try_into().map_err(bad_input)
}

#[pyfunction]
pub fn solve(
    py: Python<'_>,
    b: &str,
    method_name: &str,
    certificate: Option<PathBuf>,
) -> PyResult<String> {
    let (b, method) = (number("b", b)?, method(method_name)?);
    briefly(py, || {
        let solution = wide::solve(method, b).map_err(bad_input)?;
        save_certificate(certificate.as_deref(), || {
            Certificate(&solution).to_string()
        })?;
        Ok(json(&SolutionJson(&solution)))
    })
}

#[pyfunction]
pub fn pair(py: Python<'_>, a: &str, b: &str) -> PyResult<String> {
    let (a, b) = (number("a", a)?, number("b", b)?);
    briefly(py, || {
        Ok(json(&PairJson(&wide::pair(a, b).map_err(bad_input)?)))
    })
}

#[pyfunction]
pub fn sweep(
    py: Python<'_>,
    ends: [String; 2],
    method_name: &str,
    threads: &str,
    out: Option<PathBuf>,
) -> PyResult<(String, Vec<String>)> {
    let [from, to] = ends;
    let (workload, threads) = (
        Workload::Main(method(method_name)?),
        arguments::threads(threads)?,
    );
    let range = (workload.range(end("from", &from)?, end("to", &to)?)).map_err(bad_input)?;
    let path = out.as_deref().unwrap_or(Path::new(""));
    let cannot_write = |error| match error {
        JournalError::Io(error) => file_error(path, &error),
        error => bad_input(format!("cannot write results to {}: {error}", shown(path))),
    };
    let journal =
        briefly(py, || out.as_deref().map(Journal::open).transpose()).map_err(cannot_write)?;
    let notes = Vec::from_iter(journal.iter().flat_map(|it| it.notes(&shown(path))));
    let summary = interruptibly(py, |control| {
        Ok(Sweep::new(workload, range, journal).run(threads, control, |_, _| {}))
    })?;
    let summary = summary.map_err(|error| match error {
        Error::Save(error) => cannot_write(error),
        Error::SavedLines(_) => bad_input(format!("cannot resume from {}: {error}", shown(path))),
        _ => PyRuntimeError::new_err(error.to_string()),
    })?;
    Ok((briefly(py, || summary.to_json()), notes))
}

#[pyfunction]
pub fn verify(
    py: Python<'_>,
    path: PathBuf,
    ends: [Option<String>; 2],
    counts: [String; 3],
    full: bool,
) -> PyResult<(String, Vec<String>)> {
    let ([from, to], [seed, samples, threads]) = (ends, counts);
    let options = Options {
        from: from.map(|text| end("from", &text)).transpose()?,
        to: to.map(|text| end("to", &text)).transpose()?,
        seed: at_most(u64::MAX, "seed", &seed)?,
        samples: at_most(Options::MAX_SAMPLES, "samples", &samples)? as usize,
        threads: arguments::threads(&threads)?,
        full,
        allow_holes: false,
    };
    wide::check_arithmetic().map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    let contents = briefly(py, || read(&path))?;
    let review = interruptibly(py, |control| {
        let torn = contents.torn_place(None);
        Ok(check(&contents.entries, torn, options, control, |_, _| {}))
    })?;
    Ok((
        json(&review.map_err(bad_input)?),
        contents.notes(&shown(&path)),
    ))
}

fn read(path: &Path) -> PyResult<Contents> {
    let file = File::open(path).map_err(|error| file_error(path, &error))?;
    Contents::read(file).map_err(|error| match error {
        FileError::Text(TextError::Io(error)) => file_error(path, &error),
        error => bad_input(format!("cannot read results from {}: {error}", shown(path))),
    })
}
