//! An expression as it was written.

use std::collections::BTreeSet;

use rug::Rational;

use crate::function::Function;

/// The sign of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// \+
    Plus,
    /// −
    Minus,
    /// ±, which is chosen apart from every other.
    Either,
}

impl Sign {
    /// A ± takes the lowest bit off `choice`.
    pub(crate) fn is_minus_in(self, choice: &mut u32) -> bool {
        let is_minus = self == Self::Minus || (self == Self::Either && *choice & 1 == 1);
        *choice >>= u32::from(self == Self::Either);
        is_minus
    }
}

/// A tree of operations on numbers and letters. Its depth is bounded, as sums and products are flat.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expression {
    /// The index of its first character.
    pub at: usize,
    /// What it is.
    pub node: Node,
}

/// The last operation of an [`Expression`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    /// A literal.
    Number(Rational),
    /// A letter's name, with its index or its primes.
    Letter(String),
    /// A sign and what follows it.
    Signed(Sign, Box<Expression>),
    /// The terms.
    Sum(Vec<Expression>),
    /// The factors.
    Product(Vec<Expression>),
    /// One over a divisor.
    Reciprocal(Box<Expression>),
    /// The base and the exponent.
    Power(Box<[Expression; 2]>),
    /// A sequence, and as many arguments as it takes.
    Call(Function, Vec<Expression>),
}

impl Node {
    pub(crate) fn at(self, at: usize) -> Expression {
        Expression { at, node: self }
    }
}

impl Expression {
    /// Each letter with its first place, in the order of the text.
    pub fn letters(&self) -> Vec<(&str, usize)> {
        let mut letters = Vec::new();
        self.visit(&mut |part| {
            if let Node::Letter(name) = &part.node {
                letters.push((name.as_str(), part.at));
            }
        });
        letters.sort_by_key(|letter| letter.1);
        let mut seen = BTreeSet::new();
        letters.retain(|letter| seen.insert(letter.0));
        letters
    }

    /// The place of each ±.
    pub fn free_signs(&self) -> Vec<usize> {
        let mut places = Vec::new();
        self.visit(&mut |part| {
            places.extend(matches!(part.node, Node::Signed(Sign::Either, _)).then_some(part.at));
        });
        places
    }

    pub(crate) fn minus(self, other: Self) -> Self {
        let (at, other_at) = (self.at.min(other.at), other.at);
        Node::Sum(vec![
            self,
            Node::Signed(Sign::Minus, other.into()).at(other_at),
        ])
        .at(at)
    }

    fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Self)) {
        visitor(self);
        let parts = match &self.node {
            Node::Number(_) | Node::Letter(_) => &[],
            Node::Signed(_, part) | Node::Reciprocal(part) => std::slice::from_ref(&**part),
            Node::Sum(parts) | Node::Product(parts) | Node::Call(_, parts) => parts.as_slice(),
            Node::Power(parts) => parts.as_slice(),
        };
        parts.iter().for_each(|part| part.visit(visitor));
    }
}
