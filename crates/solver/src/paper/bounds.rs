//! The bounds of the paper's method that depend on b alone: c_m, c_n1 and Laurent's n*.

use rug::Integer;

use crate::{
    linear_form::matveev,
    real::{Convergents, FIRST_BITS, Interval, Rough},
    unit::{least_solution, log_unit},
};

/// ε is built at once if log ε is below this. A larger one is above 2⁶⁶, so X₁ > √(b+1).
const SMALL_LOG: u32 = 46;

/// The logarithms of one b that is no square, at one precision.
pub(super) struct LogsOfB {
    pub epsilon: Interval,
    pub b: Interval,
    /// log √b.
    pub sqrt_b: Interval,
    /// (z₁, x₁), if ε is small.
    pub least: Option<(Integer, Integer)>,
    /// Its upper end is at least log(c₁·√b), with c₁ = 1 + 1/(4b) + 1/(2bε).
    pub c1_sqrt_b: Rough,
    /// Its upper end is at least C = c₁²·b + c₁.
    pub big_c: Rough,
}

impl LogsOfB {
    pub fn of(b: u64, bits: u32) -> Option<Self> {
        let epsilon = log_unit(b, bits)?;
        let least = if *epsilon.lower() < SMALL_LOG {
            least_solution(b, u32::MAX)
        } else {
            None
        };
        let log_b = Interval::of(bits, b).quick_ln();
        let sqrt_b = log_b.clone() / 2;

        let [one, two, four, b] = [1.0, 2.0, 4.0, b as f64].map(Rough::near);
        let unit = match &least {
            Some((z, x)) => Rough::near(z.to_f64()) + Rough::near(x.to_f64()) * b.sqrt(),
            None => Rough::near(u64::MAX as f64),
        };
        let c1 = one + (one + two / unit) / (four * b);
        Some(Self {
            epsilon,
            b: log_b,
            c1_sqrt_b: c1.ln() + sqrt_b.rough(),
            sqrt_b,
            least,
            big_c: c1 * c1 * b + c1,
        })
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
    pub fn of(logs: &LogsOfB) -> Option<Self> {
        let bits = logs.epsilon.bits();
        let c_m = matveev::c_m(&logs.epsilon, &logs.b)?;
        let mu = logs.sqrt_b.clone() / &logs.epsilon;
        let mut convergents = Convergents::of(&*mu.scaled()?, bits)?;
        convergents.advance_to(&c_m.into())?;
        let (q_k, largest_quotient) = (
            convergents.denominator().clone(),
            convergents.largest_quotient().clone(),
        );
        let log_epsilon = logs.epsilon.rough();
        let c0 = logs.big_c * Rough::near(c_m as f64) / log_epsilon;
        let sum = c0.ln() + Rough::ln_of(&((largest_quotient.clone() + 2u32) * &q_k));
        let c_n1 = (sum / (log_epsilon + log_epsilon)).floor_above()?;
        Some(Self {
            c_m,
            q_k,
            largest_quotient,
            c_n1,
        })
    }
}

/// n* from Laurent's bound, and log₁₀ a₀ rounded up. No verdict rests on them.
pub(super) fn laurent(logs: &LogsOfB, c_m: u128) -> Option<(u64, f64)> {
    let constant = |digits| Interval::thousandths(FIRST_BITS, digits);
    let height = logs.sqrt_b.clone().max(&constant(500));
    let mu = logs.sqrt_b.clone() / &logs.epsilon;
    let rest = Interval::of(FIRST_BITS, logs.c1_sqrt_b.upper()) / &logs.epsilon;
    let offset = (Interval::of(FIRST_BITS, logs.big_c.upper()) * c_m).ln() / &logs.epsilon;
    let n = least_failure(|n| {
        let b_prime = (((mu.clone() + n) * c_m + &rest) / 2 / &height
            + &(constant(1000) / &logs.epsilon))
            * c_m;
        let factor = (b_prime.quick_ln() + &constant(380)).max(&constant(15_000));
        (factor.clone() * &factor * &constant(143_200) * &height + &offset) / 2
    })?;
    let log_a0 = logs.epsilon.clone() * (2 * n) - &logs.b - &constant(4000).ln();
    Some((
        n.try_into().ok()?,
        (log_a0 / &constant(10_000).ln()).rough().upper(),
    ))
}

/// The first n that fails n < `right_side`(n), for a right side that rises.
/// If that is also concave and positive, every larger n fails too.
fn least_failure(right_side: impl Fn(u128) -> Interval) -> Option<u128> {
    let mut n = 1;
    loop {
        let next = right_side(n).ceil_above()?.to_u128()?;
        if next <= n {
            return Some(n);
        }
        n = next;
    }
}
