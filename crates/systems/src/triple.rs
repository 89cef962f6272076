//! The extensions of a Diophantine triple.

use pellsweep_solver::{Cancelled, Control};
use rug::{Complete, Integer};

use crate::{
    answer::{Answer, Verdict},
    system::{System, TooLarge, check_size},
};

/// Why three numbers and n were refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TripleError {
    /// An element is 0 or negative.
    #[error("the elements of a triple must be positive, and {0} is not")]
    NotPositive(Integer),
    /// An element is given twice.
    #[error("the elements of a triple must differ, and {0} is given twice")]
    Repeated(Integer),
    /// n is 0.
    #[error("n must not be 0: a D(0)-triple is extended by each of its elements times any square")]
    ZeroN,
    /// An element, or n times the difference of two, is too long.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    /// A tuple has too few elements, or too many.
    #[error("give from 3 to {max} elements, not {0}", max = crate::question::MAX_EQUATIONS)]
    Count(usize),
}

/// Three different positive integers a < b < c, and the n of the property D(n).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Triple {
    pub(crate) elements: [Integer; 3],
    pub(crate) n: Integer,
    /// What is left of a·d + n = x², b·d + n = y², c·d + n = z² without d.
    system: System,
}

impl Triple {
    /// The elements may come in any order. They need not have the property D(n) themselves: see
    /// [`failing_pair`](Self::failing_pair).
    pub fn new(mut elements: [Integer; 3], n: Integer) -> Result<Self, TripleError> {
        elements.iter().try_for_each(check_size)?;
        elements.sort();
        let [a, b, c] = &elements;
        if *a <= 0 {
            return Err(TripleError::NotPositive(a.clone()));
        } else if a == b || b == c {
            return Err(TripleError::Repeated(b.clone()));
        } else if n == 0 {
            return Err(TripleError::ZeroN);
        }
        let [first, second] = [b, c].map(|e| [e.clone(), -a.clone(), (e - a).complete() * &n]);
        let system = System::diagonal(first, second)?;
        Ok(Self {
            elements,
            n,
            system,
        })
    }

    /// Two elements whose product plus n is no square, if this is no D(n)-triple.
    pub fn failing_pair(&self) -> Option<[&Integer; 2]> {
        let [a, b, c] = &self.elements;
        let fails = |[e, f]: &[&Integer; 2]| !((*e * *f).complete() + &self.n).is_perfect_square();
        [[a, b], [a, c], [b, c]].into_iter().find(fails)
    }

    /// Finds every d > 0 for which a·d + n, b·d + n and c·d + n are all squares.
    pub fn extend(&self, control: &Control) -> Result<Extensions, Cancelled> {
        let answer = self.system.solve(control)?;
        // The two equations are proportional only if b = c or n = 0.
        assert_ne!(answer.verdict(), Verdict::Infinite);
        let extension = |x: &Integer| {
            let (d, rest) = (x.clone().square() - &self.n).div_rem(self.elements[0].clone());
            (rest == 0 && d > 0).then_some(d)
        };
        let values = answer
            .solutions()
            .map(|all| all.iter().filter_map(|[x, ..]| extension(x)).collect());
        Ok(Extensions {
            triple: self.clone(),
            answer,
            values,
        })
    }
}

/// The extensions of a triple. `Display` shows them with the proof.
#[derive(Clone, Debug)]
pub struct Extensions {
    pub(crate) triple: Triple,
    answer: Answer,
    values: Option<Vec<Integer>>,
}

impl Extensions {
    /// Complete or undecided.
    pub fn verdict(&self) -> Verdict {
        self.answer.verdict()
    }

    /// Every d in rising order, or `None` if the verdict is undecided. A d may equal an element.
    pub fn values(&self) -> Option<&[Integer]> {
        self.values.as_deref()
    }

    /// The solved system in x² = a·d + n, y² = b·d + n and z² = c·d + n.
    pub fn answer(&self) -> &Answer {
        &self.answer
    }
}
