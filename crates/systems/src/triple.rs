//! The extensions of a Diophantine triple: a [`Tuple`] whose equations are a [`System`](crate::System).

use pellsweep_solver::{Cancelled, Control};
use rug::Integer;

use crate::{
    answer::Answer,
    resolution::Verdict,
    tuple::{TripleError, Tuple, TupleExtensions},
};

/// Three different positive integers a < b < c, and the n of the property D(n).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Triple(Tuple);

impl Triple {
    /// The elements may come in any order. They need not have the property D(n) themselves: see
    /// [`failing_pair`](Self::failing_pair).
    pub fn new(elements: [Integer; 3], n: Integer) -> Result<Self, TripleError> {
        Tuple::new(elements.into(), n).map(Self)
    }

    /// Two elements whose product plus n is no square, if this is no D(n)-triple.
    pub fn failing_pair(&self) -> Option<[&Integer; 2]> {
        self.0.failing_pair()
    }

    /// Finds every d > 0 for which a·d + n, b·d + n and c·d + n are all squares.
    pub fn extend(&self, control: &Control) -> Result<Extensions, Cancelled> {
        let extensions = self.0.extend(control)?;
        Ok(Extensions {
            answer: Answer::new(extensions.resolution().clone()),
            extensions,
        })
    }
}

/// The extensions of a triple. `Display` shows them with the proof.
#[derive(Clone, Debug)]
pub struct Extensions {
    pub(crate) extensions: TupleExtensions,
    answer: Answer,
}

impl Extensions {
    /// Complete or undecided.
    pub fn verdict(&self) -> Verdict {
        self.answer.verdict()
    }

    /// Every d in rising order, or `None` if the verdict is undecided. A d may equal an element.
    pub fn values(&self) -> Option<&[Integer]> {
        self.extensions.values()
    }

    /// The solved system in x² = a·d + n, y² = b·d + n and z² = c·d + n.
    pub fn answer(&self) -> &Answer {
        &self.answer
    }
}
