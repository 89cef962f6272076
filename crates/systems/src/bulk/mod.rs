//! Answers without their proofs, for sweeps of many instances. No part of this library's interface.
//!
//! An instance that is two Pell equations in two fields gets a brief attempt with no text. Any other, and
//! any that needs more work, is asked as a [`Question`].

mod pells;
#[cfg(test)]
mod tests;

use pellsweep_solver::{Cancelled, Control};

pub use crate::whole::{Int, Whole};
use crate::{
    question::{MAX_EQUATIONS, Question},
    resolution::Verdict,
    system::{Equation, MAX_DIGITS, System, check_size},
    tuple::Tuple,
    work::Work,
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

    #[inline]
    fn briefly(&self, hints: &[Int]) -> Work<'a> {
        let mut work = Work::brief(self.control);
        if !hints.is_empty() {
            work.hints = hints.iter().map(Int::to).collect();
        }
        work
    }

    /// Every d > 0 for which e·d + n is a square for each element e.
    pub fn extensions(
        &mut self,
        elements: &[Int],
        n: &Int,
        hints: &[Int],
    ) -> Result<Solved<'_, Int>, Cancelled> {
        let is_plain = elements.len() <= MAX_EQUATIONS
            && elements.first().is_some_and(Int::is_positive)
            && elements.is_sorted_by(|first, second| first < second)
            && !n.is_zero()
            && elements.last().is_some_and(is_short)
            && is_short(n);
        self.extensions.clear();
        if is_plain
            && pells::extensions(elements, n, &mut self.briefly(hints), &mut self.extensions)
                .is_some()
        {
            return Ok(Solved::Complete(&self.extensions));
        }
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
        self.solutions.clear();
        if equations.iter().flatten().all(is_short) {
            let equations = [Equation::of(&equations[0]), Equation::of(&equations[1])];
            if pells::solutions(&equations, &mut self.briefly(hints), &mut self.solutions).is_some()
            {
                return Ok(Solved::Complete(&self.solutions));
            }
        }
        let mut coefficients = equations.iter().flatten();
        if let Err(error) = coefficients.try_for_each(|n| n.with_long(check_size)) {
            return Ok(Solved::Undecided(error.to_string()));
        }
        let system = System {
            letters: ["x", "y", "z"].map(String::from),
            equations: equations.each_ref().map(Equation::of),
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

/// Whether a product of two such numbers is surely within the limit on digits.
#[inline]
fn is_short(n: &Int) -> bool {
    n.word().is_some() || n.bits() < 3 * MAX_DIGITS / 2
}
