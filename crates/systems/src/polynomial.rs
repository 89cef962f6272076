//! Polynomials in one or two unknowns with rational coefficients, and how sums of terms are written.

use std::{
    cmp::Reverse,
    ops::{Add, Mul, Neg, Sub},
};

use rug::{Complete, Integer};

use crate::work::{product, words};

/// The exponents of the first unknown and of the second.
pub type Exponents = [u32; 2];

/// A sum of terms over a positive denominator, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Polynomial {
    /// By falling degree, and the first unknown before the second. No coefficient is 0.
    terms: Vec<(Exponents, Integer)>,
    denominator: Integer,
}

impl Polynomial {
    /// The denominator must not be 0.
    pub fn from_terms(
        terms: impl IntoIterator<Item = (Exponents, Integer)>,
        denominator: Integer,
    ) -> Self {
        let mut terms = Vec::from_iter(terms);
        terms.sort_by_key(|&([i, j], _)| Reverse((i + j, i)));
        terms.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 += &next.1;
            }
            next.0 == kept.0
        });
        terms.retain(|(_, c)| *c != 0);
        if denominator == 1 {
            return Self { terms, denominator };
        }
        let coefficients = terms.iter().map(|(_, c)| c);
        let content = coefficients.fold(denominator.clone().abs(), Integer::gcd);
        let divisor = content * denominator.clone().signum();
        terms.iter_mut().for_each(|(_, c)| *c /= &divisor);
        Self {
            terms,
            denominator: denominator / divisor,
        }
    }

    /// (c₀ + c₁·t + …)/denominator, where t is the first unknown.
    pub fn new(coefficients: impl IntoIterator<Item = Integer>, denominator: Integer) -> Self {
        Self::from_terms((0..).map(|i| [i, 0]).zip(coefficients), denominator)
    }

    pub fn constant(value: impl Into<Integer>) -> Self {
        Self::new([value.into()], 1.into())
    }

    /// start + step·t.
    pub fn line(start: impl Into<Integer>, step: impl Into<Integer>) -> Self {
        Self::new([start.into(), step.into()], 1.into())
    }

    /// The same with its two unknowns exchanged.
    pub fn turned(&self) -> Self {
        let terms = self.terms.iter().map(|([i, j], c)| ([*j, *i], c.clone()));
        Self::from_terms(terms, self.denominator.clone())
    }

    /// The terms of the numerator, the leading one first.
    pub fn terms(&self) -> &[(Exponents, Integer)] {
        &self.terms
    }

    /// A coefficient of the numerator.
    pub fn coefficient(&self, exponents: Exponents) -> Integer {
        let term = self.terms.iter().find(|term| term.0 == exponents);
        term.map_or_else(Integer::new, |term| term.1.clone())
    }

    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// 0 for every constant.
    pub fn degree(&self) -> u32 {
        self.terms.first().map_or(0, |([i, j], _)| i + j)
    }

    /// The length of its longest number in words.
    pub fn words(&self) -> u64 {
        let lengths = self.terms.iter().map(|(_, c)| words(c));
        lengths.fold(words(&self.denominator), u64::max)
    }

    /// The cost of its value at numbers of this length.
    pub fn cost_at(&self, words: u64) -> u64 {
        let factors = self.terms.iter().flat_map(|([i, j], _)| 0..i + j);
        let own = self.words();
        let costs = factors.map(|so_far| product(own + u64::from(so_far) * words, words));
        costs.sum::<u64>() + 100
    }

    /// About the cost of putting `inner` in the place of its unknowns.
    pub fn cost_of(&self, inner: &Self) -> u64 {
        let length = self.words() + u64::from(self.degree()) * inner.words();
        let products = self.terms.len() * inner.terms.len().pow(self.degree().min(2));
        products as u64 * (100 + product(length, length))
    }

    pub fn numerator_at(&self, point: [&Integer; 2]) -> Integer {
        let value = |([i, j], c): &(Exponents, Integer)| {
            let factors = (0..i + j).map(|place| point[usize::from(place >= *i)]);
            factors.fold(c.clone(), |value, factor| value * factor)
        };
        let sum = self.terms.iter().map(value).reduce(Add::add);
        sum.unwrap_or_default()
    }

    pub fn is_whole_at(&self, point: [&Integer; 2]) -> bool {
        self.denominator == 1 || self.numerator_at(point).is_divisible(&self.denominator)
    }

    /// The value at a point where it is whole.
    pub fn at(&self, point: [&Integer; 2]) -> Integer {
        self.numerator_at(point) / &self.denominator
    }

    /// This polynomial in one unknown, of `inner`.
    pub fn of(&self, inner: &Self) -> Self {
        self.of_both([inner, inner])
    }

    /// This polynomial of two others.
    pub fn of_both(&self, inner: [&Self; 2]) -> Self {
        let value = |([i, j], c): &(Exponents, Integer)| {
            let factors = (0..i + j).map(|place| inner[usize::from(place >= *i)]);
            let start = Self::new([c.clone()], self.denominator.clone());
            factors.fold(start, |value, factor| &value * factor)
        };
        let sum = self
            .terms
            .iter()
            .map(value)
            .reduce(|sum, next| &sum + &next);
        sum.unwrap_or_else(|| Self::constant(0))
    }

    pub fn written(&self, letter: &str) -> String {
        self.written_in([letter; 2])
    }

    pub fn written_in(&self, [first, second]: [&str; 2]) -> String {
        let terms = self.terms.iter();
        let sum = written_sum(terms.map(|([i, j], c)| (c, power(first, *i) + &power(second, *j))));
        match (self.denominator == 1, self.terms.len() > 1) {
            (true, _) => sum,
            (false, false) => format!("{sum}/{}", self.denominator),
            (false, true) => format!("({sum})/{}", self.denominator),
        }
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "denominators multiply")]
    fn add(self, other: Self) -> Polynomial {
        let sides = [(self, other), (other, self)].into_iter();
        let terms = sides.flat_map(|(one, other)| {
            let terms = one.terms.iter();
            terms.map(|(exponents, c)| (*exponents, (c * &other.denominator).into()))
        });
        Polynomial::from_terms(terms, (&self.denominator * &other.denominator).into())
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "exponents add")]
    fn mul(self, other: Self) -> Polynomial {
        let terms = self.terms.iter().flat_map(|([i, j], left)| {
            let terms = other.terms.iter();
            terms.map(move |([k, l], right)| ([i + k, j + l], (left * right).into()))
        });
        Polynomial::from_terms(terms, (&self.denominator * &other.denominator).into())
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        Polynomial::from_terms(self.terms.clone(), -self.denominator.clone())
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: Self) -> Polynomial {
        self + &-other
    }
}

/// A letter to a power of at most 9, as a factor: nothing for the power 0.
pub fn power(letter: &str, degree: u32) -> String {
    let exponents = ["", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"];
    match degree {
        0 => String::new(),
        _ => format!("{letter}{}", exponents[degree as usize - 1]),
    }
}

/// Coefficients times factors, as in `3x² − y² + 1`. Terms that are 0 are left out.
pub fn written_sum<'a>(terms: impl IntoIterator<Item = (&'a Integer, String)>) -> String {
    let mut sum = String::new();
    for (coefficient, factor) in terms.into_iter().filter(|term| *term.0 != 0) {
        sum += match (sum.is_empty(), *coefficient < 0) {
            (true, false) => "",
            (true, true) => "−",
            (false, false) => " + ",
            (false, true) => " − ",
        };
        let size = coefficient.abs_ref().complete();
        if size != 1 || factor.is_empty() {
            sum += &size.to_string();
        }
        sum += &factor;
    }
    if sum.is_empty() { "0".into() } else { sum }
}
