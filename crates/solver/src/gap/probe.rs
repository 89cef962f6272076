//! Checks a fast path from outside: against MPFR, and with a planted t. For tests and the self-test.

use rug::{Float, Integer};

use super::{
    batch::Listed,
    fixed::{self, Fixed, PHI_ERROR},
    theorem::{NEARNESS, Scope},
    vector::{self, ShortLine, Sieve},
};
use crate::lanes::{Double, Kernel, WIDEST};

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

/// One line of either fast path, in exact numbers.
#[derive(Clone)]
pub(super) struct Probe {
    kernel: Kernel,
    path: Path,
    /// 0 for the plus sign, and 1 for the minus sign.
    side: usize,
    pub theta: Float,
    pub phi: Float,
    pub theta_error: f64,
    pub phi_error: f64,
    pub limit: f64,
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
        let sum = |Double { hi, lo }| Float::with_val(BITS, hi) + lo;
        let lines = match path {
            Path::Doubles | Path::InRun => (Sieve::new(kernel, Scope::FULL).lines(listed.all())?)
                .map(|line| {
                    let bounds = [line.theta_error, line.phi_error, line.limit];
                    ([line.theta, line.phi].map(sum), bounds)
                }),
            Path::Short => {
                (Sieve::new(kernel, Scope::FULL).short_lines(listed.all())?).map(|line| {
                    let values = [line.theta, line.phi].map(|value| Float::with_val(BITS, value));
                    (values, [line.theta_error, line.phi_error, line.limit])
                })
            }
            Path::FixedPoint => Fixed::new(Scope::FULL).lines(x, z)?.map(|line| {
                let real = |units: u128| Float::with_val(BITS, units) >> 128u32;
                let bounds = [line.theta_error, PHI_ERROR, line.limit];
                ([line.theta, line.phi].map(real), bounds)
            }),
        };
        Some([0, 1].map(|side| {
            let ([theta, phi], [theta_error, phi_error, limit]) = lines[side].clone();
            Self {
                kernel,
                path,
                side,
                theta,
                phi,
                theta_error,
                phi_error,
                limit,
            }
        }))
    }

    /// The errors of θ and φ against MPFR, as shares of the proved errors.
    pub fn error_shares(&self, x: u64, z: u128, sign: i32) -> [f64; 2] {
        let [x, z] = [x.into(), z].map(|n| Float::with_val(BITS, n));
        let log_gamma = x.clone().acosh();
        let d = z.clone().acosh() - log_gamma.clone() * sign;
        let log_sqrt_b = ((z.square() - 1u32).sqrt() / &x).ln();
        let theta = x.square() * log_gamma / &d;
        let phi = (log_sqrt_b - &d) / d / 4u32;
        [
            (theta - &self.theta, self.theta_error),
            (phi - &self.phi, self.phi_error),
        ]
        .map(|(miss, allowed)| fraction(miss).to_f64().abs() / allowed)
    }

    /// Moves φ so that t is on the edge of being a near miss, for a θ and a φ that are off by the
    /// given share of their errors, from −1 to 1. A solution lies inside that edge.
    /// Where φ must be 0, θ is moved.
    pub fn planted(&self, t: u64, share: f64) -> Self {
        let reach = self.limit * Scope::FULL.reach_factor() / Scope::FULL.limit_factor();
        let shift = self.theta_error + Scope::FULL.threshold() / (reach * reach);
        let theta = self.theta.clone() + share * shift;
        let phi = fraction(-(theta * t) - share * (self.phi_error + NEARNESS));
        if (self.path, self.side) == (Path::Short, 0) {
            return Self {
                theta: phi / t + &self.theta,
                ..self.clone()
            };
        }
        Self {
            phi,
            ..self.clone()
        }
    }

    /// Whether the kernel claims that no t solves the inequality.
    pub fn is_excluded(&self) -> bool {
        let Self {
            kernel,
            theta_error,
            phi_error,
            limit,
            ..
        } = *self;
        let parts = [&self.theta, &self.phi].map(|value| fraction(value.clone()));
        if self.path == Path::FixedPoint {
            let [theta, phi] = parts.map(|value| {
                (value << 128u32)
                    .to_integer()
                    .as_ref()
                    .map_or(0, Integer::to_u128_wrapping)
            });
            let (line, mut answers) = (
                fixed::Line {
                    theta,
                    phi,
                    theta_error,
                    limit,
                },
                Vec::new(),
            );
            // Each lane must be able to keep a line open.
            fixed::exclude_each(kernel, &[line; WIDEST], Scope::FULL.window(), &mut answers);
            return answers.contains(&true);
        }
        let [theta, phi] = parts.map(|value| {
            let hi = value.to_f64();
            Double {
                hi,
                lo: (value - hi).to_f64(),
            }
        });
        let mut sieve = Sieve::new(kernel, Scope::FULL);
        if self.path == Path::Short {
            let line = ShortLine {
                theta: theta.hi,
                phi: phi.hi,
                theta_error: theta_error + theta.lo.abs(),
                phi_error: phi_error + phi.lo.abs(),
                limit,
            };
            return sieve.excludes_short(self.side, line);
        }
        sieve.excludes(vector::Line {
            theta,
            phi,
            theta_error,
            phi_error,
            limit,
        })
    }
}

fn fraction(value: Float) -> Float {
    value.clone() - value.round()
}

/// Checks the errors of both lines on each path, and that none is excluded once a t is planted in it.
pub(crate) fn check_candidate(kernel: Kernel, x: u64, z: u128) -> Result<(), String> {
    let complain = |what| format!("the {} kernel {what} at x = {x}, z = {z}", kernel.name());
    let lines = Path::of(kernel).filter_map(|path| Probe::both(kernel, path, x, z));
    for (probe, sign) in lines.flat_map(|both| both.into_iter().zip([1, -1])) {
        if !probe
            .error_shares(x, z, sign)
            .iter()
            .all(|&share| share <= 1.0)
        {
            return Err(complain("disagrees with MPFR"));
        }
        let last = probe.limit as u64;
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
