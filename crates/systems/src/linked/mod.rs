//! Any question, as a union of choices of one irreducible factor from each equation (sections 6 to 9 of
//! `docs/systems-proof.md`).

mod argument;
mod choice;
mod curves;
mod decide;
mod link;
mod modulus;
mod search;

pub use argument::{Argument, Step};
pub use decide::decide;
pub use link::{Link, as_system};
pub use search::search;
