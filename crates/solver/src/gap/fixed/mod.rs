//! The finer fast path: θ and φ in 128-bit fixed point. `docs/fast-path.md` proves its errors.

mod exclude;
mod line;

pub(super) use exclude::ExcludeEach;
pub(super) use line::{FixedLine, FixedPath, UNIT, quotient};
