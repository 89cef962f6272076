//! Solutions of Pell equations in exact integers.

mod fitting;
mod squares;

pub use fitting::fitting_a;
pub(crate) use squares::{
    chebyshev, chebyshev_root, in_one_field, partners, radicand, share_an_a, z_of,
};
