//! Bounds on |x| for two Pell equations (sections 3 and 4 of `docs/systems-proof.md`).

mod constants;
mod fixed;
mod intervals;
mod reduction;

pub use constants::one_field;
pub use reduction::{Reduction, Reductions, two_fields, two_fields_by_words};
