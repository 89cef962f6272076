//! Prime factors, and square roots modulo their powers.

mod curves;
mod factor;
mod short;
mod square_root;

pub use factor::{divisors, factor};
pub use square_root::square_roots;
