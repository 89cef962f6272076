//! The bounds of the paper's method that depend on b alone: c_m, c_n1 and Laurent's n*.

use rug::Integer;

use crate::{
    matveev::{self, least_failure},
    real::{Convergents, FIRST_BITS, Interval},
    unit::log_unit,
};

/// The logarithms of one b that is no square, at one precision.
pub(super) struct Logs {
    pub epsilon: Interval,
    pub b: Interval,
    /// log √b.
    pub sqrt_b: Interval,
    /// At least c₁ = 1 + 1/(4b) + 1/(2bε).
    pub c1: Interval,
    /// At least C = c₁²·b + c₁.
    pub big_c: Interval,
}

impl Logs {
    pub fn new(b: u64, least: Option<&(Integer, Integer)>, bits: u32) -> Option<Self> {
        let epsilon = log_unit(b, bits)?;
        let log_b = Interval::new(bits, b).quick_ln();
        // A unit that was too large to build is above 2^128, and a smaller one only raises c₁.
        let unit = match least {
            Some((z, x)) => {
                Interval::new(bits, b).sqrt() * &Interval::new(bits, x) + &Interval::new(bits, z)
            }
            None => Interval::new(bits, u128::MAX),
        };
        let c1 = (Interval::new(bits, 2) / &unit + 1) / (4 * u128::from(b)) + 1;
        let big_c = (c1.clone() * u128::from(b) + 1) * &c1;
        Some(Self {
            epsilon,
            sqrt_b: log_b.clone() / 2,
            b: log_b,
            c1,
            big_c,
        })
    }

    /// log(c₁·√b).
    pub fn c1_sqrt_b(&self) -> Interval {
        self.c1.clone().quick_ln() + &self.sqrt_b
    }
}

/// Steps 1 and 2: the bound on the smaller of two solutions.
pub(super) struct FirstBound {
    pub c_m: u128,
    pub q_k: Integer,
    pub largest_quotient: Integer,
    pub c_n1: u32,
}

impl FirstBound {
    pub fn new(logs: &Logs) -> Option<Self> {
        let bits = logs.epsilon.bits();
        let c_m = matveev::c_m(&logs.epsilon, &logs.b)?;
        let mu = logs.sqrt_b.clone() / &logs.epsilon;
        let mut convergents = Convergents::new(&mu.scaled()?, bits)?;
        let (end, mut largest_quotient) = (Integer::from(c_m), Integer::new());
        while *convergents.denominator() < end {
            convergents.advance()?;
            if *convergents.quotient() > largest_quotient {
                largest_quotient.clone_from(convergents.quotient());
            }
        }
        let q_k = convergents.denominator().clone();
        let c0 = logs.big_c.clone() * c_m / &logs.epsilon;
        let product = c0 * &Interval::new(bits, (largest_quotient.clone() + 2u32) * &q_k);
        let c_n1 = (product.quick_ln() / 2 / &logs.epsilon)
            .floor_above()?
            .to_u32()?;
        Some(Self {
            c_m,
            q_k,
            largest_quotient,
            c_n1,
        })
    }
}

/// n* from Laurent's bound, and log₁₀ a₀ rounded up. No verdict rests on them.
pub(super) fn laurent(logs: &Logs, c_m: u128) -> Option<(u64, f64)> {
    let constant = |digits| Interval::thousandths(FIRST_BITS, digits);
    let height = logs.sqrt_b.clone().max(&constant(500));
    let mu = logs.sqrt_b.clone() / &logs.epsilon;
    let rest = logs.c1_sqrt_b() / &logs.epsilon;
    let offset = (logs.big_c.clone() * c_m).ln() / &logs.epsilon;
    let n = least_failure(1, |n| {
        let b_prime = (((mu.clone() + n) * c_m + &rest) / 2 / &height
            + &(constant(1000) / &logs.epsilon))
            * c_m;
        let factor = (b_prime.quick_ln() + &constant(380)).max(&constant(15_000));
        (factor.clone() * &factor * &constant(143_200) * &height + &offset) / 2
    })?;
    let log_a0 = logs.epsilon.clone() * (2 * n) - &logs.b - &constant(4000).ln();
    Some((
        n.try_into().ok()?,
        (log_a0 / &constant(10_000).ln()).f64_above(),
    ))
}
