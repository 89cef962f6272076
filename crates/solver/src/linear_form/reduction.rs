//! The Baker–Davenport reduction (section 1 of `docs/mathematics.md`).
//!
//! Let |n·μ ± τ − m| < c·e^(−r·n) with integers m and 0 ≤ n ≤ N. For any integer q ≥ 1 with
//! e₀ = ‖qτ‖ − N·‖qμ‖ > 0, n < log(q·c/e₀)/r.

use rug::{Assign, Integer, ops::NegAssign};

use crate::real::{Convergents, Interval, Reused, Rough, Scaled};

/// The inequality to reduce. μ and τ have one precision.
pub struct Form {
    pub mu: Interval,
    /// Its sign does not matter.
    pub tau: Interval,
    pub c: Rough,
    pub r: Rough,
    /// N.
    pub limit: Integer,
    /// The least q that is worth trying. No proof rests on it.
    pub least_q: Integer,
}

/// Every solution has n ≤ `bound`, and `q` proves it.
pub struct Reduced {
    pub q: Integer,
    pub bound: u32,
}

/// Tries the convergent denominators of μ in turn. `None` if the precision runs out first.
pub fn reduce(form: Form) -> Option<Reduced> {
    let bits = form.mu.bits();
    let (mu, tau) = (form.mu.scaled()?, form.tau.scaled()?);
    let mut convergents = Convergents::of(&mu, bits)?;
    let (mut e0, mut drift) = (Reused::<Integer>::stale(), Reused::stale());
    convergents.advance_to(&form.least_q)?;
    loop {
        let q = convergents.denominator();
        lower_margin(&mut e0, &mut drift, q, &form.limit, [&mu, &tau], bits);
        if e0.is_positive() {
            let log_e0 = Rough::ln_of(&e0) + Rough::ln_2_times(-i64::from(bits));
            let bound = ((Rough::ln_of(q) + form.c.ln() - log_e0) / form.r).floor_above()?;
            return Some(Reduced {
                q: q.clone(),
                bound,
            });
        }
        convergents.advance()?;
    }
}

/// Sets `e0` to a lower bound on 2^bits·(‖qτ‖ − N·‖qμ‖). `drift` is scratch space.
fn lower_margin(
    e0: &mut Integer,
    drift: &mut Integer,
    q: &Integer,
    limit: &Integer,
    [mu, tau]: [&Scaled; 2],
    bits: u32,
) {
    // ‖·‖ moves by no more than its argument does.
    let distance = |out: &mut Integer, number: &Scaled| {
        out.assign(q * &number.lo);
        out.keep_signed_bits_mut(bits);
        if out.is_negative() {
            out.neg_assign();
        }
    };
    distance(drift, mu);
    *drift += q * &mu.width;
    distance(e0, tau);
    *e0 -= q * &tau.width;
    *e0 -= limit * &*drift;
}

#[cfg(test)]
mod tests {
    use rug::Float;

    use super::*;
    use crate::{real::with_enough_bits, testing};

    /// τ is chosen so that n solves the inequality, by a margin from a hair to a wide one.
    #[test]
    fn the_bound_is_never_below_a_planted_solution() {
        let mut rng = fastrand::Rng::with_seed(6);
        let mut least_slack = u32::MAX;
        for round in 0..600 {
            let n = rng.u32(1..60);
            let limit = if round % 3 == 0 {
                n.into()
            } else {
                testing::integer(&mut rng, 1..70) + n
            };
            let (c, r) = (
                Float::with_val(900, rng.u32(1..999)) / 100u32,
                Float::with_val(900, rng.u32(50..500)) / 100u32,
            );
            let mu = Float::with_val(900, rng.u64(2..)).ln() / 7u32;
            let share = [0.999_999, -0.999_999, 0.3, -1e-9][round % 4];
            let miss = (-r.clone() * n).exp() * &c * share;
            let tau: Float = miss - mu.clone() * n + rng.i32(-9..999);
            let reduced = with_enough_bits("the reduction", |bits| {
                let [mu, tau, c, r] = [&mu, &tau, &c, &r].map(|value| Interval::of(bits, value));
                reduce(Form {
                    mu,
                    tau,
                    c: c.rough(),
                    r: r.rough(),
                    limit: limit.clone(),
                    least_q: limit.clone(),
                })
            });
            let bound = reduced.unwrap().bound;
            assert!(bound >= n, "round {round}: {bound} < {n}");
            least_slack = least_slack.min(bound - n);
        }
        assert_eq!(
            least_slack, 0,
            "the test must include cases where the bound is sharp"
        );
    }

    #[test]
    fn an_exact_solution_is_never_reduced_away() {
        for n in [0u128, 1, 777, 1 << 40] {
            let mu = Interval::of(192, 2).sqrt();
            let one = Rough::near(1.0);
            let form = Form {
                tau: mu.clone() * n,
                mu,
                c: one,
                r: one,
                limit: (1u64 << 40).into(),
                least_q: 1.into(),
            };
            assert!(reduce(form).is_none(), "{n}");
        }
    }

    #[test]
    fn the_margin_is_a_lower_bound_for_every_enclosed_value() {
        let mut rng = fastrand::Rng::with_seed(7);
        let distance = |value: i64| value.rem_euclid(1 << 20).min((-value).rem_euclid(1 << 20));
        let (mut e0, mut drift) = (Integer::new(), Integer::new());
        for _ in 0..2000 {
            let [mu, tau] = [(); 2].map(|()| (rng.i64(-9_999_999..9_999_999), rng.i64(0..3)));
            let (q, limit) = (rng.i64(1..999), rng.i64(1..99));
            let scaled = [mu, tau].map(|(lo, width)| Scaled {
                lo: lo.into(),
                width: width.into(),
            });
            lower_margin(
                &mut e0,
                &mut drift,
                &q.into(),
                &limit.into(),
                scaled.each_ref(),
                20,
            );
            let least = (0..=tau.1)
                .map(|i| distance(q * (tau.0 + i)))
                .min()
                .unwrap();
            let most = (0..=mu.1).map(|i| distance(q * (mu.0 + i))).max().unwrap();
            assert!(e0 <= least - limit * most);
            assert!(e0 >= least - limit * most - 2 * q * (tau.1 + limit * mu.1));
        }
    }
}
