//! The paper's method for one b.

use rug::Integer;

use super::{
    bounds::{FirstBound, LogsOfB, laurent},
    candidate::Examiner,
};
use crate::{
    answer::{Outcome, PaperBounds, Solution, Undecided},
    question::Method,
    real::with_enough_bits,
    unit::{least_solution, powers},
};

/// What the method found for one b that is no square.
pub(super) struct Working {
    /// Without `unit` and `paper`, which sweeps do not need.
    pub solution: Solution,
    /// `None` if the first bound stayed undecided.
    pub bounds: Option<(LogsOfB, FirstBound)>,
}

impl Working {
    pub fn of(b: u64) -> Self {
        let mut solution = Solution::empty(Method::Paper, b.into());
        let attempt = with_enough_bits("the bound c_n1", |bits| {
            let logs = LogsOfB::of(b, bits)?;
            FirstBound::of(&logs).map(|first| (logs, first))
        });
        let bounds = attempt
            .map_err(|reason| {
                solution.undecided.push(Undecided {
                    b: b.into(),
                    x: None,
                    reason,
                })
            })
            .ok();
        if let Some((logs, first)) = &bounds {
            let small = logs
                .least
                .as_ref()
                .is_some_and(|(_, x)| Integer::from(x.square_ref()) <= b + 1);
            let last = first.c_n1.max(small.into());
            if last > 0 {
                let least = logs
                    .least
                    .clone()
                    .or_else(|| least_solution(b, u32::MAX))
                    .expect("every unit can be built");
                Examiner::new(b, logs, first.c_m, powers(least)).examine_up_to(last, &mut solution);
            }
        }
        Self { solution, bounds }
    }

    pub fn c_n2(&self) -> u32 {
        let bounds = self
            .solution
            .candidates
            .iter()
            .map(|candidate| match candidate.outcome {
                Outcome::Reduced { bound, .. } => bound,
                Outcome::OneField | Outcome::Open => 0,
            });
        bounds.max().unwrap_or(0)
    }
}

/// The working for a b that is no square, without its `unit`.
pub(crate) fn solve(b: u64) -> Solution {
    let working = Working::of(b);
    let c_n2 = working.c_n2();
    let paper = working.bounds.and_then(|(logs, first)| {
        let (laurent_n1, log10_a0) = laurent(&logs, first.c_m)?;
        Some(PaperBounds {
            c_m: first.c_m,
            q_k: first.q_k,
            largest_quotient: first.largest_quotient,
            c_n1: first.c_n1,
            c_n2,
            laurent_n1,
            log10_a0,
        })
    });
    Solution {
        paper,
        ..working.solution
    }
}
