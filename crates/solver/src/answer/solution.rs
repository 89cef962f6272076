//! The full working for one b: enough to follow the proof, or to write a certificate.

use rug::{Float, Integer};

use super::report::{Exception, Undecided, Verdict};
use crate::{
    question::Method,
    real::Interval,
    unit::{MAX_UNIT_B, least_solution, log_unit},
};

/// Everything that one method found for one b.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The coefficient of the second equation.
    pub b: u128,
    /// The method used.
    pub method: Method,
    /// The least solution of the second equation. `None` for a square, and for a b past 9·10¹⁸
    /// that has no candidate.
    pub unit: Option<Unit>,
    /// The paper's bounds. `None` for the gap method, for a square, and if they stayed undecided.
    pub paper: Option<PaperBounds>,
    /// Every value that the smaller of two solutions could take, in order.
    pub candidates: Vec<Candidate>,
    /// Every exception.
    pub exceptions: Vec<Exception>,
    /// Every open case.
    pub undecided: Vec<Undecided>,
}

impl Solution {
    pub(crate) fn empty(method: Method, b: u128) -> Self {
        let (candidates, exceptions, undecided) = Default::default();
        Self {
            b,
            method,
            unit: None,
            paper: None,
            candidates,
            exceptions,
            undecided,
        }
    }

    /// `Settled` only if there is no exception and no open case.
    pub fn verdict(&self) -> Verdict {
        Verdict::of_cases(&self.exceptions, &self.undecided)
    }
}

/// The least solution ε = z₁ + x₁√b.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unit {
    /// log ε, to double precision.
    pub log: f64,
    /// log ε as a decimal with 60 significant digits, off by less than one unit in the last.
    pub log_digits: String,
    /// (z₁, x₁), if log ε is below 700. Larger units are never built.
    pub exact: Option<(Integer, Integer)>,
}

impl Unit {
    /// For a b that is no square, with its first candidate.
    pub(crate) fn of(b: u128, first: Option<&Candidate>) -> Option<Self> {
        let (log, exact) = if b <= MAX_UNIT_B {
            let log = log_unit(b as u64, 256)?;
            let exact = (*log.lower() < 700).then(|| least_solution(b as u64, u32::MAX));
            (log, exact.flatten())
        } else {
            // X₂ is at least 2√b > 2²⁸ here, so a candidate is the least solution.
            let Candidate { z, x, .. } = first?;
            let log = Interval::of(256, Float::with_val(256, z).acosh_ref());
            (log, Some((z.clone(), x.clone())))
        };
        Some(Self {
            log: log.lower().to_f64(),
            log_digits: log.lower().to_string_radix(10, Some(60)),
            exact,
        })
    }
}

/// The bounds of the paper's method for one b.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PaperBounds {
    /// Every solution has m < c_m.
    pub c_m: u128,
    /// The first convergent denominator of log √b / log ε that is at least c_m.
    pub q_k: Integer,
    /// A, the largest partial quotient up to that convergent.
    pub largest_quotient: Integer,
    /// The smaller of two solutions has n ≤ c_n1, or is X₁ ≤ √(b+1).
    pub c_n1: u32,
    /// The largest reduced bound over the candidates, or 0 if there is none.
    pub c_n2: u32,
    /// n*, from Laurent's bound.
    pub laurent_n1: u64,
    /// log₁₀ a₀, rounded up: every a ≥ a₀ with a > b has at most one solution.
    pub log10_a0: f64,
}

/// A solution z + x√b = εⁿ of the second equation that could be the smaller of two.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// The exponent.
    pub n: u32,
    /// Xₙ.
    pub x: Integer,
    /// √(b·x² + 1).
    pub z: Integer,
    /// How a larger solution was looked for.
    pub outcome: Outcome,
}

/// How a candidate was dealt with.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// b·(x² − 1) is a square, so Lemma 1 settles it.
    OneField,
    /// A reduction bounded the larger solution, and all that was left was tested exactly.
    Reduced {
        /// The paper's method: the least t ≥ 2 with x = T_l(t). The gap method: x.
        t: Integer,
        /// The degree l of that polynomial. The gap method: 1.
        l: u32,
        /// The multiplier that certifies the bound.
        q: Integer,
        /// The paper's method: n′ ≤ bound. The gap method: k ≤ bound.
        bound: u32,
    },
    /// Left open; [`Solution::undecided`] has the reason.
    Open,
}
