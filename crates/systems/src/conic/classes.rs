//! Finds the unit and the classes of a Pell equation: by a scan where that is short, and otherwise from
//! the lattices.

use std::{collections::HashMap, sync::Arc};

use smallvec::SmallVec;

use super::{
    Conic, NormalForm,
    cycle::{self, TOO_MANY_CLASSES},
    orbits::{Orbits, Point},
    scan::Scan,
};
use crate::{
    whole::{Int, Whole},
    work::{Stop, Work},
};

/// Which unit the classes may belong to. The proof holds for both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Units {
    /// The least solution of t² − d·w² = 1, which proofs and certificates show.
    Whole,
    /// Also its cube root (t + w·√d)/2, which leaves a third of the classes.
    Halves,
}

/// The Pell equations that were solved for one question, or found too hard.
#[derive(Default)]
pub struct Classes(HashMap<Conic, Result<Option<Arc<Orbits>>, Stop>>);

impl Classes {
    /// `None` if there is no solution. d must be positive and no square, and c not 0.
    pub fn of(&mut self, conic: &Conic, work: &mut Work) -> Result<Option<Arc<Orbits>>, Stop> {
        let solve = || {
            let orbits = Orbits::<Int>::of(&conic.to(), Units::Whole, work)?;
            Ok(orbits.map(|orbits| Arc::new(orbits.to())))
        };
        self.0.entry(conic.clone()).or_insert_with(solve).clone()
    }
}

impl<Z: Whole> Orbits<Z> {
    /// `None` if there is no solution. d must be positive and no square, and c not 0.
    #[inline]
    pub fn of(conic: &Conic<Z>, units: Units, work: &mut Work) -> Result<Option<Self>, Stop> {
        let normal = conic.normal_form(work)?;
        let Some((scan, unit)) = Scan::if_short(&normal.conic, units) else {
            return Self::from_lattices(normal, work);
        };
        let mut orbits = Self {
            conic: normal.conic,
            unit,
            classes: SmallVec::new(),
        };
        work.spend(scan.cost(), TOO_MANY_CLASSES)?;
        for point in scan {
            orbits.add_class(point.map(Z::of), work)?;
        }
        orbits.sort();
        Ok((!orbits.classes.is_empty()).then_some(orbits))
    }

    #[inline(never)]
    fn from_lattices(normal: NormalForm<Z>, work: &mut Work) -> Result<Option<Self>, Stop> {
        let lattices = normal.lattices(&normal.factors(work)?, work)?;
        if lattices.is_empty() {
            return Ok(None);
        }
        let walk = cycle::walk(&normal.conic.d(), lattices, work)?;
        let mut orbits = Self {
            conic: normal.conic,
            unit: walk.unit,
            classes: SmallVec::new(),
        };
        for [x, y] in walk.vectors {
            let first = orbits.first_of_class([x.size(), y.size()], work)?;
            orbits.add_class(first, work)?;
        }
        orbits.sort();
        Ok((!orbits.classes.is_empty()).then_some(orbits))
    }

    fn first_of_class(&self, mut point: Point<Z>, work: &Work) -> Result<Point<Z>, Stop> {
        let [t, w] = &self.unit.parts;
        let inverse = [t.clone(), w.negated()];
        loop {
            work.spend(self.cost_of_product(&point, &inverse), TOO_MANY_CLASSES)?;
            let before = self.times(&point, &inverse);
            if before.iter().any(Z::is_negative) {
                return Ok(point);
            }
            point = before;
        }
    }

    /// Adds the first member α of a class, and that of its conjugate class: ε·|c|/α, unless α = √|c|.
    #[inline]
    fn add_class(&mut self, first: Point<Z>, work: &Work) -> Result<(), Stop> {
        work.spend(
            self.cost_of_product(&first, &self.unit.parts),
            TOO_MANY_CLASSES,
        )?;
        let [x, y] = &first;
        let conjugate =
            (!x.is_zero() && !y.is_zero()).then(|| self.next(&[x.clone(), y.negated()]));
        self.classes.push(first);
        if let Some([x, y]) = conjugate {
            self.classes.push([x.size(), y.size()]);
        }
        Ok(())
    }

    #[inline]
    fn sort(&mut self) {
        if !self
            .classes
            .is_sorted_by(|first, second| first[0] < second[0])
        {
            self.classes.sort_unstable();
            self.classes.dedup();
        }
    }
}
