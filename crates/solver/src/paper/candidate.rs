//! Steps 3 to 5 of the paper's method: list the candidates, bound the larger solution, search.

use rug::Integer;

use super::bounds::LogsOfB;
use crate::{
    answer::{Candidate, Exception, Outcome, Solution, Undecided},
    exact::{chebyshev_root, in_one_field, partners, radicand},
    linear_form::{Form, Reduced, reduce},
    real::{Interval, Rough, with_enough_bits},
};

pub(super) struct Examiner<'a, Powers> {
    b: u64,
    logs: &'a LogsOfB,
    c_m: u128,
    /// (z, x) of εⁿ for n = 1, 2, …, as far as they were needed.
    known: Vec<(Integer, Integer)>,
    powers: Powers,
}

impl<'a, Powers: Iterator<Item = (Integer, Integer)>> Examiner<'a, Powers> {
    pub fn new(b: u64, logs: &'a LogsOfB, c_m: u128, powers: Powers) -> Self {
        Self {
            b,
            logs,
            c_m,
            known: Vec::new(),
            powers,
        }
    }

    /// Adds every Xₙ ≥ 2 with n ≤ `last` to the solution, with what was found for it.
    pub fn examine_up_to(&mut self, last: u32, solution: &mut Solution) {
        for n in 1..=last {
            let (z, x) = self.up_to(n)[n as usize - 1].clone();
            if x >= 2 {
                let outcome = self.examine(n, &x, solution);
                solution.candidates.push(Candidate { n, x, z, outcome });
            }
        }
    }

    fn up_to(&mut self, n: u32) -> &[(Integer, Integer)] {
        let missing = (n as usize).saturating_sub(self.known.len());
        self.known.extend(self.powers.by_ref().take(missing));
        &self.known[..n as usize]
    }

    fn examine(&mut self, n: u32, x: &Integer, solution: &mut Solution) -> Outcome {
        let b = self.b.into();
        if in_one_field(b, x) {
            return Outcome::OneField;
        }
        let (t, l) = chebyshev_root(x);
        let attempt = with_enough_bits("the reduction", |bits| {
            if bits <= self.logs.epsilon.bits() {
                reduce(self.form(self.logs, x, &t)?)
            } else {
                reduce(self.form(&LogsOfB::of(self.b, bits)?, x, &t)?)
            }
        });
        match attempt {
            Ok(Reduced { q, bound }) => {
                let larger = self.up_to(bound).iter().skip(n as usize).map(|(_, x)| x);
                let found = partners(x, larger).map(|x2| Exception {
                    b,
                    x1: x.clone(),
                    x2: x2.clone(),
                });
                solution.exceptions.extend(found);
                Outcome::Reduced { t, l, q, bound }
            }
            Err(reason) => {
                solution.undecided.push(Undecided {
                    b,
                    x: Some(x.clone()),
                    reason,
                });
                Outcome::Open
            }
        }
    }

    /// Step 4, with δ = η = γ(t).
    pub(super) fn form(&self, logs: &LogsOfB, x: &Integer, t: &Integer) -> Option<Form> {
        let bits = logs.epsilon.bits();
        let log_eta =
            (Interval::of(bits, &*radicand(t)).sqrt() + &Interval::of(bits, t)).quick_ln();
        let (rough_eta, rough_epsilon) = (log_eta.rough(), logs.epsilon.rough());
        let limit =
            ((Rough::near(self.c_m as f64) * rough_eta + logs.c1_sqrt_b) / rough_epsilon).upper();
        Some(Form {
            mu: logs.epsilon.clone() / &log_eta,
            tau: logs.sqrt_b.clone() / &log_eta,
            c: logs.big_c / rough_eta,
            r: rough_epsilon + rough_epsilon,
            limit: Integer::from_f64(limit)?,
            // x itself nearly solves the form, so smaller q seldom work.
            least_q: Integer::from_f64(limit.max(x.to_f64() * limit.sqrt()))?,
        })
    }
}
