//! Lemmas E and F in MPFR's intervals, at doubling precisions.

use pellsweep_solver::{
    certified::{self, Convergents, Form, Interval, Rough, with_enough_bits},
    with_default_rounding,
};
use rug::Integer;

use super::reduction::{EXCESS, Pair, Reduction, Reductions};
use crate::{
    conic::Orbits,
    whole::Whole,
    work::{Stop, Work, product},
};

/// Reduces every pair that is open.
#[inline(never)]
pub fn reduce<Z: Whole>(
    orbits: [&Orbits<Z>; 2],
    reductions: &mut Reductions<Z>,
    is_dependent: impl Fn(Pair) -> bool,
    work: &Work,
) -> Result<(), Stop> {
    let limit = reductions.exponent_limit.to_integer();
    let mut attempt = |bits: u32| {
        let length = u64::from(bits / 64);
        let [mut first, mut second] = orbits.map(|orbits| Logarithms::new(orbits, bits));
        let mu = first.unit.clone() / &second.unit;
        for [i, j] in Vec::from_iter(reductions.open()) {
            let reduction = if is_dependent([i, j]) {
                two_terms(&mu, &limit)
            } else {
                let tau = (first.class(i, work)? - &second.class(j, work)?) / &second.unit;
                three_terms(&mu, tau, &limit)
            };
            // A convergent gains about 1.7 bits, and each from the least q up is tried.
            let reached = reduction
                .as_ref()
                .map_or(bits / 2, |r| r.q.significant_bits());
            let tried = u64::from(reached.saturating_sub(limit.significant_bits())) * 3 / 5;
            let each = 3 * product(length, u64::from(reached / 128 + 1));
            work.spend(2000 + 10 * product(length, length) + tried * each, EXCESS)?;
            if let Some(Reduction { two_terms, q, bits }) = reduction {
                let q = q.into();
                reductions.insert([i, j], Reduction { two_terms, q, bits });
            }
        }
        Ok(reductions.is_whole().then_some(()))
    };
    with_default_rounding(|| with_enough_bits("the reduction", |bits| attempt(bits).transpose()))
        .map_err(Stop::Undecided)?
}

fn three_terms(mu: &Interval, tau: Interval, limit: &Integer) -> Option<Reduction> {
    // With these c and r, the solver's bound is at least the floor of log₂(q/e₀).
    let reduced = certified::reduce(Form {
        mu: mu.clone(),
        tau,
        c: Rough::near(1.0),
        r: Rough::ln_2_times(1),
        limit: limit.clone(),
        least_q: limit.clone() * 4u32,
    })?;
    Some(Reduction {
        two_terms: false,
        q: reduced.q,
        bits: reduced.bound + 1,
    })
}

fn two_terms(mu: &Interval, limit: &Integer) -> Option<Reduction> {
    let mut convergents = Convergents::of(&*mu.scaled()?, mu.bits())?;
    convergents.advance_to(&(limit.clone() * 12u32))?;
    let q = convergents.denominator().clone();
    Some(Reduction {
        two_terms: true,
        bits: (q.clone() * 12u32).significant_bits(),
        q,
    })
}

/// One equation's logarithms at one precision.
struct Logarithms<'a, Z> {
    orbits: &'a Orbits<Z>,
    /// log ε.
    unit: Interval,
    /// √(−b/a).
    slope: Interval,
    classes: Vec<Option<Interval>>,
}

impl<'a, Z: Whole> Logarithms<'a, Z> {
    fn new(orbits: &'a Orbits<Z>, bits: u32) -> Self {
        let of = |n: &Z| n.with_long(|n| Interval::of(bits, n));
        let ([t, w], root) = (&orbits.unit.parts, of(&orbits.conic.d()).sqrt());
        let mut unit = of(w) * &root + &of(t);
        if orbits.unit.is_halved {
            unit = unit / &of(&Z::of(2));
        }
        Self {
            orbits,
            unit: unit.ln(),
            slope: root / &of(&orbits.conic.a),
            classes: vec![None; orbits.classes.len()],
        }
    }

    /// log 2P for the first member of a class.
    fn class(&mut self, index: usize, work: &Work) -> Result<Interval, Stop> {
        if self.classes[index].is_none() {
            let length = u64::from(self.unit.bits() / 64);
            work.spend(100 * product(length, length), EXCESS)?;
        }
        let of = |n: &Z| n.with_long(|n| Interval::of(self.unit.bits(), n));
        let ([x, y], axis) = (&self.orbits.classes[index], &self.orbits.conic.x);
        let log = || ((of(y) * &self.slope + &of(x)) * &of(&axis.k) / &of(&axis.u)).ln();
        Ok(self.classes[index].get_or_insert_with(log).clone())
    }
}
