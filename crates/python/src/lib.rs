//! `pellsweep._native`, the compiled part of the Python package. Numbers come in as text, and results
//! go out as the JSON of the commands. The Python files in `package/` convert both.
//!
//! This crate is internal. The stable interface is the Python package.
#![cfg(feature = "python")]

mod arguments;
mod call;
mod ranges;
mod sweeps;
mod systems;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        ranges::{pair, solve, verify},
        sweeps::{sweep, sweep_extend, sweep_system, triples},
        systems::{extend, system},
    };

    #[pymodule_export]
    const VERSION: &str = pellsweep_solver::wide::VERSION;

    #[pymodule_init]
    fn check_arithmetic(_module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        pellsweep_solver::wide::check_arithmetic()
            .map_err(|error| pyo3::exceptions::PyImportError::new_err(error.to_string()))
    }
}
