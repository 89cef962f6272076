//! The reference path: one candidate, in intervals on MPFR and exact integers.

use rug::Integer;

use super::{
    near_miss_search::{self, IntervalLogs},
    theorem::{Scope, k_end},
};
use crate::{
    answer::{Exception, Outcome, Report, Undecided},
    exact::in_one_field,
    linear_form::{Reduced, bound_exponent, solutions},
    real::with_enough_bits,
};

/// Looks for every larger solution that would have the candidate (b, x, z) as the least one, and
/// for its near misses, with the same logarithms. Adds what it finds to the report.
pub(super) fn examine(b: u128, x: u64, z: u128, scope: Scope, report: &mut Report) -> Outcome {
    let t = Integer::from(x);
    if in_one_field(b, &t) {
        return Outcome::OneField;
    }
    // Each part keeps the least precision that serves it, so that q does not depend on the other.
    let (mut reduced, mut near_misses) = (None, None);
    let attempt = with_enough_bits("the reduction", |bits| {
        let logs = IntervalLogs::of(b, x, z, bits);
        near_misses = near_misses
            .take()
            .or_else(|| near_miss_search::misses(&logs, scope));
        reduced = (reduced.take())
            .or_else(|| bound_exponent(logs.log_gamma, &logs.log_e, logs.log_b, k_end(b).into()));
        near_misses.as_ref().and_then(|_| reduced.take())
    });
    match attempt {
        Ok(Reduced { q, bound }) => {
            // Lemma 3 rules out k ≤ 2x², but testing the few k up to the bound costs next to nothing.
            let larger = solutions(b, &t, bound).filter(|(other, _)| *other > x);
            report.exceptions.extend(larger.map(|(x2, _)| Exception {
                b,
                x1: t.clone(),
                x2,
            }));
            (report.near_misses.get_or_insert_default()).extend(near_misses.into_iter().flatten());
            Outcome::Reduced { t, l: 1, q, bound }
        }
        Err(reason) => {
            report.undecided.push(Undecided {
                b,
                x: Some(t),
                reason,
            });
            Outcome::Open
        }
    }
}
