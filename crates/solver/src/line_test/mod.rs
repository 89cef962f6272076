//! Whether t·θ + φ stays away from every integer, by Lemma 8 of `docs/fast-path.md`.
//!
//! It knows no equation. A problem brings its [`Line`]s and its [`Target`].

pub(crate) mod euclid;
mod line;
mod points;
mod segment;

pub(crate) use line::{Line, Target};
pub(crate) use points::{IntervalLine, NearPoint};
pub(crate) use segment::{Segment, Tolerance};
