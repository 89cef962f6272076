//! The working for one b.

use super::{
    listing::{Roots, rows_of},
    reference::{self, Outcome},
    report::Report,
    sweep::sweep,
    theorem,
};
use crate::{
    lanes::Kernel,
    question::Options,
    threads::{Control, with_default_rounding},
    wide::SweepError,
};

/// The report for one b, and how it comes about.
#[derive(Clone, Debug, PartialEq)]
pub struct Working {
    /// What a sweep of this b reports.
    pub report: Report,
    /// Each solution of y² − b·z² = 1 with z < 2⁵⁷, in rising order.
    pub powers: Vec<Power>,
}

/// One solution of y² − b·z² = 1, and the candidates that share it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Power {
    /// √(b·z² + 1).
    pub y: u128,
    /// The common z.
    pub z: u64,
    /// How many a below b have a solution with this z.
    pub count: u64,
    /// The first [`SHOWN`](Self::SHOWN) of them, or all if there are fewer.
    pub candidates: Vec<Candidate>,
}

impl Power {
    /// The most candidates whose working is kept.
    pub const SHOWN: usize = 100;
}

/// A solution of the first equation, and what the reference path makes of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    /// The smaller coefficient.
    pub a: u128,
    /// √(a·z² + 1).
    pub x: u128,
    /// How it was dealt with.
    pub outcome: Outcome,
}

/// Sweeps one b, and shows the working. It can take seconds, as b = y² − 1 has y − 2 candidates.
pub fn solve(b: u128, options: Options, control: &Control) -> Result<Working, SweepError> {
    let range = theorem::range(b, b)?;
    let report = sweep(range, options, control)?;
    let powers = rows_of(b).map(|row| {
        let roots = Roots::up_to(Kernel::Scalar, row);
        let count = roots.count_below(row.y);
        let candidate = |x| Candidate {
            a: reference::a_of(x, row.z),
            x,
            outcome: reference::examine(row, x, &mut Report::empty(range)),
        };
        let shown = roots.from(0).take(Power::SHOWN.min(count as usize));
        Power {
            y: row.y,
            z: row.z,
            count,
            candidates: shown.map(candidate).collect(),
        }
    });
    let powers = with_default_rounding(|| powers.collect());
    Ok(Working { report, powers })
}
