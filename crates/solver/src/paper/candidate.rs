//! Steps 3 to 5 of the paper's method: list the candidates, bound the larger solution, search.

use rug::Integer;

use super::bounds::Logs;
use crate::{
    Candidate, Exception, Outcome, Solution, Undecided,
    real::{Interval, with_enough_bits},
    reduction::{Form, Reduced, reduce},
    search::{chebyshev_root, in_one_field, partners},
};

pub(super) struct Examiner<'a, Powers> {
    b: u64,
    logs: &'a Logs,
    c_m: u128,
    /// log(c₁·√b).
    log_c1_sqrt_b: Interval,
    /// (z, x) of εⁿ for n = 1, 2, …, as far as they were needed.
    known: Vec<(Integer, Integer)>,
    powers: Powers,
}

impl<'a, Powers: Iterator<Item = (Integer, Integer)>> Examiner<'a, Powers> {
    pub fn new(b: u64, logs: &'a Logs, c_m: u128, powers: Powers) -> Self {
        Self {
            b,
            logs,
            c_m,
            log_c1_sqrt_b: logs.c1_sqrt_b(),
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
        let b = self.b;
        if in_one_field(b, x) {
            return Outcome::OneField;
        }
        let (t, l) = chebyshev_root(x);
        let attempt = with_enough_bits("the reduction", |bits| {
            if bits <= self.logs.epsilon.bits() {
                self.second_bound(self.logs, &t)
            } else {
                self.second_bound(&Logs::new(b, self.known.first(), bits)?, &t)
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
    fn second_bound(&self, logs: &Logs, t: &Integer) -> Option<Reduced> {
        reduce(self.form(logs, t)?)
    }

    pub(super) fn form(&self, logs: &Logs, t: &Integer) -> Option<Form> {
        let bits = logs.epsilon.bits();
        let radicand = Integer::from(t.square_ref()) - 1u32;
        let log_eta = (Interval::new(bits, radicand).sqrt() + &Interval::new(bits, t)).quick_ln();
        Some(Form {
            limit: ((log_eta.clone() * self.c_m + &self.log_c1_sqrt_b) / &logs.epsilon)
                .floor_above()?,
            mu: logs.epsilon.clone() / &log_eta,
            tau: logs.sqrt_b.clone() / &log_eta,
            c: logs.big_c.clone() / &log_eta,
            r: logs.epsilon.clone() * 2,
        })
    }
}
