//! Matveev's bound, inequality (2) in `docs/mathematics.md`:
//!
//! m < 64·c_Mat·log ε·log b·log(w·(m + log b)) + 0.195.

use std::sync::LazyLock;

use crate::real::{FIRST_BITS, Interval};

struct Constants {
    /// 64·c_Mat, with c_Mat = 45·4⁹·e⁴·(26.25 + log(16·log 4e)).
    factor: Interval,
    /// 6e·log 6e.
    w: Interval,
    /// 0.195.
    offset: Interval,
}

static CONSTANTS: LazyLock<Constants> = LazyLock::new(|| {
    let e = Interval::new(FIRST_BITS, 1).exp();
    let bracket = ((e.clone() * 4).ln() * 16).ln() + &Interval::thousandths(FIRST_BITS, 26_250);
    Constants {
        factor: Interval::new(FIRST_BITS, 4).exp() * &bracket * (64 * 45 * 4u128.pow(9)),
        w: (e.clone() * 6).ln() * &e * 6,
        offset: Interval::thousandths(FIRST_BITS, 195),
    }
});

/// c_m: the least integer from which on (2) fails. Any power of ε may stand for ε.
pub(crate) fn c_m(log_epsilon: &Interval, log_b: &Interval) -> Option<u128> {
    let Constants { factor, w, offset } = &*CONSTANTS;
    let slope = factor.clone() * log_epsilon * log_b;
    let estimate =
        |m: f64| slope.lower().to_f64() * (w.lower().to_f64() * (m + log_b.lower().to_f64())).ln();
    let guess = (0..12).fold(1e15, |m, _| estimate(m));
    least_failure((guess * (1.0 - 4e-15)) as u128, |m| {
        ((Interval::new(FIRST_BITS, m) + log_b) * w).quick_ln() * &slope + offset
    })
}

/// The first n ≥ `start` that fails n < `right_side`(n), for a right side that rises.
/// If that is also concave and positive, every larger n fails too.
pub(crate) fn least_failure(start: u128, right_side: impl Fn(u128) -> Interval) -> Option<u128> {
    let mut n = start.max(1);
    loop {
        let next = right_side(n).ceil_above()?.to_u128()?;
        if next <= n {
            return Some(n);
        }
        n = next;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_constant_is_the_papers() {
        let c_mat = CONSTANTS.factor.f64_above() / 64.0;
        assert!((c_mat / 1.9253e10 - 1.0).abs() < 1e-4, "{c_mat}");
    }

    #[test]
    fn the_least_failure_is_found_from_any_lower_start() {
        // n < 10·√n + 1/2 holds up to 100.
        let right_side = |n| Interval::new(64, n).sqrt() * 10 + &Interval::thousandths(64, 500);
        for start in [0, 1, 50, 100, 101] {
            assert_eq!(least_failure(start, right_side), Some(101));
        }
        assert_eq!(least_failure(1, |n| Interval::new(64, n) * 1024), None);
    }
}
