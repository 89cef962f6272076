//! A request for work, from a worker that has been let in.

use std::time::Duration;

use crate::{
    tables::{leases::silence_allowed, runs::Key},
    trust::standing::Caller,
};

/// Who asks for a lease, and under which key.
pub(super) struct Claimant {
    pub worker_id: i64,
    pub solver_version: String,
    pub kinds: Vec<String>,
    pub max_b: i128,
    pub key: Key,
    /// How many seconds the lease lasts without a heartbeat.
    pub silence: f64,
}

impl Claimant {
    pub(super) fn new(worker_id: i64, caller: &Caller, key: Key, period: Duration) -> Self {
        Self {
            worker_id,
            solver_version: caller.solver_version.clone(),
            kinds: caller.kinds.clone(),
            max_b: caller.max_b,
            key,
            silence: silence_allowed(period),
        }
    }
}
