//! Picks the argument that settles a system, from the shapes of its equations (section 1 of
//! `docs/systems-proof.md`).

use std::{cell::LazyCell, sync::Arc};

use rug::{Complete, Integer};

use crate::{
    bound,
    case::{Bounded, Case, Solved},
    conic::{Classes, Conic},
    family::{Curve, Listed, Listing, along_orbits, along_progressions},
    names::capitals,
    polynomial::Polynomial,
    shape::{Branch, Shape, branches, signs},
    sieve::Sieve,
    system::{Roots, System},
    work::{Stop, Work, product, words},
};

/// A shorter x is tested sooner than a sieve is built.
const SIEVED_WORDS: u64 = 4;

/// The case speaks of [`System::eliminated`], where there is such a system.
pub fn decide(
    system: &System,
    classes: &mut Classes,
    work: &mut Work,
) -> Result<(Listed, Case), Stop> {
    let eliminated = system.eliminated();
    let system = eliminated.as_ref().unwrap_or(system);
    let shapes = system.equations.each_ref().map(Shape::of);
    let singly = Singly::of(&shapes, classes, work)?;
    let mut solver = Solver {
        system,
        listing: Listing::new(&system.letters, system.only_squared()),
        work,
    };
    let mut case = solver.decide(&shapes, singly)?;
    let mut first = solver.listing.fill(solver.work)?;
    if let Case::Periodic { solved, bound } = &mut case {
        let largest = first.iter().map(|solution| solution[0].clone().abs()).max();
        *bound = largest.filter(|_| !system.has_free_letter());
        if let Some(bound) = bound {
            let empty = Listing::new(&system.letters, system.only_squared());
            let families = std::mem::replace(&mut solver.listing, empty);
            solver.search(solved, bound)?;
            first = std::mem::replace(&mut solver.listing, families)
                .finish(Vec::new())
                .points;
        }
    }
    if eliminated.is_some() {
        solver.listing.exchange_letters();
        solver.listing.fill(solver.work)?;
        first.iter_mut().for_each(|solution| solution.swap(0, 1));
        first.sort();
    }
    Ok((solver.listing.finish(first), case))
}

/// What the equations give one by one.
enum Singly {
    /// These values hold the shared letter of every solution of the equation with this index.
    Finite(usize, Vec<Integer>),
    Infinite {
        /// The Pell equations that were solved, in order.
        solved: Vec<Solved>,
        too_hard: Option<Stop>,
    },
}

impl Singly {
    fn of(shapes: &[Shape; 2], classes: &mut Classes, work: &mut Work) -> Result<Self, Stop> {
        for (index, shape) in shapes.iter().enumerate() {
            if let Shape::Few(values) = shape {
                return Ok(Self::Finite(index, values.clone()));
            }
        }
        // An equation that is too hard does no harm if the other settles the system.
        let (mut solved, mut too_hard) = (Vec::new(), None);
        for index in easier_first(shapes) {
            let stop = match &shapes[index] {
                Shape::Finite(conic) => match conic.finite_values(work) {
                    Ok(values) => return Ok(Self::Finite(index, values)),
                    Err(stop) => stop,
                },
                Shape::Pell(conic) => match classes.of(conic, work) {
                    Ok(None) => return Ok(Self::Finite(index, Vec::new())),
                    Ok(Some(orbits)) => {
                        solved.push((index, orbits));
                        continue;
                    }
                    Err(stop) => stop,
                },
                _ => continue,
            };
            let Stop::Undecided(reason) = stop else {
                return Err(stop);
            };
            too_hard = Some(Stop::Undecided(format!("equation {}: {reason}", index + 1)));
        }
        solved.sort_by_key(|(index, _)| *index);
        Ok(Self::Infinite { solved, too_hard })
    }
}

struct Solver<'a, 'w> {
    system: &'a System,
    listing: Listing<'a>,
    work: &'a Work<'w>,
}

impl Solver<'_, '_> {
    fn decide(&mut self, shapes: &[Shape; 2], singly: Singly) -> Result<Case, Stop> {
        let (solved, too_hard) = match singly {
            Singly::Finite(index, values) => return self.among(index, values),
            Singly::Infinite { solved, too_hard } => (solved, too_hard),
        };
        match (shapes, solved.as_slice(), too_hard) {
            ([Shape::Pell(first), Shape::Pell(second)], _, too_hard) => {
                self.two_pells([first, second], &solved, too_hard)
            }
            (_, [solved], _) => self.one_pell(solved, &shapes[1 - solved.0]),
            (_, _, Some(too_hard)) => Err(too_hard),
            _ => self.polynomials(shapes),
        }
    }

    /// `values` holds the shared letter of every solution of the equation with this index.
    fn among(&mut self, index: usize, mut values: Vec<Integer>) -> Result<Case, Stop> {
        values.sort();
        values.dedup();
        let mut count = 0;
        for x in values {
            if self.is_listed(&x) && self.values_at(index, &x)? != Roots::These(Vec::new()) {
                count += 1;
                self.list(&x, 1 - index)?;
            }
        }
        Ok(match count {
            0 => Case::Insoluble(index),
            values => Case::Finite { index, values },
        })
    }

    fn is_listed(&self, x: &Integer) -> bool {
        *x >= 0 || !self.listing.only_squared()[0]
    }

    /// The values of an equation's own letter.
    fn values_at(&self, index: usize, x: &Integer) -> Result<Roots, Stop> {
        let equation = &self.system.equations[index];
        let longest = equation
            .coefficients()
            .map(words)
            .into_iter()
            .fold(0, u64::max);
        let cost =
            100 + product(words(x) + longest, words(x)) + product(2 * words(x) + longest, longest);
        self.work.spend(cost, "the last search is too long")?;
        Ok(equation.own_values(x))
    }

    /// Lists the solutions with this x. The equation with this index is the likelier to have none.
    fn list(&mut self, x: &Integer, index: usize) -> Result<(), Stop> {
        let mut values = [Vec::new(), Vec::new()];
        for index in [index, 1 - index] {
            values[index] = match self.values_at(index, x)? {
                Roots::All => vec![None],
                Roots::These(values) if values.is_empty() => return Ok(()),
                Roots::These(values) => values.into_iter().map(Some).collect(),
            };
        }
        let [ys, zs] = &values;
        for (y, z) in ys.iter().flat_map(|y| zs.iter().map(move |z| (y, z))) {
            let point = vec![Some(x.clone()), y.clone(), z.clone()];
            self.listing.add_point(point, self.work)?;
        }
        Ok(())
    }

    fn two_pells(
        &mut self,
        conics: [&Conic; 2],
        solved: &[Solved],
        too_hard: Option<Stop>,
    ) -> Result<Case, Stop> {
        let is_one_field = conics[0].shares_a_field_with(conics[1]);
        let is_proportional = conics[0].is_proportional_to(conics[1]);
        if is_proportional && !is_one_field {
            let Conic { a, c, x, .. } = conics[0];
            // If c/a is no square, this is a wrong guess, which the test rejects.
            for x in x.values(&(c / a).complete().abs().sqrt()) {
                self.list(&x, 0)?;
            }
            return Ok(Case::Vanishing);
        }
        let sparser = match (solved, too_hard) {
            ([first, second], _) if second.1.is_sparser_than(&first.1) => second,
            ([first, _], _) => first,
            ([only], _) if is_one_field => only,
            (_, too_hard) => return Err(too_hard.expect("an equation was not solved")),
        };
        if is_proportional {
            let (driver, other) = (conics[sparser.0], conics[1 - sparser.0]);
            let ratio = Polynomial::new(
                [0.into(), (driver.d() * other.d()).sqrt()],
                -(&driver.a * &other.b).complete(),
            );
            self.periodic(sparser, 1, &branches(other, &ratio.of(&driver.y.unknown())))
        } else if is_one_field {
            self.searched(Bounded::OneField, sparser, bound::one_field(conics))
        } else {
            let orbits = [0, 1].map(|i| Arc::clone(&solved[i].1));
            let reductions =
                bound::two_fields_by_words(conics, [&orbits[0], &orbits[1]], self.work)?;
            let bound = reductions.bound();
            self.searched(
                Bounded::TwoFields(orbits, reductions.into()),
                sparser,
                bound,
            )
        }
    }

    fn one_pell(&mut self, solved: &Solved, other: &Shape) -> Result<Case, Stop> {
        match other {
            Shape::Finite(conic) => {
                self.searched(Bounded::FiniteConic, solved, conic.finite_bound())
            }
            Shape::Graph(branches) => self.periodic(solved, 0, branches),
            _ => Err(Stop::Undecided(format!(
                "{} is not squared in equation {}, so eliminating it leaves a quartic, which this method does not cover",
                self.system.letters[0],
                2 - solved.0
            ))),
        }
    }

    fn searched(&mut self, why: Bounded, solved: &Solved, bound: Integer) -> Result<Case, Stop> {
        Ok(Case::Searched {
            why,
            solved: solved.clone(),
            tested: self.search(solved, &bound)?,
            bound,
        })
    }

    /// Lists the solutions with |x| ≤ `bound`, and returns the number of values tested.
    fn search(&mut self, (index, orbits): &Solved, bound: &Integer) -> Result<usize, Stop> {
        let (mut tested, equation) = (0, &self.system.equations[1 - index]);
        let sieve = LazyCell::new(|| Sieve::of(equation));
        orbits.search(bound, self.work, |x| {
            if !self.is_listed(&x) {
                return Ok(());
            }
            tested += 1;
            if words(&x) > SIEVED_WORDS && !sieve.may_allow(&x) {
                return self.work.spend(words(&x), "the last search is too long");
            }
            self.list(&x, 1 - index)
        })?;
        Ok(tested)
    }

    /// The other equation's letter is one of these polynomials: in the shared letter if `input` is 0, and
    /// in the Pell equation's own if it is 1.
    fn periodic(
        &mut self,
        solved: &Solved,
        input: usize,
        branches: &[Branch],
    ) -> Result<Case, Stop> {
        let ((index, orbits), only_squared, mut curves) =
            (solved, self.system.only_squared(), Vec::new());
        for &x_sign in signs(only_squared[0]) {
            for &y_sign in signs(only_squared[1 + index]) {
                let letters = [
                    orbits.conic.x.letter(x_sign),
                    orbits.conic.y.letter(y_sign).turned(),
                ];
                for branch in branches {
                    let [x, y] = letters.clone().map(Some);
                    let mut values = [x, y, branch.as_ref().map(|p| p.of(&letters[input]))];
                    values.swap(1, 1 + index);
                    curves.push(Curve::new(values, false));
                }
            }
        }
        let capitals = capitals(&self.system.letters);
        let names = [&*capitals[0], &capitals[1 + index]];
        along_orbits(&mut self.listing, orbits, &curves, names, self.work)?;
        Ok(Case::Periodic {
            solved: solved.clone(),
            bound: None,
        })
    }

    /// Each shape is a graph, or one of them is a parabola.
    fn polynomials(&mut self, shapes: &[Shape; 2]) -> Result<Case, Stop> {
        let itself = Polynomial::line(0, 1);
        let parabola = shapes
            .iter()
            .enumerate()
            .find_map(|(index, shape)| match shape {
                Shape::Parabola(x) => Some((1 + index, x)),
                _ => None,
            });
        let (driver, x) = parabola.unwrap_or((0, &itself));
        let [ys, zs] = shapes.each_ref().map(|shape| match shape {
            Shape::Graph(branches) => Vec::from_iter(
                branches
                    .iter()
                    .map(|branch| branch.as_ref().map(|p| p.of(x))),
            ),
            _ => vec![Some(itself.clone())],
        });
        let is_even = self.system.only_squared()[driver];
        let curve =
            |y: &Branch, z: &Branch| Curve::new([Some(x.clone()), y.clone(), z.clone()], is_even);
        let curves = Vec::from_iter(ys.iter().flat_map(|y| zs.iter().map(|z| curve(y, z))));
        along_progressions(&mut self.listing, &curves, self.work)?;
        Ok(Case::Polynomial)
    }
}

/// A finite conic settles the system alone. Otherwise the smaller constant is easier to factor.
fn easier_first(shapes: &[Shape; 2]) -> [usize; 2] {
    let mut order = [0, 1];
    order.sort_by_key(|&index| match &shapes[index] {
        Shape::Finite(conic) => (0, words(&conic.c)),
        Shape::Pell(conic) => (1, words(&conic.c)),
        _ => (2, 0),
    });
    order
}
