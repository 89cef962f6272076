//! Finds the candidates: each (y, z) that solves a b's own equation, and then each x below y with
//! x² ≡ 1 (mod z²).

mod factor;
mod roots;
mod scan;

pub(super) use roots::Roots;
pub(super) use scan::{Row, rows, rows_of};
