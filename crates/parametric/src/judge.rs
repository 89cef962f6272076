//! Solves one instance, counts it, and holds its solutions against the expectations.

use pellsweep_notation::Formula;
use pellsweep_solver::{Cancelled, Control};
use pellsweep_systems::{
    Verdict,
    bulk::{Int, Solved, Solver, Whole},
};

use crate::{
    family::{Body, Parametric, SystemFamily, Values, whole},
    outcome::Counts,
};

/// What became of one instance.
#[derive(Debug, PartialEq, Eq)]
pub enum Ruling {
    /// It is skipped, or has only solutions that were expected.
    Settled,
    /// Each has a value for every unknown in order, or is one d.
    Unexpected(Vec<Vec<Int>>),
    Infinite,
    Undecided(String),
}

impl Ruling {
    fn of(unexpected: Vec<Vec<Int>>) -> Self {
        match unexpected.is_empty() {
            true => Self::Settled,
            false => Self::Unexpected(unexpected),
        }
    }
}

/// One thread's solver and buffers.
pub struct Judge<'a> {
    body: &'a Body,
    expects_regular: bool,
    control: &'a Control,
    solver: Solver<'a>,
    elements: Vec<Int>,
    regular: Regular,
}

impl<'a> Judge<'a> {
    pub fn new(family: &'a Parametric, control: &'a Control) -> Self {
        Self {
            body: family.body(),
            expects_regular: family.body().expects_regular(),
            control,
            solver: Solver::new(control),
            elements: Vec::new(),
            regular: Regular::default(),
        }
    }

    pub fn rule(&mut self, instance: &[i128], counts: &mut Counts) -> Result<Ruling, Cancelled> {
        let ruling = match self.body {
            Body::System(system) => self.system(system, instance, counts)?,
            Body::Extend(tuple) => match tuple.at(instance, &mut self.elements) {
                Ok(Some(n)) => self.tuple(&n, &tuple.expected, instance, counts)?,
                Ok(None) => {
                    counts.skipped += 1;
                    return Ok(Ruling::Settled);
                }
                Err(reason) => Ruling::Undecided(reason),
            },
            &Body::Triples(n) => {
                self.elements.clear();
                (self.elements).extend([1, 2, 0].map(|place| Int::from(instance[place])));
                self.tuple(&n.into(), &[], instance, counts)?
            }
        };
        counts.systems += 1;
        Ok(ruling)
    }

    fn system(
        &mut self,
        system: &SystemFamily,
        instance: &[i128],
        counts: &mut Counts,
    ) -> Result<Ruling, Cancelled> {
        let mut unexpected = Vec::new();
        let mut count = |solution: &[Int]| {
            counts.add_solution(&solution[system.shared]);
            let values = Values::new(instance, solution);
            let expected = system.expected.iter();
            let met = expected.map(|clauses| clauses.iter().all(|clause| clause.holds(&values)));
            if !count_met(met, counts) {
                unexpected.push(solution.to_vec());
            }
        };
        if let Some(pair) = &system.pair {
            let solved = match pair.coefficients(instance) {
                Ok(coefficients) => self.solver.system(&coefficients, &[])?,
                Err(reason) => Solved::Undecided(reason),
            };
            let solutions = match solved {
                Solved::Complete(solutions) => solutions,
                Solved::Infinite => return Ok(Ruling::Infinite),
                Solved::Undecided(reason) => return Ok(Ruling::Undecided(reason)),
            };
            for solution in solutions {
                let mut in_order: [Int; 3] = Default::default();
                for (&place, value) in pair.unknowns.iter().zip(solution) {
                    in_order[place] = value.clone();
                }
                count(&in_order);
            }
        } else {
            let resolution = match system.question(instance) {
                Ok(question) => question.solve(self.control)?,
                Err(reason) => return Ok(Ruling::Undecided(reason)),
            };
            let (Verdict::Complete, Some(solutions)) =
                (resolution.verdict(), resolution.solutions())
            else {
                let reason = resolution.reason();
                return Ok(reason.map_or(Ruling::Infinite, |it| Ruling::Undecided(it.into())));
            };
            for solution in solutions {
                let mut named =
                    Vec::from_iter(resolution.question().letters().iter().zip(solution));
                named.sort();
                count(&Vec::from_iter(named.into_iter().map(|it| it.1.into())));
            }
        }
        Ok(Ruling::of(unexpected))
    }

    /// For the elements in the buffer.
    fn tuple(
        &mut self,
        n: &Int,
        typed: &[Formula],
        instance: &[i128],
        counts: &mut Counts,
    ) -> Result<Ruling, Cancelled> {
        let (elements, regular) = (&self.elements, &mut self.regular);
        regular.find(elements, n);
        counts.not_tuples += u64::from(!regular.is_tuple());
        let extensions = match self.solver.extensions(elements, n, &[])? {
            Solved::Complete(extensions) => extensions,
            Solved::Infinite => return Ok(Ruling::Infinite),
            Solved::Undecided(reason) => return Ok(Ruling::Undecided(reason)),
        };
        // Those of a longer tuple extend only a part of it.
        let is_missed = |d: &&Int| elements.len() == 3 && !extensions.contains(d);
        if let Some(d) = regular.values.iter().flatten().find(is_missed) {
            let reason = format!("the solver missed the regular extension {d}, which is a bug");
            return Ok(Ruling::Undecided(reason));
        }
        let mut unexpected = Vec::new();
        for d in extensions {
            counts.add_solution(d);
            let is_it =
                |it: &Formula| matches!(whole(it, instance), Ok(Some(value)) if value == *d);
            let met = (regular.values.iter().filter(|_| self.expects_regular))
                .chain([elements])
                .map(|values| values.contains(d));
            if !count_met(met.chain(typed.iter().map(is_it)), counts) {
                unexpected.push(vec![d.clone()]);
            }
        }
        Ok(Ruling::of(unexpected))
    }
}

/// Counts the expectations that one solution meets, and says whether it meets any.
fn count_met(met: impl Iterator<Item = bool>, counts: &mut Counts) -> bool {
    let mut is_expected = false;
    for (count, is_met) in counts.met.iter_mut().zip(met) {
        *count += u64::from(is_met);
        is_expected |= is_met;
    }
    is_expected
}

/// The regular extensions of the D(n)-triples within a tuple.
#[derive(Default)]
struct Regular {
    /// The root of e·f + n, for the elements at (0, 1), (0, 2), (1, 2), (0, 3) and so on.
    roots: Vec<Option<Int>>,
    /// Each d₊, and each d₋, that is a positive integer. There are none unless n is a square.
    values: [Vec<Int>; 2],
}

impl Regular {
    fn is_tuple(&self) -> bool {
        self.roots.iter().all(Option::is_some)
    }

    fn find(&mut self, elements: &[Int], n: &Int) {
        let pairs = |count: usize| (1..count).flat_map(|j| (0..j).map(move |i| (i, j)));
        let root = |(i, j): (usize, usize)| elements[i].times(&elements[j]).plus(n).exact_root();
        self.roots.clear();
        self.roots.extend(pairs(elements.len()).map(root));
        self.values.iter_mut().for_each(Vec::clear);
        if n.exact_root().is_none() {
            return;
        }
        let root = |i: usize, j: usize| self.roots[j * (j - 1) / 2 + i].as_ref();
        for (k, c) in elements.iter().enumerate() {
            for (i, j) in pairs(k) {
                let (Some(r), Some(s), Some(t)) = (root(i, j), root(i, k), root(j, k)) else {
                    continue;
                };
                let (a, b) = (&elements[i], &elements[j]);
                let (abc, rst) = (a.times(b).times(c), r.times(s).times(t));
                for (values, sum) in self
                    .values
                    .iter_mut()
                    .zip([abc.plus(&rst), abc.minus(&rst)])
                {
                    let d = (sum.plus(&sum).exactly_over(n)).map(|it| it.plus(a).plus(b).plus(c));
                    values.extend(d.filter(Int::is_positive));
                }
            }
        }
    }
}
