//! The steps that settle one choice.

use std::sync::Arc;

use rug::Integer;

use super::choice::Choice;
use crate::{case::Case, conic::Orbits, system::System};

/// Why the solutions of one choice are all listed.
#[derive(Clone, Debug)]
pub struct Argument {
    pub choice: Choice,
    pub steps: Vec<Step>,
}

/// Links are given by their indices.
#[derive(Clone, Debug)]
pub enum Step {
    /// A link allows just so many values of a letter, or fewer.
    Few {
        link: usize,
        letter: usize,
        values: usize,
    },
    /// Two links share a letter, and as a system they have just these solutions.
    Pair {
        links: [usize; 2],
        letter: usize,
        system: Box<System>,
        case: Case,
        solutions: Vec<Vec<Integer>>,
    },
    /// Each letter of a part is a polynomial in the unknowns of this link.
    Curve {
        link: usize,
        letter: usize,
        followers: Vec<usize>,
        /// If it is a Pell equation.
        orbits: Option<Arc<Orbits>>,
    },
    /// The factors have no solution modulo this.
    Modulus(u32),
}
