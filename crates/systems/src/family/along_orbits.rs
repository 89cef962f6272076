//! Families within the classes of a Pell equation. The exponents that make all letters whole repeat
//! with the period of ε modulo the denominators, and each constraint ends with a fixed sign.

use std::{
    collections::{BTreeMap, VecDeque},
    sync::Arc,
};

use rug::{Integer, ops::RemRounding};

use super::{
    curve::{Constraint, Curve, residues},
    listing::Listing,
    members::Source,
};
use crate::{
    conic::{Conic, Orbits, Point},
    polynomial::Polynomial,
    work::{Stop, TESTS, Work, words},
};

/// Lists all solutions on these curves, which give the letters in terms of X and Y ≥ 0. `names` are
/// those of X and Y.
pub fn along_orbits(
    listing: &mut Listing,
    orbits: &Arc<Orbits>,
    curves: &[Curve],
    names: [&str; 2],
    work: &Work,
) -> Result<(), Stop> {
    let tails = Vec::from_iter(curves.iter().map(|curve| Tail::of(curve, &orbits.conic)));
    let endless = curves.iter().zip(&tails).filter(|(_, tail)| tail.holds);
    let endless = Vec::from_iter(endless.map(|(curve, _)| curve));
    let mut tests = 0;
    for (class, first) in orbits.classes.iter().enumerate() {
        let mut periods = where_whole(orbits, first, &endless, &mut tests, work)?.into_iter();
        for (curve, tail) in curves.iter().zip(&tails) {
            let period = tail.holds.then(|| periods.next()).flatten();
            let (step, residues) = period.unwrap_or((1, Vec::new()));
            // A family starts after its last member that fails.
            let mut starts = BTreeMap::from_iter(residues.into_iter().map(|r| (r, r)));
            tail.before(orbits, first, curve, work, |exponent, point| {
                if !curve.holds_at(point) {
                    let start = starts.entry(exponent % step);
                    start.and_modify(|start| *start = exponent + step);
                }
                Ok(())
            })?;
            tail.before(orbits, first, curve, work, |exponent, point| {
                let start = starts.get(&(exponent % step));
                if start.is_none_or(|start| exponent < *start) && curve.holds_at(point) {
                    listing.add_point(curve.at(point), work)?;
                }
                Ok(())
            })?;
            for start in starts.into_values() {
                let source = Source::Orbit {
                    orbits: Arc::clone(orbits),
                    class,
                    start,
                    step,
                };
                listing.add_family(source, curve.values.clone(), names, work)?;
            }
        }
    }
    Ok(())
}

/// For each curve, the exponents of a class at which it is whole: a step, and the residues modulo it.
fn where_whole(
    orbits: &Orbits,
    first: &Point,
    curves: &[&Curve],
    tests: &mut u64,
    work: &Work,
) -> Result<Vec<(u64, Vec<u64>)>, Stop> {
    const EXCESS: &str = "the period of a congruence is too long";
    let polynomials = curves.iter().flat_map(|curve| &curve.values).flatten();
    let modulus = polynomials
        .clone()
        .fold(Integer::from(1), |lcm, p| lcm.lcm(p.denominator()));
    let reduced = |point: Point| point.map(|n| n.rem_euc(&modulus));
    let (unit, first) = (reduced(orbits.unit.parts.clone()), reduced(first.clone()));
    let costs = curves.iter().map(|curve| curve.cost_at(words(&modulus)));
    let cost = costs.sum::<u64>() + 2 * orbits.cost_of_product(&[modulus.clone(), 0.into()], &unit);

    // The numerators obey a recurrence of this order, so they repeat once so many in a row do.
    let order = 2 * polynomials.map(Polynomial::degree).fold(0, u32::max) as usize + 1;

    let (mut point, mut whole) = (first.clone(), vec![Vec::new(); curves.len()]);
    let (mut earliest, mut latest, mut steps) = (VecDeque::new(), VecDeque::new(), 0);
    let period = loop {
        *tests += words(&modulus) * curves.len() as u64;
        work.allow(*tests, TESTS, EXCESS)?;
        work.spend(cost, EXCESS)?;
        let mut remainders = Vec::new();
        for (curve, whole) in curves.iter().zip(&mut whole) {
            let before = remainders.len();
            let fractions = curve
                .values
                .iter()
                .flatten()
                .filter(|p| *p.denominator() != 1);
            remainders.extend(
                fractions.map(|p| p.numerator_at(point.each_ref()).rem_euc(p.denominator())),
            );
            whole.push(remainders[before..].iter().all(Integer::is_zero));
        }
        latest.push_back(remainders);
        (point, steps) = (reduced(orbits.times(&point, &unit)), steps + 1);
        if point == first {
            break steps;
        } else if steps == order {
            earliest.clone_from(&latest);
        } else if steps > order {
            latest.pop_front();
            if latest == earliest {
                break steps - order;
            }
        }
    };
    Ok(whole
        .iter()
        .map(|whole| residues(&whole[..period]))
        .collect())
}

/// From some X on, the constraints of a curve hold always or never (Lemma K).
struct Tail {
    from: Integer,
    holds: bool,
}

impl Tail {
    fn of(curve: &Curve, conic: &Conic) -> Self {
        let (mut from, mut holds) = (Integer::new(), true);
        for Constraint { polynomial, signs } in &curve.constraints {
            let [p, q] = conic.reduced(polynomial);
            let norm = &(&p * &p) - &(&conic.y_squared() * &(&q * &q));
            let larger = if norm.sign_at_infinity().is_gt() {
                p
            } else {
                q
            };
            holds &= signs.contains(&larger.sign_at_infinity());
            from = from.max(norm.root_bound());
        }
        Self { from, holds }
    }

    /// Visits the members of a class before the tail at which the curve is whole, with their exponents.
    fn before(
        &self,
        orbits: &Orbits,
        first: &Point,
        curve: &Curve,
        work: &Work,
        mut visit: impl FnMut(u64, [&Integer; 2]) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let (mut point, mut exponent) = (first.clone(), 0);
        while point[0] < self.from {
            let cost = orbits.cost_of_product(&point, &orbits.unit.parts)
                + curve.cost_at(words(&point[0]));
            work.spend(cost, "a side condition takes too long to settle")?;
            if curve.is_whole_at(point.each_ref()) {
                visit(exponent, point.each_ref())?;
            }
            (point, exponent) = (orbits.next(&point), exponent + 1);
        }
        Ok(())
    }
}
