//! Any question, as a union of choices of one irreducible factor from each equation (sections 6 to 9 of
//! `docs/systems-proof.md`).

mod choice;
mod curves;
mod decide;
mod link;
mod modulus;
mod search;

pub use decide::{Argument, Step, as_system, decide};
pub use link::Link;
pub use search::search;
