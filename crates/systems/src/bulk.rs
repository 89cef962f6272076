//! Answers without their proofs, for sweeps of many instances. No part of this library's interface.

use pellsweep_solver::{Cancelled, Control};

pub use crate::whole::{Int, Whole};
use crate::{
    question::Question,
    resolution::Verdict,
    system::{Equation, System, Terms, check_size},
    tuple::Tuple,
};

/// What was proved of one instance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Solved<'a, T> {
    /// There are just these, in rising order.
    Complete(&'a [T]),
    /// There are infinitely many.
    Infinite,
    /// With the reason.
    Undecided(String),
}

/// Solves one instance after another. Hints are as in [`Question::with_factors`].
pub struct Solver<'a> {
    control: &'a Control,
    extensions: Vec<Int>,
    solutions: Vec<[Int; 3]>,
}

impl<'a> Solver<'a> {
    /// A solver for one thread.
    pub fn new(control: &'a Control) -> Self {
        Self {
            control,
            extensions: Vec::new(),
            solutions: Vec::new(),
        }
    }

    /// Every d > 0 for which e·d + n is a square for each element e.
    pub fn extensions(
        &mut self,
        elements: &[Int],
        n: &Int,
        hints: &[Int],
    ) -> Result<Solved<'_, Int>, Cancelled> {
        let tuple = match Tuple::new(elements.iter().map(Int::to).collect(), n.to()) {
            Ok(tuple) => tuple.with_factors(hints.iter().map(Int::to)),
            Err(error) => return Ok(Solved::Undecided(error.to_string())),
        };
        let answer = tuple.extend(self.control)?;
        if let Some(reason) = answer.resolution().reason() {
            return Ok(Solved::Undecided(reason.into()));
        }
        self.extensions = Vec::from_iter(answer.values().into_iter().flatten().map(Int::from));
        Ok(Solved::Complete(&self.extensions))
    }

    /// Every (x, y, z) with A·x² + D·x + C·y² + E·y + F = 0 for the first `[A, D, C, E, F]`, and the
    /// same in x and z for the second. A letter with no linear term is listed from 0 up.
    pub fn system(
        &mut self,
        equations: &[[Int; 5]; 2],
        hints: &[Int],
    ) -> Result<Solved<'_, [Int; 3]>, Cancelled> {
        let mut coefficients = equations.iter().flatten();
        if let Err(error) = coefficients.try_for_each(|n| n.with_long(check_size)) {
            return Ok(Solved::Undecided(error.to_string()));
        }
        let system = System {
            letters: ["x", "y", "z"].map(String::from),
            equations: equations.each_ref().map(|row| Equation {
                shared: Terms {
                    square: row[0].to(),
                    linear: row[1].to(),
                },
                own: Terms {
                    square: row[2].to(),
                    linear: row[3].to(),
                },
                constant: row[4].to(),
            }),
        };
        let question = Question::from(system).with_factors(hints.iter().map(Int::to));
        let answer = question.solve(self.control)?;
        Ok(match answer.verdict() {
            Verdict::Complete => {
                let found = answer.solutions().into_iter().flatten();
                self.solutions = Vec::from_iter(found.map(|s| [0, 1, 2].map(|i| Int::from(&s[i]))));
                Solved::Complete(&self.solutions)
            }
            Verdict::Infinite => Solved::Infinite,
            Verdict::Undecided => Solved::Undecided(answer.reason().unwrap_or_default().into()),
        })
    }
}
