//! A Pell equation's solutions with X, Y ≥ 0: the first member of each class, times the powers of ε.

use std::{
    collections::{BTreeSet, HashMap},
    sync::Arc,
};

use rug::{Complete, Integer};

use super::{Conic, cycle};
use crate::{
    polynomial::written_sum,
    work::{Stop, TESTS, Work, product, words},
};

/// (X, Y), which stands for X·√a + Y·√−b.
pub type Point = [Integer; 2];

/// At least one class of a Pell equation, and all that it has.
#[derive(Clone, Debug)]
pub struct Orbits {
    /// The normal form.
    pub conic: Conic,
    /// (t, w), with ε = t + w·√d.
    pub unit: [Integer; 2],
    /// In rising order.
    pub classes: Vec<Point>,
}

/// The Pell equations that were solved for one question, or found too hard.
#[derive(Default)]
pub struct Classes(HashMap<Conic, Result<Option<Arc<Orbits>>, Stop>>);

impl Classes {
    /// `None` if there is no solution. d must be positive and no square, and c not 0.
    pub fn of(&mut self, conic: &Conic, work: &mut Work) -> Result<Option<Arc<Orbits>>, Stop> {
        let solve = || Ok(Orbits::of(conic, work)?.map(Arc::new));
        self.0.entry(conic.clone()).or_insert_with(solve).clone()
    }
}

impl Orbits {
    fn of(conic: &Conic, work: &mut Work) -> Result<Option<Self>, Stop> {
        let normal = conic.normal_form(work)?;
        let lattices = normal.lattices(work)?;
        if lattices.is_empty() {
            return Ok(None);
        }
        let walk = cycle::walk(&normal.conic.d(), lattices, work)?;
        let mut orbits = Self {
            conic: normal.conic,
            unit: walk.unit,
            classes: Vec::new(),
        };
        let mut classes = BTreeSet::new();
        for vector in walk.vectors {
            let first = orbits.first_of_class(vector.map(Integer::abs), work)?;
            work.spend(
                orbits.cost_of_product(&first, &orbits.unit),
                cycle::TOO_MANY_CLASSES,
            )?;
            let conjugate = orbits.next(&[first[0].clone(), -first[1].clone()]);
            classes.extend([
                first,
                orbits.first_of_class(conjugate.map(Integer::abs), work)?,
            ]);
        }
        orbits.classes.extend(classes);
        Ok((!orbits.classes.is_empty()).then_some(orbits))
    }

    fn first_of_class(&self, mut point: Point, work: &Work) -> Result<Point, Stop> {
        let inverse = [self.unit[0].clone(), -self.unit[1].clone()];
        loop {
            work.spend(
                self.cost_of_product(&point, &inverse),
                cycle::TOO_MANY_CLASSES,
            )?;
            let before = self.times(&point, &inverse);
            if before.iter().any(Integer::is_negative) {
                return Ok(point);
            }
            point = before;
        }
    }

    /// A point times t + w·√d.
    pub fn times(&self, [x, y]: &Point, [t, w]: &[Integer; 2]) -> Point {
        let Conic { a, b, .. } = &self.conic;
        [
            (x * t).complete() - (y * w).complete() * b,
            (y * t).complete() + (x * w).complete() * a,
        ]
    }

    /// The cost of [`times`](Self::times).
    pub fn cost_of_product(&self, [x, y]: &Point, [t, _]: &[Integer; 2]) -> u64 {
        let (point, Conic { a, b, .. }) = (words(x).max(words(y)), &self.conic);
        4 * product(point, words(t)) + product(point + words(t), words(a) + words(b))
    }

    pub fn next(&self, point: &Point) -> Point {
        self.times(point, &self.unit)
    }

    /// εⁿ.
    pub fn power(&self, n: u64) -> [Integer; 2] {
        let d = self.conic.d();
        let product = |[t, w]: &[Integer; 2], [u, v]: &[Integer; 2]| {
            [(w * v).complete() * &d + t * u, (t * v).complete() + w * u]
        };
        let bits = (0..u64::BITS - n.leading_zeros()).rev();
        bits.fold([1.into(), 0.into()], |power, bit| {
            let square = product(&power, &power);
            if n >> bit & 1 == 1 {
                product(&square, &self.unit)
            } else {
                square
            }
        })
    }

    /// The length of 2t, which is more than log₂ ε.
    pub fn unit_bits(&self) -> u64 {
        u64::from(self.unit[0].significant_bits()) + 1
    }

    /// Whether this equation has fewer solutions below a large bound than the other.
    pub fn is_sparser_than(&self, other: &Self) -> bool {
        self.classes.len() as u64 * other.unit_bits()
            < other.classes.len() as u64 * self.unit_bits()
    }

    /// Calls `visit` with the shared letter of every solution with |x| ≤ `bound`, and perhaps of points
    /// whose own letter is not whole.
    pub fn search(
        &self,
        bound: &Integer,
        work: &Work,
        mut visit: impl FnMut(Integer) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let axis = &self.conic.x;
        let largest = ((bound * &axis.u).complete() + &*axis.v.as_abs()) / &axis.k;
        let mut tests = 0;
        for class in &self.classes {
            let mut point = class.clone();
            while point[0] <= largest {
                tests += 1;
                work.allow(tests, TESTS, "the last search is too long")?;
                // Dividing by u costs several passes over X, however short u is.
                let cost = self.cost_of_product(&point, &self.unit)
                    + 4 * product(words(&point[0]), 8 + words(&axis.u));
                work.spend(cost, "the last search is too long")?;
                axis.values(&point[0])
                    .filter(|x| x.cmp_abs(bound).is_le())
                    .try_for_each(&mut visit)?;
                point = self.next(&point);
            }
        }
        Ok(())
    }

    fn radicals(&self) -> [String; 2] {
        let radical = |n: &Integer| {
            if *n == 1 {
                String::new()
            } else {
                format!("√{n}")
            }
        };
        [radical(&self.conic.a), radical(&self.conic.b.as_abs())]
    }

    /// X√a + Y√−b, with these names for X and Y.
    pub fn written_unknowns(&self, [x, y]: [&str; 2]) -> String {
        let [first, second] = self.radicals();
        format!("{x}{first} + {y}{second}")
    }

    pub fn written_point(&self, point: &Point) -> String {
        written_sum(point.iter().zip(self.radicals()))
    }

    pub fn written_unit(&self) -> String {
        written_sum(
            self.unit
                .iter()
                .zip([String::new(), format!("√{}", self.conic.d())]),
        )
    }
}
