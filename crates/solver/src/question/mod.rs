//! What a caller asks for, and how long that will take.

pub mod cost;
mod error;
mod method;
mod options;
mod range;

pub use error::SweepError;
pub use method::{Method, UnknownMethod};
pub use options::Options;
pub(crate) use range::check;
pub use range::{MAX_B, MAX_NARROW_B, Range, RangeError};
