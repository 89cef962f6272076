//! What a sweep of the system with a common z returns.

use rug::Integer;

use crate::{
    answer::{NearMisses, Tally, Verdict},
    exact::{chebyshev, z_of},
    question::Range,
};

/// A claim that z₁ < z₂ both solve x² − a·z² = 1, y² − b·z² = 1.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Finding {
    /// The larger coefficient.
    pub b: u128,
    /// The smaller coefficient.
    pub a: u128,
    /// The smaller solution.
    pub z1: Integer,
    /// The larger solution.
    pub z2: Integer,
}

impl Finding {
    /// Checks the whole claim in exact arithmetic.
    pub fn is_confirmed(&self) -> bool {
        self.solutions().is_some()
    }

    /// Whether it is confirmed and in Bennett's family: z₂ = 2·y₁·z₁, and x₂ = Tⱼ(x₁) for an even j.
    pub fn is_known(&self) -> bool {
        self.solutions().is_some_and(|[(x1, y1), (x2, _)]| {
            let mut even_powers = chebyshev(&x1).skip(1).step_by(2);
            self.z2 == y1 * &self.z1 * 2u32 && even_powers.find(|x| *x >= x2) == Some(x2)
        })
    }

    /// x and y of each solution, if the claim is true.
    fn solutions(&self) -> Option<[(Integer, Integer); 2]> {
        let solution = |z| z_of(self.a, z).zip(z_of(self.b, z));
        if 2 <= self.a && self.a < self.b && 0 < self.z1 && self.z1 < self.z2 {
            Some([solution(&self.z1)?, solution(&self.z2)?])
        } else {
            None
        }
    }
}

/// A case that was neither ruled out nor shown to have two solutions.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Undecided {
    /// The b left open.
    pub b: u128,
    /// The a at fault, if the work got that far.
    pub a: Option<u128>,
    /// Which limit was met.
    pub reason: String,
}

/// The result for one range. It is the same on every machine and for any number of threads.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    /// The values of b covered.
    pub range: Range,
    /// The count of the candidates, and the sum of their x modulo 2⁶³.
    pub tally: Tally,
    /// One for each pair with more than one solution, in order of b and a.
    pub findings: Vec<Finding>,
    /// Every open case, in order of b and a.
    pub undecided: Vec<Undecided>,
    /// The near misses. Their x and z are the candidate's, j is the exponent of x + z√a, and k that
    /// of y + z√b.
    pub near_misses: NearMisses,
}

impl Report {
    pub(super) fn empty(range: Range) -> Self {
        Self {
            range,
            tally: Tally::default(),
            findings: Vec::new(),
            undecided: Vec::new(),
            near_misses: NearMisses::default(),
        }
    }

    /// Adds other shares of the same range.
    pub(super) fn absorb(&mut self, parts: Vec<Self>) {
        for part in parts {
            self.tally += part.tally;
            self.near_misses += &part.near_misses;
            self.findings.extend(part.findings);
            self.undecided.extend(part.undecided);
        }
        self.undecided.sort();
        self.undecided.dedup();
        // A pair with three solutions would be met more than once, and not always as in Bennett's
        // family. What is kept must not pass it off as known.
        (self.findings).sort_by_cached_key(|one| (one.b, one.a, one.is_known(), one.clone()));
        self.findings.dedup_by_key(|one| (one.b, one.a));
    }

    /// `Settled` only if every finding is in Bennett's family and no case is open.
    pub fn verdict(&self) -> Verdict {
        let unknown: Vec<_> = self.findings.iter().filter(|one| !one.is_known()).collect();
        Verdict::of_lists(&unknown, &self.undecided)
    }
}
