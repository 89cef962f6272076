//! What can go wrong.

/// Why a coordinator cannot run.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The database failed at the start.
    #[error(transparent)]
    Store(#[from] pellsweep_store::Error),
    /// The certificate cannot be made or used.
    #[error("cannot set up TLS: {0}")]
    Tls(String),
    /// A part of the coordinator has ended, which none should.
    #[error("the coordinator has failed: {0}")]
    Failed(String),
}
