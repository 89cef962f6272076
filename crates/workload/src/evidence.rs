//! Whether near misses fall short of what honest work would find.
//!
//! Let events come at Poisson's law, n of them where E were expected. For any share r < 1,
//! rⁿ·exp((1 − r)·E) is the likelihood ratio of "only r of the work was done" against honest work.
//! Its mean stays 1 as E grows, so by Ville's inequality it *ever* reaches 1/α with a chance of at
//! most α, and so does a weighted mean of such ratios. That holds for the count. It holds for the
//! lists too: each watches the events in order of closeness, and stops at the 32nd.

use std::ops::AddAssign;

use pellsweep_solver::wide::{NearMiss, NearMisses};

/// Honest work is taken to find independent near misses at this share of the expected rate, or more.
/// The rest allows for error in the rate, and for twins: past about 10²⁶, candidates with one large x
/// and z two apart can be near misses together.
const SURE_SHARE: f64 = 0.9;

/// Each share r of the work that is suspected, and its weight.
const SUSPECTED: [(f64, f64); 6] = [
    (0.0, 0.5),
    (0.125, 0.1),
    (0.3, 0.1),
    (0.55, 0.1),
    (0.8, 0.1),
    (0.95, 0.1),
];

/// Each of the two rules of [`forced_audit`] catches at most this share of honest work.
const AUDIT_LEVEL: f64 = 1e-3;

/// What one range or many show of their work. Every field is a plain sum over the ranges.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Evidence {
    /// How many near misses are claimed.
    pub count: u64,
    /// How many were expected.
    pub expected: f64,
    /// How many are listed, and so are known to be true.
    pub listed: u64,
    /// How many were expected as close as the last of a full list, or at all where it is not full.
    pub listed_expected: f64,
}

/// Which part of the evidence falls short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortfall {
    /// Too few are counted.
    Count,
    /// The listed ones are not as close as the closest of so many would be.
    List,
}

impl Evidence {
    /// For one range, given the greatest closeness in its list.
    pub fn new(count: u64, furthest: f64, expected: f64) -> Self {
        let listed = count.min(NearMisses::LISTED as u64);
        let is_full = listed == NearMisses::LISTED as u64;
        let watched = if is_full {
            furthest / NearMiss::THRESHOLD
        } else {
            1.0
        };
        Self {
            count,
            expected,
            listed,
            listed_expected: expected * watched,
        }
    }

    /// What falls so far short that honest work would do so with a chance below `level`.
    /// That chance covers both tests, and every time that a growing sum is tested.
    pub fn shortfall(&self, level: f64) -> Option<Shortfall> {
        let is_short = |found, expected| odds_against(found, expected) * level > 2.0;
        if is_short(self.count, self.expected) {
            Some(Shortfall::Count)
        } else {
            is_short(self.listed, self.listed_expected).then_some(Shortfall::List)
        }
    }
}

fn odds_against(found: u64, expected: f64) -> f64 {
    let ratio = |share: f64| {
        let log_power = if found == 0 {
            0.0
        } else {
            found as f64 * share.ln()
        };
        (log_power + (1.0 - share) * SURE_SHARE * expected).exp()
    };
    (SUSPECTED
        .iter()
        .map(|&(share, weight)| weight * ratio(share)))
    .sum()
}

impl AddAssign for Evidence {
    fn add_assign(&mut self, other: Self) {
        self.count = self.count.saturating_add(other.count);
        self.expected += other.expected;
        self.listed = self.listed.saturating_add(other.listed);
        self.listed_expected += other.listed_expected;
    }
}

/// Why a report must be run again by someone else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audit {
    /// It falls short by itself.
    Report,
    /// Its worker's reports fall short together, so the others are in doubt too.
    Worker,
}

/// The coordinator's rule. `worker` sums the worker's reports, this one included.
pub fn forced_audit(report: &Evidence, worker: &Evidence) -> Option<Audit> {
    if worker.shortfall(AUDIT_LEVEL).is_some() {
        Some(Audit::Worker)
    } else {
        report.shortfall(AUDIT_LEVEL).map(|_| Audit::Report)
    }
}
