//! `system` and `extend`. Each returns its JSON, its text and its warnings.

use std::path::PathBuf;

use pellsweep_input::excerpt;
use pellsweep_systems::{Integer, Question, Resolution, Tuple, read_integer};
use pyo3::prelude::*;

use crate::{
    arguments::bad_input,
    call::{Shown, briefly, interruptibly, json, save_certificate},
};

#[pyfunction]
pub fn system(
    py: Python<'_>,
    equations: Vec<String>,
    factors: Vec<String>,
    certificate: Option<PathBuf>,
) -> PyResult<Shown> {
    let question = Question::read(&equations).map_err(bad_input)?;
    let question = question.with_factors(integers(&factors)?);
    let show = |answer: Resolution| {
        save_certificate(certificate.as_deref(), || answer.certificate())?;
        Ok((json(&answer), answer.to_string(), question.notes().into()))
    };
    // Most questions take less time than starting a thread.
    match briefly(py, || question.solve_briefly().map(show)) {
        Some(shown) => shown,
        None => interruptibly(py, |control| question.solve(control).map(show))?,
    }
}

#[pyfunction]
pub fn extend(
    py: Python<'_>,
    elements: Vec<String>,
    n: &str,
    factors: Vec<String>,
    certificate: Option<PathBuf>,
) -> PyResult<Shown> {
    let tuple = Tuple::read(&elements, n).map_err(|error| bad_input(error.cause()))?;
    let tuple = tuple.with_factors(integers(&factors)?);
    let warnings = Vec::from_iter(tuple.notes().iter().cloned().chain(tuple.warning()));
    interruptibly(py, |control| {
        let extensions = tuple.extend(control)?;
        let saved = save_certificate(certificate.as_deref(), || extensions.certificate());
        Ok(saved.map(|()| (json(&extensions), extensions.to_string(), warnings)))
    })?
}

fn integers(texts: &[String]) -> PyResult<Vec<Integer>> {
    let integer = |text: &String| {
        let read = read_integer(text);
        read.map_err(|error| bad_input(format!("{}: {}", excerpt(text), error.cause())))
    };
    texts.iter().map(integer).collect()
}
