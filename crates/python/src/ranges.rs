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
use pellsweep_solver::wide::{self, Cancelled, Method, Range};
use pellsweep_sweep::{Error, Sweep};
use pellsweep_verify::{FindingsJson, Options, check_cancellable};
use pyo3::{exceptions::PyRuntimeError, prelude::*};

use crate::{
    arguments::{self, at_most, bad_input, file_error, number, shown},
    call::{briefly, interruptibly, json, save_certificate},
};

const MAX_SAMPLES: u64 = 10_000_000;

fn method(name: &str) -> PyResult<Method> {
    name.to_lowercase().parse().map_err(bad_input)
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
        Ok(json(&SolutionJson::from(&solution)))
    })
}

#[pyfunction]
pub fn pair(py: Python<'_>, a: &str, b: &str) -> PyResult<String> {
    let (a, b) = (number("a", a)?, number("b", b)?);
    briefly(py, || {
        Ok(json(&PairJson::from(&wide::pair(a, b).map_err(bad_input)?)))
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
    let (method, threads) = (method(method_name)?, arguments::threads(threads)?);
    let range =
        Range::for_method(method, number("from", &from)?, number("to", &to)?).map_err(bad_input)?;
    let path = out.as_deref().unwrap_or(Path::new(""));
    let cannot_write = |error| match error {
        JournalError::Io(error) => file_error(path, &error),
        error => bad_input(format!("cannot write results to {}: {error}", shown(path))),
    };
    let journal =
        briefly(py, || out.as_deref().map(Journal::open).transpose()).map_err(cannot_write)?;
    let mut notes = Vec::new();
    if let Some(journal) = &journal {
        notes = passed_over(journal.contents());
        notes.extend(journal.repairs().iter().map(ToString::to_string));
        let torn = journal.contents().torn.iter();
        notes.extend(torn.map(|line| format!("dropped line {}, which was cut short", line.number)));
    }
    let summary = interruptibly(py, |control| {
        inside_out(Sweep::new(method, range, journal).run_cancellable(threads, control, |_, _| {}))
    })?;
    let summary = summary.map_err(|error| match error {
        Error::Save(error) => cannot_write(error),
        Error::SavedLines(_) => bad_input(format!("cannot resume from {}: {error}", shown(path))),
        _ => PyRuntimeError::new_err(error.to_string()),
    })?;
    Ok((briefly(py, || summary.to_json()), about(path, notes)))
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
    let mut options = Options::default();
    options.from = from.map(|text| number("from", &text)).transpose()?;
    options.to = to.map(|text| number("to", &text)).transpose()?;
    options.seed = at_most(u64::MAX, "seed", &seed)?;
    options.samples = at_most(MAX_SAMPLES, "samples", &samples)? as usize;
    options.threads = arguments::threads(&threads)?;
    options.full = full;
    let contents = briefly(py, || read(&path))?;
    let findings = interruptibly(py, |control| {
        inside_out(check_cancellable(&contents, options, control, |_, _| {}))
    })?;
    let findings = findings.map_err(bad_input)?;
    Ok((
        json(&FindingsJson::new(&findings, options.seed)),
        about(&path, passed_over(&contents)),
    ))
}

fn inside_out<T, E>(result: Result<Result<T, Cancelled>, E>) -> Result<Result<T, E>, Cancelled> {
    result.map_or_else(|error| Ok(Err(error)), |inner| inner.map(Ok))
}

fn about(path: &Path, notes: Vec<String>) -> Vec<String> {
    Vec::from_iter(notes.iter().map(|note| format!("{}: {note}", shown(path))))
}

/// No line of a user's file is skipped in silence.
fn passed_over(contents: &Contents) -> Vec<String> {
    let titles = contents
        .titles
        .iter()
        .map(|line| format!("skipped line {} as a title", line.number));
    let fragments = contents
        .fragments
        .iter()
        .map(|line| format!("dropped a fragment in line {line}"));
    titles.chain(fragments).collect()
}

fn read(path: &Path) -> PyResult<Contents> {
    let file = File::open(path).map_err(|error| file_error(path, &error))?;
    Contents::read(file).map_err(|error| match error {
        FileError::Text(TextError::Io(error)) => file_error(path, &error),
        error => bad_input(format!("cannot read results from {}: {error}", shown(path))),
    })
}
