//! The argument that settles two equations with one shared letter.

use std::sync::Arc;

use rug::Integer;

use crate::{bound::Reductions, conic::Orbits};

/// An equation's index, 0 or 1, with its classes.
pub(crate) type Solved = (usize, Arc<Orbits>);

/// The argument that settles a system.
#[derive(Clone, Debug)]
pub(crate) enum Case {
    /// The equation with this index has no solution.
    Insoluble(usize),
    /// The equation with this index allows just so many values of the shared letter.
    Finite { index: usize, values: usize },
    /// The equations are proportional and their fields differ, so that Y = Z = 0.
    Vanishing,
    /// The solutions of one Pell equation were tested up to a bound.
    Searched {
        why: Bounded,
        solved: Solved,
        bound: Integer,
        tested: usize,
    },
    /// A congruence picks the solutions from the classes of a Pell equation. Those listed are all up
    /// to the bound, if there is one.
    Periodic {
        solved: Solved,
        bound: Option<Integer>,
    },
    /// A congruence picks the solutions from polynomials.
    Polynomial,
}

/// Why |x| is bounded.
#[derive(Clone, Debug)]
pub(crate) enum Bounded {
    /// The other equation has finitely many solutions, which could not be listed.
    FiniteConic,
    OneField,
    /// With the classes of both equations.
    TwoFields([Arc<Orbits>; 2], Box<Reductions>),
}

impl Case {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Insoluble(_) => "insoluble",
            Self::Finite { .. } => "finite",
            Self::Vanishing => "vanishing",
            Self::Searched { why, .. } => match why {
                Bounded::FiniteConic => "bounded",
                Bounded::OneField => "one_field",
                Bounded::TwoFields(..) => "reduced",
            },
            Self::Periodic { .. } => "periodic",
            Self::Polynomial => "polynomial",
        }
    }

    /// The index of the equation that the argument starts from.
    pub fn equation(&self) -> Option<usize> {
        match self {
            Self::Insoluble(index) | Self::Finite { index, .. } => Some(*index),
            Self::Searched { solved, .. } | Self::Periodic { solved, .. } => Some(solved.0),
            Self::Vanishing | Self::Polynomial => None,
        }
    }

    /// The equations whose classes the argument uses.
    pub fn solved(&self) -> Vec<(usize, &Orbits)> {
        match self {
            Self::Searched {
                why: Bounded::TwoFields([first, second], _),
                ..
            } => {
                vec![(0, first), (1, second)]
            }
            Self::Searched { solved, .. } | Self::Periodic { solved, .. } => {
                vec![(solved.0, &solved.1)]
            }
            _ => Vec::new(),
        }
    }

    pub fn reductions(&self) -> Option<&Reductions> {
        match self {
            Self::Searched {
                why: Bounded::TwoFields(_, reductions),
                ..
            } => Some(reductions),
            _ => None,
        }
    }
}
