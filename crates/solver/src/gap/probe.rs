//! Checks a fast path from outside: against MPFR, and with a planted t. For tests and the self-test.

use rug::Float;

use super::{
    batch::Listed,
    fixed::{ExcludeEach, FixedPath},
    theorem::{NEARNESS, Scope, Sign},
    vector::VectorPath,
};
use crate::{
    lanes::{Double, Kernel, WIDEST},
    line_test::Line,
};

const BITS: u32 = 320;

/// The arithmetic of a fast path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Path {
    /// Pairs of doubles, with the precise logarithms that a group of mixed x gets.
    Doubles,
    /// Pairs of doubles in a group with one x: from an anchor if x is small.
    InRun,
    /// Single doubles, if x and z are large.
    Short,
    FixedPoint,
}

impl Path {
    /// Those that this kernel uses.
    pub fn of(kernel: Kernel) -> impl Iterator<Item = Self> {
        [Self::FixedPoint, Self::Doubles, Self::InRun, Self::Short]
            .into_iter()
            .take(if kernel.is_vector() { 4 } else { 1 })
    }
}

/// One line of any fast path, in exact numbers.
#[derive(Clone)]
pub(super) struct Probe {
    kernel: Kernel,
    path: Path,
    sign: Sign,
    pub line: Line<Float>,
}

impl Probe {
    /// The lines of the plus sign and the minus sign, as this path computes them.
    pub fn both(kernel: Kernel, path: Path, x: u64, z: u128) -> Option<[Self; 2]> {
        // A second lane with another x keeps the group from counting as a run.
        let other_x = match path {
            Path::Doubles => x ^ 1,
            _ => x,
        };
        let listed = Listed::from_iter([(x, z), (other_x, z)]);
        let lines = match path {
            Path::Doubles | Path::InRun => (VectorPath::new(kernel, Scope::FULL)
                .long_lines(listed.all())?)
            .map(|line| line.map(|Double { hi, lo }| Float::with_val(BITS, hi) + lo)),
            Path::Short => (VectorPath::new(kernel, Scope::FULL).short_lines(listed.all())?)
                .map(|line| line.map(|value| Float::with_val(BITS, value))),
            Path::FixedPoint => (FixedPath::new(Scope::FULL).lines(x, z)?)
                .map(|line| line.map(|units| Float::with_val(BITS, units) >> 128u32)),
        };
        Some(Sign::BOTH.map(|sign| Self {
            kernel,
            path,
            sign,
            line: lines[sign as usize].clone(),
        }))
    }

    /// The errors of θ and φ against MPFR, as shares of the proved errors.
    pub fn error_shares(&self, x: u64, z: u128) -> [f64; 2] {
        let [x, z] = [x.into(), z].map(|n| Float::with_val(BITS, n));
        let log_gamma = x.clone().acosh();
        let d = z.clone().acosh() - log_gamma.clone() * self.sign.value();
        let log_sqrt_b = ((z.square() - 1u32).sqrt() / &x).ln();
        let theta = x.square() * log_gamma / &d;
        let phi = (log_sqrt_b - &d) / d / 4u32;
        [
            (theta - &self.line.theta, self.line.theta_error),
            (phi - &self.line.phi, self.line.phi_error),
        ]
        .map(|(miss, allowed)| fraction(miss).to_f64().abs() / allowed)
    }

    /// Moves φ so that t is on the edge of being a near miss, for a θ and a φ that are off by the
    /// given share of their errors, from −1 to 1. A solution lies inside that edge.
    /// Where φ must be 0, θ is moved.
    pub fn planted(&self, t: u64, share: f64) -> Self {
        let mut line = self.line.clone();
        let reach = line.limit * Scope::FULL.reach_factor() / Scope::FULL.limit_factor();
        let shift = line.theta_error + Scope::FULL.threshold() / (reach * reach);
        let theta = line.theta.clone() + share * shift;
        let phi = fraction(-(theta * t) - share * (line.phi_error + NEARNESS));
        match (self.path, self.sign) {
            (Path::Short, Sign::Plus) => line.theta += phi / t,
            _ => line.phi = phi,
        }
        Self { line, ..*self }
    }

    /// Whether the kernel claims that no t solves the inequality.
    pub fn is_excluded(&self) -> bool {
        let line = self.line.clone().map(fraction);
        if self.path == Path::FixedPoint {
            let units = |value: Float| (value << 128u32).to_integer().unwrap_or_default();
            let mut answers = Vec::new();
            // Each lane must be able to keep a line open.
            self.kernel.run(ExcludeEach {
                lines: &[line.map(|value| units(value).to_u128_wrapping()); WIDEST],
                target: Scope::FULL.target(),
                answers: &mut answers,
            });
            return answers.contains(&true);
        }
        let long = line.map(|value| Double {
            hi: value.to_f64(),
            lo: (value.clone() - value.to_f64()).to_f64(),
        });
        let mut vector = VectorPath::new(self.kernel, Scope::FULL);
        if self.path == Path::Short {
            let mut short = long.map(|value| value.hi);
            short.theta_error += long.theta.lo.abs();
            short.phi_error += long.phi.lo.abs();
            return vector.excludes_short(self.sign, short);
        }
        vector.excludes_long(self.sign, long)
    }
}

fn fraction(value: Float) -> Float {
    value.clone() - value.round()
}

/// Checks the errors of both lines on each path, and that none is excluded once a t is planted in it.
pub(crate) fn check_candidate(kernel: Kernel, x: u64, z: u128) -> Result<(), String> {
    let complain = |what| format!("the {} kernel {what} at x = {x}, z = {z}", kernel.name());
    let lines = Path::of(kernel).filter_map(|path| Probe::both(kernel, path, x, z));
    for probe in lines.flatten() {
        if !probe.error_shares(x, z).iter().all(|&share| share <= 1.0) {
            return Err(complain("disagrees with MPFR"));
        }
        let last = probe.line.limit as u64;
        let places = [1, last / 3, last]
            .into_iter()
            .filter(|t| (1..=last).contains(t));
        if places
            .flat_map(|t| [-0.999, 0.0, 0.999].map(|share| probe.planted(t, share)))
            .any(|line| line.is_excluded())
        {
            return Err(complain("missed a planted solution"));
        }
    }
    Ok(())
}
