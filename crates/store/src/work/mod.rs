//! Handing work out, keeping it alive and taking it in.

mod arrival;
mod audit_lease;
pub(crate) mod beat;
pub(crate) mod claim;
mod claimant;
pub(crate) mod delivery;
pub(crate) mod frozen;
pub(crate) mod heartbeat;
pub(crate) mod queue_head;
pub(crate) mod report;
mod routine_beat;
mod routine_report;
pub(crate) mod upkeep;
