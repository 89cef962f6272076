//! Families in which every letter is a polynomial in one parameter. They are whole on arithmetic
//! progressions, and each constraint keeps its sign between its roots.

use rug::{Complete, Integer, ops::RemRounding};

use super::{
    curve::{Curve, residues},
    listing::Listing,
    members::Source,
};
use crate::{
    polynomial::Polynomial,
    real_roots::brackets,
    work::{FAMILIES, Stop, TESTS, Work, words},
};

/// Lists all solutions on these curves.
pub fn along_progressions(
    listing: &mut Listing,
    curves: &[Curve],
    work: &Work,
) -> Result<(), Stop> {
    let mut tests = 0;
    for curve in curves {
        let mut progressions = vec![Polynomial::line(0, 1)];
        for letter in curve
            .values
            .iter()
            .flatten()
            .filter(|p| *p.denominator() != 1)
        {
            let mut narrower = Vec::new();
            for progression in &progressions {
                work.spend(letter.cost_of(progression), "there are too many families")?;
                let within = where_whole(&letter.of(progression), &mut tests, work)?;
                let count = (narrower.len() + within.len()) as u64;
                work.allow(count, FAMILIES, "there are too many families")?;
                narrower.extend(within.iter().map(|inner| progression.of(inner)));
            }
            progressions = narrower;
        }
        for progression in progressions {
            // Where the sign is immaterial, −start gives the same family.
            let [start, step] = [0, 1].map(|i| progression.coefficient([i, 0]));
            if !curve.is_even || start * 2u32 <= step {
                let costs = curve
                    .values
                    .iter()
                    .flatten()
                    .map(|p| p.cost_of(&progression));
                work.spend(costs.sum(), "there are too many families")?;
                where_constraints_hold(listing, curve.of(&progression), work)?;
            }
        }
    }
    Ok(())
}

/// Progressions start + step·k with 0 ≤ start < step.
fn where_whole(
    polynomial: &Polynomial,
    tests: &mut u64,
    work: &Work,
) -> Result<Vec<Polynomial>, Stop> {
    const EXCESS: &str = "the period of a congruence is too long";
    let modulus = polynomial.denominator();
    if polynomial.degree() == 1 {
        let [constant, slope] = [0, 1].map(|i| polynomial.coefficient([i, 0]));
        // In lowest terms, a prime of the slope and the modulus cannot divide the constant.
        let inverse = slope.invert(modulus).ok();
        let start = inverse.map(|inverse| (-inverse * constant).rem_euc(modulus));
        return Ok(Vec::from_iter(
            start.map(|start| Polynomial::line(start, modulus)),
        ));
    }
    let period = modulus.to_u64().unwrap_or(u64::MAX);
    *tests = tests.saturating_add(period);
    work.allow(*tests, TESTS, EXCESS)?;
    work.spend(period * polynomial.cost_at(1), EXCESS)?;
    let whole = (0..period).map(|k| polynomial.is_whole_at([&Integer::from(k); 2]));
    let (step, starts) = residues(&Vec::from_iter(whole));
    Ok(starts
        .into_iter()
        .map(|start| Polynomial::line(start, step))
        .collect())
}

/// Lists a curve that is whole at every integer (Lemma J).
fn where_constraints_hold(listing: &mut Listing, curve: Curve, work: &Work) -> Result<(), Stop> {
    const EXCESS: &str = "a side condition takes too long to settle";
    let mut marks = Vec::new();
    for constraint in &curve.constraints {
        marks.extend(brackets(&constraint.polynomial, work)?);
    }
    // From each start to the next, and beyond the ends, the constraints hold always or never.
    let mut starts = Vec::from_iter(marks.into_iter().flat_map(|k| [k.clone() + 1u32, k]));
    starts.sort();
    starts.dedup();
    let below = starts.first().map_or(0.into(), |k| k.clone() - 1u32);
    let mut runs = Vec::new();
    for start in [below].into_iter().chain(starts) {
        work.spend(curve.cost_at(words(&start)), EXCESS)?;
        runs.push((curve.holds_at([&start; 2]), start));
    }
    runs.dedup_by_key(|(holds, _)| *holds);

    for (index, (_, start)) in runs.iter().enumerate().filter(|(_, run)| run.0) {
        let ray = match (index, runs.get(index + 1)) {
            (0, None) => return listing.add_family(Source::Integers, curve.values, [""; 2], work),
            (0, Some((_, end))) => Polynomial::line((end - 1u32).complete(), -1),
            (_, None) => Polynomial::line(start, 1),
            (_, Some((_, end))) => {
                let mut k = start.clone();
                while k < *end {
                    work.spend(curve.cost_at(words(&k)), EXCESS)?;
                    listing.add_point(curve.at([&k; 2]), work)?;
                    k += 1;
                }
                continue;
            }
        };
        let values = curve.of(&ray).with_plus(listing.only_squared()).values;
        listing.add_family(Source::Naturals, values, [""; 2], work)?;
    }
    Ok(())
}
