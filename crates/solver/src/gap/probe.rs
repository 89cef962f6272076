//! Checks a fast path from outside: against MPFR, and with a planted t. For tests and the self-test.

use rug::{Float, Integer};

use super::{
    NEARNESS,
    fixed::{self, Fixed, PHI_ERROR},
    vector::{self, Double},
};
use crate::Kernel;

const BITS: u32 = 320;

/// One line of either fast path, in exact numbers.
#[derive(Clone)]
pub(super) struct Probe {
    /// `None` for fixed point.
    vector: Option<Kernel>,
    pub theta: Float,
    pub phi: Float,
    pub theta_error: f64,
    pub phi_error: f64,
    pub limit: u64,
}

impl Probe {
    /// The lines of the plus sign and the minus sign, as this kernel computes them.
    pub fn both(kernel: Kernel, x: u64, z: u64) -> Option<[Self; 2]> {
        if kernel.is_vector() {
            return Some(vector::lines(kernel, x, z)?.map(|line| Self::of_vector(kernel, line)));
        }
        let real = |units: u128| Float::with_val(BITS, units) >> 128u32;
        Some(Fixed::new().lines(x, z)?.map(|line| Self {
            vector: None,
            theta: real(line.theta),
            phi: real(line.phi),
            theta_error: real(line.theta_error).to_f64(),
            phi_error: real(PHI_ERROR).to_f64(),
            limit: line.limit,
        }))
    }

    pub fn of_vector(kernel: Kernel, line: vector::Line<f64>) -> Self {
        Self {
            vector: Some(kernel),
            theta: Float::with_val(BITS, line.theta.hi) + line.theta.lo,
            phi: Float::with_val(BITS, line.phi.hi) + line.phi.lo,
            theta_error: line.theta_error,
            phi_error: line.phi_error,
            limit: line.limit as u64,
        }
    }

    /// The errors of θ and φ against MPFR, as shares of the proved errors.
    pub fn error_shares(&self, x: u64, z: u64, sign: i32) -> [f64; 2] {
        let [x, z] = [x, z].map(|n| Float::with_val(BITS, n));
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

    /// Moves φ so that t solves the inequality for a θ and a φ that are off by the given share of
    /// their errors, from −1 to 1.
    pub fn planted(&self, t: u64, share: f64) -> Self {
        let theta = self.theta.clone() + share * self.theta_error;
        Self {
            phi: fraction(-(theta * t) - share * (self.phi_error + NEARNESS)),
            ..self.clone()
        }
    }

    /// Whether the kernel claims that no t solves the inequality.
    pub fn is_excluded(&self) -> bool {
        let Self {
            theta_error,
            phi_error,
            limit,
            ..
        } = *self;
        let Some(kernel) = self.vector else {
            let units = |value: Float| {
                (value << 128u32)
                    .to_integer()
                    .as_ref()
                    .map_or(0, Integer::to_u128_wrapping)
            };
            let theta_error = units(Float::with_val(BITS, theta_error));
            let line = fixed::Line {
                theta: units(self.theta.clone()),
                phi: units(self.phi.clone()),
                theta_error,
                limit,
            };
            // Each of the two places must be able to keep a candidate open.
            let empty = fixed::Line { limit: 0, ..line };
            return fixed::excludes([line, empty]) || fixed::excludes([empty, line]);
        };
        let [theta, phi] = [&self.theta, &self.phi].map(|value| {
            let value = fraction(value.clone());
            let hi = value.to_f64();
            Double {
                hi,
                lo: (value - hi).to_f64(),
            }
        });
        let line = vector::Line {
            theta,
            phi,
            theta_error,
            phi_error,
            limit: limit as f64,
        };
        vector::exclude_each(kernel, &[line; 16]).contains(&true)
    }
}

fn fraction(value: Float) -> Float {
    value.clone() - value.round()
}

/// Checks the errors of both lines, and that neither is excluded once a t is planted in it.
pub(crate) fn check_candidate(kernel: Kernel, x: u64, z: u64) -> Result<(), String> {
    let complain = |what| format!("the {} kernel {what} at x = {x}, z = {z}", kernel.name());
    for (probe, sign) in Probe::both(kernel, x, z).into_iter().flatten().zip([1, -1]) {
        if !probe
            .error_shares(x, z, sign)
            .iter()
            .all(|&share| share <= 1.0)
        {
            return Err(complain("disagrees with MPFR"));
        }
        let places = [1, probe.limit / 3, probe.limit]
            .into_iter()
            .filter(|t| (1..=probe.limit).contains(t));
        if places
            .flat_map(|t| [-0.999, 0.0, 0.999].map(|share| probe.planted(t, share)))
            .any(|line| line.is_excluded())
        {
            return Err(complain("missed a planted solution"));
        }
    }
    Ok(())
}
