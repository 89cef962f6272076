//! Reads numbers and equations as people type and paste them.

mod shown;

pub use shown::{excerpt, is_invisible, printable};
