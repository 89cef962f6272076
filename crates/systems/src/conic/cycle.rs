//! One walk round the principal cycle of reduced forms, which is the continued fraction of √d.
//!
//! It gives the unit. And a form takes the value 1 just when its reduced form lies on this cycle, so
//! the same walk serves every lattice.

use std::collections::HashMap;

use rug::{Complete, Integer};

use super::lattice::{Form, Lattice};
use crate::work::{CLASS_BITS, Stop, UNIT_BITS, Work, product};

pub const TOO_MANY_CLASSES: &str = "its classes are too many and too large";

/// Two basis vectors, in the coordinates of an earlier basis.
type Basis = [[Integer; 2]; 2];

pub struct Walk {
    /// (t, w), the least solution of t² − d·w² = 1 with w > 0.
    pub unit: [Integer; 2],
    /// A vector (X, Y) of value 1 from each lattice that has one.
    pub vectors: Vec<[Integer; 2]>,
}

/// d must be positive and no square.
pub fn walk(d: &Integer, lattices: Vec<Lattice>, work: &Work) -> Result<Walk, Stop> {
    let root = d.sqrt_ref().complete();
    let mut waiting = HashMap::<Form, Vec<Basis>>::new();
    for mut lattice in lattices {
        reduce(&mut lattice, &root, work)?;
        waiting.entry(lattice.form).or_default().push(lattice.basis);
    }

    // (s + root·t)² − d·t²
    let mut form = Form {
        a: 1.into(),
        b: root.clone(),
        c: root.clone().square() - d,
    };
    let (mut deltas, mut met, mut bits) = (Vec::new(), Vec::new(), 0);
    while deltas.is_empty() || form.a != 1 {
        if let Some(bases) = waiting.remove(&form) {
            met.push((deltas.len(), bases));
        }
        let delta = form.turn(&root);
        bits += u64::from(delta.significant_bits());
        work.allow(bits, UNIT_BITS, "its unit is too large")?;
        work.spend(2 * form.cost_of_turn(&delta), "its unit is too large")?;
        deltas.push(delta);
    }
    let count: usize = met.iter().map(|(_, bases)| bases.len()).sum();
    work.allow(bits * count as u64, CLASS_BITS, TOO_MANY_CLASSES)?;
    let length = bits / 64 + 1;
    let cost = 500 * deltas.len() as u64 + 10 * product(length, length);
    work.spend(cost, "its unit is too large")?;

    let (mut place, mut reached, mut vectors) = (after(&[]), 0, Vec::new());
    for (index, bases) in met {
        let [early, late] = [reached, index - reached].map(|turns| turns as u64 / 37 + 1);
        work.spend(8 * product(early, late), TOO_MANY_CLASSES)?;
        place = compose(&place, &after(&deltas[reached..index]));
        reached = index;
        // The first vector of the walk, where the value is 1, in the basis of this place.
        let start = [place[1][1].clone(), -place[0][1].clone()];
        vectors.extend(bases.iter().map(|basis| combine(basis, &start)));
    }
    let [s, t] = combine(&place, &after(&deltas[reached..])[0]);
    Ok(Walk {
        unit: [(s + root * &t).abs(), t.abs()],
        vectors,
    })
}

/// Turns until |√d − |a|| < b < √d.
fn reduce(lattice: &mut Lattice, root: &Integer, work: &Work) -> Result<(), Stop> {
    let twice_root = root.clone() * 2u32;
    loop {
        let Form { a, b, c } = &lattice.form;
        let size = a.as_abs();
        if b <= root && (&*size - b).complete() <= *root && (&*size + b).complete() > *root {
            return Ok(());
        } else if *c.as_abs() > twice_root {
            lattice.turn_to_centre(work)?;
        } else {
            lattice.turn(root, work)?;
        }
    }
}

/// The basis after these turns. Halving keeps the products balanced, so a long period is cheap.
fn after(deltas: &[Integer]) -> Basis {
    match deltas {
        [] => [[1, 0], [0, 1]].map(|vector| vector.map(Integer::from)),
        [delta] => [[0.into(), 1.into()], [(-1).into(), delta.clone()]],
        _ => {
            let (early, late) = deltas.split_at(deltas.len() / 2);
            compose(&after(early), &after(late))
        }
    }
}

fn compose(early: &Basis, late: &Basis) -> Basis {
    late.each_ref().map(|vector| combine(early, vector))
}

fn combine([first, second]: &Basis, [s, t]: &[Integer; 2]) -> [Integer; 2] {
    [0, 1].map(|i| (s * &first[i]).complete() + t * &second[i])
}
