//! An answer for people, for programs and for the checker.

mod certificate;
mod equations;
mod json;
mod pair_proof;
mod proof;
mod text;
