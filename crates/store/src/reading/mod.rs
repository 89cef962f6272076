//! What `status`, `export` and the status page read.

mod checks;
pub(crate) mod export;
pub(crate) mod interval;
pub mod page;
pub(crate) mod status;
pub(crate) mod workers;
