//! The rows that the other folders share, and the statements that move them.

pub(crate) mod bind;
pub(crate) mod cases;
pub(crate) mod leases;
pub(crate) mod locks;
pub(crate) mod numeric;
pub(crate) mod queue;
pub(crate) mod runs;
pub(crate) mod span;
pub(crate) mod stored_result;
pub(crate) mod sweeps;
