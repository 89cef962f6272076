//! Whether t·θ + φ stays away from every integer, by Lemma 8 of `docs/fast-path.md`.

pub(crate) mod euclid;
mod multiple;
mod segment;

pub(crate) use multiple::Multiple;
pub(crate) use segment::{Segment, Tolerance};
