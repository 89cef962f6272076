//! Who may work, whose results stand, and what is taken back.

pub(crate) mod audits;
pub(crate) mod exceptions;
pub(crate) mod imports;
pub(crate) mod shortfalls;
pub(crate) mod standing;
pub(crate) mod tallies;
mod votes;
pub(crate) mod withdrawal;
