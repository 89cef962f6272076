//! The messages for the gap method and the paper's, as the releases have them.

mod report;
mod task;
mod wide;
