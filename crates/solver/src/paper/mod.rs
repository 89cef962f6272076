//! Hilgart and Ziegler's method, extended to every a ≥ 2. Section 2 of `docs/mathematics.md`.

mod bounds;
mod candidate;
mod sweep;
#[cfg(test)]
mod tests;
mod working;

pub(crate) use sweep::sweep;
pub(crate) use working::solve;
