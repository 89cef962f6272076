//! The threads that compute: their pool, their state, and the means to watch and stop them.

mod control;
mod pool;
mod state;

pub use control::{Cancelled, Control};
pub use pool::share_tasks;
pub(crate) use pool::with_large_stack;
pub use state::with_default_rounding;
