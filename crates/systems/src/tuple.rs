//! The extensions of a Diophantine tuple.

use pellsweep_solver::{Cancelled, Control};
use rug::{Complete, Integer};

use crate::{
    quadratic::Quadratic,
    question::{MAX_EQUATIONS, Question},
    resolution::{Resolution, Verdict},
    system::{TooLarge, check_size},
};

/// A tuple's square roots take the last of these.
const LETTERS: [&str; MAX_EQUATIONS] = ["o", "p", "q", "r", "s", "t", "u", "v", "w", "x", "y", "z"];

/// Why the elements and n were refused.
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
    #[error("give from 3 to {max} elements, not {0}", max = MAX_EQUATIONS)]
    Count(usize),
}

/// Three or more different positive integers, and the n of the property D(n).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tuple {
    pub(crate) elements: Vec<Integer>,
    pub(crate) n: Integer,
    /// What is left of a·d + n = x², b·d + n = y², … without d.
    question: Question,
}

impl Tuple {
    /// The elements may come in any order. They need not have the property D(n) themselves: see
    /// [`warning`](Self::warning).
    pub fn new(mut elements: Vec<Integer>, n: Integer) -> Result<Self, TripleError> {
        if !(3..=MAX_EQUATIONS).contains(&elements.len()) {
            return Err(TripleError::Count(elements.len()));
        }
        elements.iter().try_for_each(check_size)?;
        elements.sort();
        let a = &elements[0];
        if *a <= 0 {
            return Err(TripleError::NotPositive(a.clone()));
        } else if let Some(pair) = elements.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(TripleError::Repeated(pair[0].clone()));
        } else if n == 0 {
            return Err(TripleError::ZeroN);
        }
        let letters = &LETTERS[MAX_EQUATIONS - elements.len()..];
        let equations = elements.iter().zip(letters).skip(1).map(|(e, &letter)| {
            vec![Quadratic::new([
                (vec![letters[0]; 2], e.clone()),
                (vec![letter; 2], -a.clone()),
                (vec![], (a - e).complete() * &n),
            ])]
        });
        // Only the size of a constant can be at fault.
        let question = Question::new(equations.collect(), Vec::new()).map_err(|_| TooLarge)?;
        Ok(Self {
            elements,
            n,
            question,
        })
    }

    /// See [`Question::with_factors`].
    pub fn with_factors(mut self, factors: impl IntoIterator<Item = Integer>) -> Self {
        self.question = self.question.with_factors(factors);
        self
    }

    /// With remarks on how a text was read, which the JSON repeats under `notes`.
    pub fn with_notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.question = self.question.with_notes(notes);
        self
    }

    /// The remarks on how a text was read.
    pub fn notes(&self) -> &[String] {
        self.question.notes()
    }

    /// In rising order.
    pub fn elements(&self) -> &[Integer] {
        &self.elements
    }

    /// Two elements whose product plus n is no square, if there are such.
    pub fn failing_pair(&self) -> Option<[&Integer; 2]> {
        let firsts = self.elements.iter().enumerate();
        let mut pairs =
            firsts.flat_map(|(i, e)| self.elements[i + 1..].iter().map(move |f| [e, f]));
        pairs.find(|[e, f]| !self.product_plus_n(e, f).is_perfect_square())
    }

    /// A sentence that says why the elements lack the property D(n), if they do.
    pub fn warning(&self) -> Option<String> {
        let ([first, second], n, noun) = (self.failing_pair()?, &self.n, self.noun());
        Some(format!(
            "this is no D({n})-{noun}, since {first}·{second}{n:+} is no square"
        ))
    }

    /// Whether n is a square and d is d± = a + b + c + 2(abc ± rst)/n for some three elements that form a
    /// D(n)-triple, where ab + n = r², ac + n = s² and bc + n = t².
    pub fn is_regular(&self, d: &Integer) -> bool {
        let count = self.elements.len();
        let pairs = (0..count).flat_map(|j| (0..j).map(move |i| (i, j)));
        let mut triples = pairs.flat_map(|(i, j)| (j + 1..count).map(move |k| [i, j, k]));
        self.n.is_perfect_square()
            && triples.any(|triple| {
                let [a, b, c] = triple.map(|i| &self.elements[i]);
                let squares = [[a, b], [a, c], [b, c]].map(|[e, f]| self.product_plus_n(e, f));
                let twice_rst =
                    ((d - a).complete() - b - c) * &self.n - (a * b).complete() * c * 2u32;
                squares.iter().all(Integer::is_perfect_square)
                    && twice_rst.square() == squares.iter().product::<Integer>() * 4u32
            })
    }

    /// Finds every d > 0 for which e·d + n is a square for each element e.
    pub fn extend(&self, control: &Control) -> Result<TupleExtensions, Cancelled> {
        let resolution = self.question.solve(control)?;
        // Two of the equations are proportional only if two elements are equal or n = 0.
        assert_ne!(resolution.verdict(), Verdict::Infinite);
        let extension = |solution: &Vec<Integer>| {
            let (d, rest) =
                (solution[0].clone().square() - &self.n).div_rem(self.elements[0].clone());
            (rest == 0 && d > 0).then_some(d)
        };
        let solutions = resolution.solutions().or(resolution.unproved_solutions());
        Ok(TupleExtensions {
            tuple: self.clone(),
            found: solutions
                .unwrap_or_default()
                .iter()
                .filter_map(extension)
                .collect(),
            resolution,
        })
    }

    pub(crate) fn noun(&self) -> &'static str {
        if self.elements.len() == 3 {
            "triple"
        } else {
            "tuple"
        }
    }

    fn product_plus_n(&self, e: &Integer, f: &Integer) -> Integer {
        (e * f).complete() + &self.n
    }
}

/// The extensions of a tuple. `Display` shows them with the proof.
#[derive(Clone, Debug)]
pub struct TupleExtensions {
    tuple: Tuple,
    resolution: Resolution,
    found: Vec<Integer>,
}

impl TupleExtensions {
    /// The tuple that was extended.
    pub fn tuple(&self) -> &Tuple {
        &self.tuple
    }

    /// Complete or undecided.
    pub fn verdict(&self) -> Verdict {
        self.resolution.verdict()
    }

    /// Every d in rising order, or `None` if the verdict is undecided. A d may equal an element.
    pub fn values(&self) -> Option<&[Integer]> {
        (self.verdict() == Verdict::Complete).then_some(&self.found)
    }

    /// If the verdict is undecided, the d that a search found. There may be more.
    pub fn unproved_values(&self) -> Option<&[Integer]> {
        (self.verdict() == Verdict::Undecided).then_some(&self.found)
    }

    /// The solved equations in the square roots of e·d + n, in the order of the elements.
    pub fn resolution(&self) -> &Resolution {
        &self.resolution
    }
}
