//! The gRPC contract of pellsweep: generated code, conversions and join strings.
//!
//! `proto/pellsweep/v1/coordinator.proto` describes the calls. Whatever arrives from the other side
//! is checked as it is converted, so the rest of the code sees only well-formed values.
//!
//! This crate is internal to the `pellsweep` binary. The stable interface is the `.proto` file.

mod channel;
mod join;
pub mod limits;
mod near_misses;
mod released;
mod span;
mod worker;

pub use channel::{Client, WrongFingerprint, channel, client, cryptography};
pub use join::{Address, Fingerprint, JoinError, JoinString, Token};
pub use worker::MachineId;

/// The generated messages, client and server.
#[allow(missing_docs, clippy::all)]
pub mod v1 {
    tonic::include_proto!("pellsweep.v1");
}

/// Rises when workers and coordinators from before and after cannot work together.
pub const PROTOCOL_VERSION: u32 = 1;

/// What is wrong with a message.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Malformed(String);

impl From<Malformed> for tonic::Status {
    fn from(malformed: Malformed) -> Self {
        Self::invalid_argument(malformed.0)
    }
}

fn malformed(cause: impl ToString) -> Malformed {
    Malformed(cause.to_string())
}

/// Fails with `problem` unless the condition holds.
fn require(condition: bool, problem: &str) -> Result<(), Malformed> {
    condition.then_some(()).ok_or_else(|| malformed(problem))
}
