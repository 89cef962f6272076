//! One walk round the principal cycle of reduced forms, which is the continued fraction of √d.
//!
//! It gives the unit. And a form takes the value 1 just when its reduced form lies on this cycle, so
//! the same walk serves every lattice.

use super::{
    lattice::{Basis, Form, Lattice, turn_basis},
    orbits::Unit,
};
use crate::{
    whole::Whole,
    work::{CLASS_BITS, Stop, UNIT_BITS, Work, product},
};

pub const TOO_MANY_CLASSES: &str = "its classes are too many and too large";

pub struct Walk<Z> {
    /// The least solution of t² − d·w² = 1 with w > 0.
    pub unit: Unit<Z>,
    /// A vector (X, Y) of value 1 from each lattice that has one.
    pub vectors: Vec<[Z; 2]>,
}

/// (s + root·t)² − d·t².
#[inline]
fn principal<Z: Whole>(d: &Z, root: &Z) -> Form<Z> {
    Form {
        a: Z::of(1),
        b: root.clone(),
        c: root.squared().minus(d),
    }
}

/// The first unit on the cycle, if its t has at most so many bits. With `halves`, which needs an odd d,
/// that may be (t + w·√d)/2.
#[inline]
pub fn short_unit<Z: Whole>(d: &Z, most_bits: u32, halves: bool) -> Option<Unit<Z>> {
    let root = d.root();
    let mut form = principal(d, &root);
    let mut basis = [[Z::of(1), Z::of(0)], [root.clone(), Z::of(1)]];
    while basis[1][0].bits() <= most_bits {
        let delta = form.turn(&root);
        turn_basis(&mut basis, &delta);
        let is_halved = halves && form.a.is(4);
        if is_halved || form.a.is(1) {
            let (t, w) = (basis[0][0].size(), basis[0][1].size());
            return Some(Unit {
                parts: [t, w],
                is_halved,
            });
        }
    }
    None
}

/// d must be positive and no square.
pub fn walk<Z: Whole>(d: &Z, mut lattices: Vec<Lattice<Z>>, work: &Work) -> Result<Walk<Z>, Stop> {
    let root = d.root();
    for lattice in &mut lattices {
        reduce(lattice, &root, work)?;
    }
    let mut waiting = Vec::from_iter(&lattices);
    waiting.sort_unstable_by_key(|lattice| &lattice.form);

    let mut form = principal(d, &root);
    let (mut deltas, mut met, mut bits) = (Vec::new(), Vec::new(), 0);
    while deltas.is_empty() || !form.a.is(1) {
        let later = &waiting[waiting.partition_point(|lattice| lattice.form < form)..];
        let count = later
            .iter()
            .take_while(|lattice| lattice.form == form)
            .count();
        if count > 0 {
            met.push((deltas.len(), &later[..count]));
        }
        let delta = form.turn(&root);
        bits += u64::from(delta.bits());
        work.allow(bits, UNIT_BITS, "its unit is too large")?;
        work.spend(2 * form.cost_of_turn(&delta), "its unit is too large")?;
        deltas.push(delta);
    }
    let count: usize = met.iter().map(|(_, lattices)| lattices.len()).sum();
    work.allow(bits * count as u64, CLASS_BITS, TOO_MANY_CLASSES)?;
    let length = bits / 64 + 1;
    let cost = 500 * deltas.len() as u64 + 10 * product(length, length);
    work.spend(cost, "its unit is too large")?;

    let (mut place, mut reached, mut vectors) = (after(&[]), 0, Vec::new());
    for (index, lattices) in met {
        let [early, late] = [reached, index - reached].map(|turns| turns as u64 / 37 + 1);
        work.spend(8 * product(early, late), TOO_MANY_CLASSES)?;
        place = compose(&place, &after(&deltas[reached..index]));
        reached = index;
        // The first vector of the walk, where the value is 1, in the basis of this place.
        let start: [Z; 2] = [Z::clone(&place[1][1]), place[0][1].negated()];
        vectors.extend(
            lattices
                .iter()
                .map(|lattice| combine(&lattice.basis, &start)),
        );
    }
    let [s, t] = combine(&place, &after(&deltas[reached..])[0]);
    let parts = [s.plus(&root.times(&t)).size(), t.size()];
    Ok(Walk {
        unit: Unit {
            parts,
            is_halved: false,
        },
        vectors,
    })
}

/// Turns until |√d − |a|| < b < √d.
fn reduce<Z: Whole>(lattice: &mut Lattice<Z>, root: &Z, work: &Work) -> Result<(), Stop> {
    let twice_root = root.shifted(1);
    loop {
        let Form { a, b, c } = &lattice.form;
        if c.size() > twice_root {
            lattice.turn_to_centre(work)?;
        } else if b <= root && a.size().minus(b) <= *root && a.size().plus(b) > *root {
            return Ok(());
        } else {
            lattice.turn(root, work)?;
        }
    }
}

/// The basis after these turns. Halving keeps the products balanced, so a long period is cheap.
fn after<Z: Whole>(deltas: &[Z]) -> Basis<Z> {
    if deltas.len() > 16 {
        let (early, late) = deltas.split_at(deltas.len() / 2);
        return compose(&after(early), &after(late));
    }
    let mut basis = [[1, 0], [0, 1]].map(|vector| vector.map(Z::of));
    deltas
        .iter()
        .for_each(|delta| turn_basis(&mut basis, delta));
    basis
}

fn compose<Z: Whole>(early: &Basis<Z>, late: &Basis<Z>) -> Basis<Z> {
    late.each_ref().map(|vector| combine(early, vector))
}

fn combine<Z: Whole>([first, second]: &Basis<Z>, [s, t]: &[Z; 2]) -> [Z; 2] {
    [0, 1].map(|i| s.times(&first[i]).plus(&t.times(&second[i])))
}
