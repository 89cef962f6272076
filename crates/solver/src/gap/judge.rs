//! Takes each candidate from the fastest path to slower ones, until one decides it.
//!
//! A fast path cannot exclude a line that holds a near miss. So near misses are found just where
//! those paths have done their work: among the few candidates that they leave open.

use rug::Integer;

use super::{
    batch::Candidates,
    fixed::{ExcludeEach, FixedLine, FixedPath},
    reference,
    theorem::{Scope, X_END, Z_END},
    vector::VectorPath,
};
use crate::{
    answer::{NearMisses, Report, Tally},
    lanes::Kernel,
    question::{Method, Range},
};

/// Open candidates wait until there are this many, so that the fixed-point path fills its lanes.
const WORTH_A_TURN: usize = 128;

/// How many candidates reached the slower paths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fallbacks {
    /// Those that the fixed-point path looked at.
    pub scalar: u64,
    /// Those that the reference path looked at.
    pub reference: u64,
}

pub(super) struct Judge {
    kernel: Kernel,
    scope: Scope,
    /// `None` if the kernel has no vectors.
    vector: Option<Box<VectorPath>>,
    fixed: FixedPath,
    /// Each x and z that is not yet decided.
    open: Vec<(u64, u128)>,
    lines: Vec<FixedLine>,
    excluded: Vec<bool>,
    report: Report,
    fallbacks: Fallbacks,
}

impl Judge {
    pub fn new(kernel: Kernel, scope: Scope, range: Range) -> Self {
        Self {
            kernel,
            scope,
            vector: kernel.is_vector().then(|| VectorPath::new(kernel, scope)),
            fixed: FixedPath::new(scope),
            open: Vec::new(),
            lines: Vec::new(),
            excluded: Vec::new(),
            report: Report {
                near_misses: Some(NearMisses::default()),
                ..Report::empty(Method::Gap, range)
            },
            fallbacks: Fallbacks::default(),
        }
    }

    /// The tally is taken here, so that it counts just what was handed over for judging.
    pub fn take(&mut self, candidates: Candidates) {
        let checksum = candidates.checksum(self.kernel);
        // The tally vouches for each z but not for the x beside it, so one pair of each batch is tested.
        if let Some(i) = (checksum as usize / 2).checked_rem(candidates.len()) {
            let (x, z) = candidates.get(i);
            assert!(
                (2..X_END).contains(&x) && z < Z_END,
                "x = {x} or z = {z} is out of bounds"
            );
            let square = u128::from(x * x);
            assert_eq!(
                (z % square).pow(2) % square,
                1,
                "z = {z} is no root of 1 for x = {x}"
            );
        }
        self.report.tally += Tally {
            candidates: candidates.len() as u64,
            checksum,
        };
        self.judge(candidates);
    }

    fn judge(&mut self, candidates: Candidates) {
        match &mut self.vector {
            Some(vector) => vector.sift(candidates, &mut self.open),
            None => self.open.extend(candidates.iter()),
        }
        if self.open.len() >= WORTH_A_TURN {
            self.decide_open();
        }
    }

    /// The only way to the report, so no candidate can be left waiting.
    pub fn finish(mut self) -> (Report, Fallbacks) {
        self.decide_open();
        (self.report, self.fallbacks)
    }

    fn decide_open(&mut self) {
        if self.kernel != Kernel::Reference {
            self.open.retain(|&(x, z)| !is_gamma_squared(x, z));
            self.fallbacks.scalar += self.open.len() as u64;
            self.sift_in_fixed_point();
        }
        self.fallbacks.reference += self.open.len() as u64;
        for (x, z) in self.open.drain(..) {
            reference::examine(b_of(x, z), x, z, self.scope, &mut self.report);
        }
    }

    fn sift_in_fixed_point(&mut self) {
        self.lines.clear();
        self.excluded.clear();
        for &(x, z) in &self.open {
            self.lines
                .extend(self.fixed.lines(x, z).unwrap_or([FixedLine::OPEN; 2]));
        }
        self.kernel.run(ExcludeEach {
            lines: &self.lines,
            target: self.scope.target(),
            answers: &mut self.excluded,
        });
        let mut signs = self.excluded.chunks(2);
        self.open.retain(|_| signs.next() != Some(&[true, true]));
    }
}

/// Whether E = γ². Then b·(x² − 1) = 4(x² − 1)², so Lemma 1 applies. These candidates are common,
/// and their θ is an integer, which no multiplier can handle.
fn is_gamma_squared(x: u64, z: u128) -> bool {
    z == u128::from(2 * x * x - 1)
}

fn b_of(x: u64, z: u128) -> u128 {
    (Integer::from(z).square() / (x * x)).to_u128_wrapping()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        exact::in_one_field,
        gap::scan,
        question::{MAX_B, MAX_NARROW_B},
    };

    #[test]
    fn b_is_recovered_and_the_short_cut_is_a_case_of_lemma_1() {
        let mut short_cuts = 0;
        for b in (2..2000)
            .chain([MAX_NARROW_B - 1])
            .chain(MAX_B - 10_000_000..MAX_B - 9_999_000)
        {
            for (_, x, z) in scan::candidates(b) {
                assert_eq!(b_of(x, z), b);
                assert_eq!(is_gamma_squared(x, z), b == u128::from(4 * (x * x - 1)));
                short_cuts += usize::from(is_gamma_squared(x, z) && in_one_field(b, &x.into()));
            }
        }
        assert_eq!(short_cuts, 21);
        let (b, z) = (
            999_999_999_954_602_947_368_947_460_477,
            178_814_927_995_941_164_651_137,
        );
        assert_eq!(b_of(178_814_928, z), b);
    }

    /// No true candidate has a finding, so these are planted as in `tests/judging.rs`.
    #[test]
    fn every_finding_reaches_the_report() {
        let mut judge = Judge::new(Kernel::best(), Scope::FULL, Range::new(1, 24).unwrap());
        for (b, x, z) in [(24, 3, 5), (1, 2, 7)] {
            reference::examine(b, x, z, Scope::FULL, &mut judge.report);
        }
        let (report, _) = judge.finish();
        assert!(report.exceptions.iter().map(|found| found.b).eq([24]));
        assert!(report.undecided.iter().map(|open| open.b).eq([1]));
    }
}
