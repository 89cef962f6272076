//! What `status`, `export` and the status page read.

pub(crate) mod cases;
mod checks;
pub(crate) mod export;
pub(crate) mod interval;
pub mod page;
pub(crate) mod progress;
pub(crate) mod status;
mod status_json;
pub(crate) mod workers;
pub(crate) mod workloads;
