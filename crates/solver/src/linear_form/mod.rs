//! Bounds on the exponents in a linear form in logarithms. Section 1 of `docs/mathematics.md`.

pub(crate) mod matveev;
mod powers;
mod reduction;

pub(crate) use powers::{acosh, bound_exponent, solutions};
pub use reduction::{Form, Reduced, reduce};
