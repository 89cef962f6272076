//! This folder as a crate, so that `cargo package` takes it along with no symbolic link, which a
//! clone on Windows would not keep. `pellsweep-protocol` generates its code from it.
//!
//! This crate is internal. The stable interface is the protocol that the file describes.

/// The text of `pellsweep/v1/coordinator.proto`.
pub const COORDINATOR: &str = include_str!("../pellsweep/v1/coordinator.proto");
