//! Two Pell equations in two fields, from their conics to their solutions, with no text and as a rule no
//! memory of their own. The classes, the bound and the search are those that `pair.rs` uses.

use smallvec::SmallVec;

use crate::{
    bound::two_fields,
    conic::{Conic, Orbits, Units},
    system::{Equation, Roots},
    whole::Whole,
    work::{Stop, Work},
};

type Values<Z> = SmallVec<[Z; 8]>;

/// Calls `visit` with each x at which both conics have a point, in rising order: from 0 up if neither
/// has a linear term in x. `None` if another argument or more work is needed.
#[inline]
fn shared_values<Z: Whole>(
    conics: [&Conic<Z>; 2],
    work: &mut Work,
    mut visit: impl FnMut(&Z),
) -> Option<()> {
    let [first, second] = conics;
    if !first.is_pell()
        || !second.is_pell()
        || first.shares_a_field_with(second)
        || first.is_proportional_to(second)
    {
        return None;
    }
    let Some(rows) = &Orbits::of(first, Units::Halves, work).ok()? else {
        return Some(());
    };
    let Some(columns) = &Orbits::of(second, Units::Halves, work).ok()? else {
        return Some(());
    };
    let bound = two_fields(conics, [rows, columns], work).ok()?.bound();

    let is_even = first.x.v.is_zero() && second.x.v.is_zero();
    let mut lists = [Values::new(), Values::new()];
    for (orbits, list) in [rows, columns].into_iter().zip(&mut lists) {
        let axis = &orbits.conic.x;
        let add = |size: &Z| {
            match is_even {
                true => list.push(size.times(&axis.k)),
                false => list.extend(axis.values(size)),
            }
            Ok::<(), Stop>(())
        };
        orbits.sizes(&bound, work, add).ok()?;
        list.sort_unstable();
    }
    let (mut others, mut last) = (lists[1].iter().peekable(), None);
    for x in &lists[0] {
        while others.next_if(|other| *other < x).is_some() {}
        if others.peek() == Some(&x) && last.replace(x) != Some(x) {
            visit(x);
        }
    }
    Some(())
}

/// Adds every solution, in rising order.
pub fn solutions<Z: Whole>(
    equations: &[Equation<Z>; 2],
    work: &mut Work,
    found: &mut Vec<[Z; 3]>,
) -> Option<()> {
    let [first, second] = equations;
    if (equations.iter()).any(|e| e.shared.square.is_zero() || e.own.square.is_zero()) {
        return None;
    }
    shared_values([&Conic::of(first), &Conic::of(second)], work, |x| {
        if let (Roots::These(ys), Roots::These(zs)) = (first.own_values(x), second.own_values(x)) {
            for y in &ys {
                found.extend(zs.iter().map(|z| [x.clone(), y.clone(), z.clone()]));
            }
        }
    })
}

/// Adds every extension d > 0, in rising order. There must be three or more elements, positive and
/// rising, and n must not be 0.
pub fn extensions<Z: Whole>(
    elements: &[Z],
    n: &Z,
    work: &mut Work,
    found: &mut Vec<Z>,
) -> Option<()> {
    let [a, b, c, rest @ ..] = elements else {
        return None;
    };
    if c.bits() + n.bits() > 64 {
        work.hints.extend(
            hints([a, b, c], n)
                .into_iter()
                .flatten()
                .map(|hint| hint.to()),
        );
    }
    // The shared letter is the root of b·d + n, since a scan grows with the ratio of two elements.
    let conic = |e: &Z| Conic::diagonal(e, &b.negated(), &e.minus(b).times(n));
    shared_values([&conic(a), &conic(c)], work, |y| {
        if let Some(d) = y.squared().minus(n).exactly_over(b)
            && d.is_positive()
            && (rest.iter()).all(|e| e.times(&d).plus(n).exact_root().is_some())
        {
            found.push(d);
        }
    })
}

/// If d₋ gives the roots x, y and z, then y² − x² and z² − y² are multiples of b − a and c − b. So y − x and
/// z − y tend to split the constants.
fn hints<Z: Whole>([a, b, c]: [&Z; 3], n: &Z) -> Option<[Z; 2]> {
    let root = |e: &Z, f: &Z| e.times(f).plus(n).exact_root();
    let (r, s, t) = (root(a, b)?, root(a, c)?, root(b, c)?);
    let [x, y, z] = [(a, &t, &r, &s), (b, &s, &r, &t), (c, &r, &s, &t)]
        .map(|(e, opposite, first, second)| e.times(opposite).minus(&first.times(second)));
    Some([z.minus(&y), y.minus(&x)])
}
