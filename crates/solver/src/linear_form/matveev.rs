//! Matveev's bound, inequality (2) in `docs/mathematics.md`:
//!
//! m < 64·c_Mat·log ε·log b·log(w·(m + log b)) + 0.195.

use std::sync::LazyLock;

use crate::real::{FIRST_BITS, Interval, Rough};

struct Constants {
    /// 64·c_Mat, with c_Mat = 45·4⁹·e⁴·(26.25 + log(16·log 4e)).
    factor: Interval,
    /// 6e·log 6e.
    w: Interval,
    /// 0.195.
    offset: Interval,
}

static CONSTANTS: LazyLock<Constants> = LazyLock::new(|| {
    let e = Interval::of(FIRST_BITS, 1).exp();
    let bracket = ((e.clone() * 4).ln() * 16).ln() + &Interval::thousandths(FIRST_BITS, 26_250);
    Constants {
        factor: Interval::of(FIRST_BITS, 4).exp() * &bracket * (64 * 45 * 4u128.pow(9)),
        w: (e.clone() * 6).ln() * &e * 6,
        offset: Interval::thousandths(FIRST_BITS, 195),
    }
});

/// c_m: the least integer from which on (2) fails. Any power of ε may stand for ε.
///
/// The right side is concave, so it lies below its tangent at a guess. From where m overtakes that
/// tangent, (2) fails. A guess with 14 digits leaves the two a relative 10⁻²⁸ apart.
pub(crate) fn c_m(log_epsilon: &Interval, log_b: &Interval) -> Option<u128> {
    let Constants { factor, w, offset } = &*CONSTANTS;
    let slope = factor.clone() * log_epsilon * log_b;
    let (rough_slope, rough_log_b, rough_w) = (slope.rough(), log_b.rough(), w.rough());
    let guess = (0..3).fold(43.0 * rough_slope.upper(), |m, _| {
        let shifted = Rough::near(m) + rough_log_b;
        let right_side = (rough_slope * (rough_w * shifted).ln()).upper();
        m + (right_side - m) / (1.0 - rough_slope.upper() / m)
    }) as u128;

    let exact_guess = Interval::of(FIRST_BITS, guess);
    let excess = ((exact_guess.clone() + log_b) * w).quick_ln() * &slope + offset - &exact_guess;
    let gain = Rough::near(1.0) - rough_slope / (Rough::near(guess as f64) + rough_log_b);
    let step = (excess.rough() / gain).upper().ceil();
    guess
        .checked_add_signed(step as i128)
        .filter(|_| step.abs() < 1e30)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{MAX_B, testing::spread};

    #[test]
    fn the_constant_is_the_papers() {
        let c_mat = CONSTANTS.factor.rough().upper() / 64.0;
        assert!((c_mat / 1.9253e10 - 1.0).abs() < 1e-4, "{c_mat}");
    }

    #[test]
    fn the_inequality_holds_just_below_c_m_and_fails_there() {
        let mut rng = fastrand::Rng::with_seed(23);
        for _ in 0..1000 {
            let log_epsilon = Interval::of(192, spread(&mut rng, 4, 1 << 30)) / 3;
            let log_b = Interval::of(192, spread(&mut rng, 2, MAX_B)).ln();
            let holds = |m: u128| {
                let log = ((Interval::of(192, m) + &log_b) * &CONSTANTS.w).ln();
                let right_side =
                    log * &CONSTANTS.factor * &log_epsilon * &log_b + &CONSTANTS.offset;
                *right_side.lower() > m
            };
            let c_m = c_m(&log_epsilon, &log_b).unwrap();
            assert!(holds(c_m - 1) && !holds(c_m), "{c_m}");
        }
        assert_eq!(c_m(&Interval::of(192, 0).ln(), &Interval::of(192, 1)), None);
    }
}
