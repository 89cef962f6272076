//! `system` and `extend`. Each returns its JSON and its text, and `extend` also its warnings.

use std::path::PathBuf;

use pellsweep_input::excerpt;
use pellsweep_systems::{Integer, System, Triple, read_integer};
use pyo3::prelude::*;

use crate::{
    arguments::bad_input,
    call::{interruptibly, json, save_certificate},
};

#[pyfunction]
pub fn system(
    py: Python<'_>,
    first: &str,
    second: Option<&str>,
    certificate: Option<PathBuf>,
) -> PyResult<(String, String)> {
    let read = second.map_or_else(|| first.parse(), |second| System::read(first, second));
    let system = read.map_err(bad_input)?;
    interruptibly(py, |control| {
        let answer = system.solve(control)?;
        let saved = save_certificate(certificate.as_deref(), || answer.certificate());
        Ok(saved.map(|()| (json(&answer), answer.to_string())))
    })?
}

#[pyfunction]
pub fn extend(
    py: Python<'_>,
    elements: [String; 3],
    n: &str,
    certificate: Option<PathBuf>,
) -> PyResult<(String, String, Vec<String>)> {
    let [a, b, c] = elements.map(|text| integer(&text));
    let (elements, n) = ([a?, b?, c?], integer(n)?);
    let triple = Triple::new(elements, n.clone()).map_err(bad_input)?;
    let warnings = Vec::from_iter(triple.failing_pair().map(|[first, second]| {
        format!("this is no D({n})-triple, since {first}·{second}{n:+} is no square")
    }));
    interruptibly(py, |control| {
        let extensions = triple.extend(control)?;
        let saved = save_certificate(certificate.as_deref(), || extensions.certificate());
        Ok(saved.map(|()| (json(&extensions), extensions.to_string(), warnings)))
    })?
}

fn integer(text: &str) -> PyResult<Integer> {
    read_integer(text).map_err(|error| bad_input(format!("{}: {}", excerpt(text), error.cause())))
}
