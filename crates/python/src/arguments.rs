//! Arguments, read as the commands read them.

use std::{fmt::Display, io, path::Path};

use pellsweep_input::{excerpt, parse_signed_number, parse_wide_number, printable};
use pellsweep_solver::wide::Method;
use pyo3::{
    exceptions::{PyOSError, PyValueError},
    prelude::*,
};

const MAX_THREADS: u64 = 4096;

pub fn bad_input(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

/// A file's name, for a message.
pub fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// With the error's number, Python picks the subclass, such as `FileNotFoundError`.
pub fn file_error(path: &Path, error: &io::Error) -> PyErr {
    match error.raw_os_error() {
        Some(number) => {
            PyOSError::new_err((number, error.to_string(), path.as_os_str().to_owned()))
        }
        None => bad_input(format!("cannot use {}: {error}", shown(path))),
    }
}

pub fn number(name: &str, text: &str) -> PyResult<u128> {
    parse_wide_number(text)
        .map_err(|error| bad_input(format!("{name} = {} {error}", excerpt(text))))
}

/// An end of a range, on any axis.
pub fn end(name: &str, text: &str) -> PyResult<i128> {
    parse_signed_number(text)
        .map_err(|error| bad_input(format!("{name} = {} {error}", excerpt(text))))
}

pub fn method(name: &str) -> PyResult<Method> {
    name.to_lowercase().parse().map_err(bad_input)
}

pub fn at_most(limit: u64, name: &str, text: &str) -> PyResult<u64> {
    let count = u64::try_from(number(name, text)?)
        .ok()
        .filter(|&count| count <= limit);
    count.ok_or_else(|| bad_input(format!("{name} is past the limit of {limit}")))
}

pub fn threads(text: &str) -> PyResult<usize> {
    Ok(at_most(MAX_THREADS, "threads", text)? as usize)
}
