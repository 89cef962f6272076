//! Solutions of Pell equations in exact integers.

mod chebyshev;
mod fitting;
mod squares;

pub(crate) use chebyshev::{chebyshev, chebyshev_root, recurrence};
pub use fitting::fitting_a;
pub use squares::is_square;
pub(crate) use squares::{in_one_field, partners, radicand, share_an_a, z_of};
