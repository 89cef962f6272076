//! Whole sweeps, and each stage against another route.

mod findings;
mod near_misses;
mod proved;
mod tallies;

use super::{Report, range, sweep};
use crate::{question::Options, threads::Control};

fn swept(from: u128, to: u128, options: Options) -> Report {
    sweep(range(from, to).unwrap(), options, &Control::default()).unwrap()
}
