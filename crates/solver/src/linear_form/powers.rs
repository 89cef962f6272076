//! Which powers of one δ solve the second equation. `pair` and the gap method's reference path
//! both come down to this question.

use rug::Integer;

use super::reduction::{Form, Reduced, reduce};
use crate::{
    exact::{chebyshev, radicand, z_of},
    real::{Interval, Rough},
};

/// Bounds m ≤ `limit` in 0 < n·log ε − m·log δ − log √b < 1.5·δ^(−2m), which is inequality (1).
pub(crate) fn bound_exponent(
    log_delta: Interval,
    log_epsilon: &Interval,
    log_b: Interval,
    limit: u128,
) -> Option<Reduced> {
    reduce(Form {
        r: log_delta.rough() * Rough::near(2.0),
        mu: log_delta / log_epsilon,
        tau: log_b / 2 / log_epsilon,
        c: Rough::near(1.5) / log_epsilon.rough(),
        limit: limit.into(),
        least_q: limit.into(),
    })
}

/// Each (x, z) with x = T_m(t), 1 ≤ m ≤ `bound` and z² − b·x² = 1.
pub(crate) fn solutions(
    b: u128,
    t: &Integer,
    bound: u32,
) -> impl Iterator<Item = (Integer, Integer)> + use<> {
    chebyshev(t)
        .take(bound as usize)
        .filter_map(move |x| z_of(b, &x).map(|z| (x, z)))
}

/// log(t + √(t² − 1)), by MPFR.
pub(crate) fn acosh(bits: u32, t: u128) -> Interval {
    (Interval::of(bits, &*radicand(&t.into())).sqrt() + t).ln()
}

#[cfg(test)]
mod tests {
    use rug::Float;

    use super::*;

    #[test]
    fn the_bound_is_the_formulas_for_its_q() {
        for (a, b) in (2..12).flat_map(|t| (1000..1027).map(move |z| (t, z))) {
            let (log_delta, log_epsilon, log_b) =
                (acosh(192, a), acosh(192, b), Interval::of(192, 7).ln());
            let Reduced { q, bound } =
                bound_exponent(log_delta, &log_epsilon, log_b, 1 << 40).unwrap();
            let [delta, epsilon] = [a, b].map(|t: u128| Float::with_val(300, t).acosh());
            let distance = |value: Float| (value.clone() - value.round()).abs();
            let tau = Float::with_val(300, 7).sqrt().ln() / &epsilon;
            let e0 = distance(tau * &q) - distance(delta.clone() / &epsilon * &q) * (1u64 << 40);
            let formula = (1.5f64 / epsilon * &q / e0).ln() / delta / 2u32;
            assert_eq!(formula.floor(), bound, "{a}, {b}");
        }
    }
}
