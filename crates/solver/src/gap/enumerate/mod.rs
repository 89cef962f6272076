//! The candidates of a wide range, from the square roots of 1 modulo x² (Lemma 5 in
//! `docs/mathematics.md`).
//!
//! Each coprime pair u ≤ v gives two progressions of z for x = 2uv, and two more for x = uv if that
//! is odd. A fixed pass goes over all pairs, and keeps the progressions that meet the range.

mod filter;
mod inverses;
mod pass;
mod task;
#[cfg(test)]
mod tests;
mod window;

pub(super) use pass::Pass;
pub(super) use task::TASKS;
