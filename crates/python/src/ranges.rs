//! `solve`, `pair` and `verify`. Each returns its JSON, and `verify` also notes on its file.

use std::{
    fs::File,
    path::{Path, PathBuf},
};

use pellsweep_input::TextError;
use pellsweep_results::{
    Contents, FileError,
    certificate::Certificate,
    json::{PairJson, SolutionJson},
};
use pellsweep_solver::wide;
use pellsweep_verify::{Options, Review, check};
use pyo3::{exceptions::PyRuntimeError, prelude::*};

use crate::{
    arguments::{self, at_most, bad_input, end, file_error, method, number, shown},
    call::{briefly, interruptibly, json, save_certificate},
};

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
    let review = Review {
        sha256: vec![contents.sha256],
        ..review.map_err(bad_input)?
    };
    Ok((json(&review), contents.notes(&shown(&path))))
}

fn read(path: &Path) -> PyResult<Contents> {
    let file = File::open(path).map_err(|error| file_error(path, &error))?;
    Contents::read(file).map_err(|error| match error {
        FileError::Text(TextError::Io(error)) => file_error(path, &error),
        error => bad_input(format!("cannot read results from {}: {error}", shown(path))),
    })
}
