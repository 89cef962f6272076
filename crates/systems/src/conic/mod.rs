//! One equation in which both letters are squared (section 2 of `docs/systems-proof.md`).

mod cycle;
mod finite;
mod lattice;
mod orbits;

pub use orbits::{Classes, Orbits, Point};
use rug::{Complete, Integer};

use crate::{
    polynomial::Polynomial,
    primes::factor,
    system::{Equation, Terms},
    work::{Factors, Stop, Work},
};

/// How a letter x gives an unknown X of a conic: k·X = u·x + v, with k and u positive.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Axis {
    pub k: Integer,
    pub u: Integer,
    pub v: Integer,
}

impl Axis {
    fn completing(terms: &Terms) -> Self {
        let twice = terms.square.clone() * 2u32;
        let divisor = twice.clone().gcd(&terms.linear) * twice.clone().signum();
        Self {
            k: 1.into(),
            u: twice / &divisor,
            v: &terms.linear / divisor,
        }
    }

    /// The letter in terms of sign·X.
    pub fn letter(&self, sign: i32) -> Polynomial {
        Polynomial::new([-self.v.clone(), self.k.clone() * sign], self.u.clone())
    }

    /// X in terms of the letter.
    pub fn unknown(&self) -> Polynomial {
        Polynomial::new([self.v.clone(), self.u.clone()], self.k.clone())
    }

    /// The whole values of the letter that ±X stands for.
    pub fn values(&self, size: &Integer) -> impl Iterator<Item = Integer> {
        let scaled = (&self.k * size).complete();
        let numerators = [-scaled.clone() - &self.v, scaled - &self.v].into_iter();
        numerators
            .filter(|n| n.is_divisible(&self.u))
            .map(|n| n / &self.u)
    }
}

/// a·X² + b·Y² = c, with a > 0, b ≠ 0 and no factor common to all three.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Conic {
    pub a: Integer,
    pub b: Integer,
    pub c: Integer,
    pub x: Axis,
    pub y: Axis,
}

/// A conic whose c is prime to a·b, with the factors of c.
#[derive(Clone, Debug)]
pub struct NormalForm {
    pub conic: Conic,
    factors: Factors,
}

impl Conic {
    /// Completes both squares. Neither may be missing.
    pub fn of(equation: &Equation) -> Self {
        let (x, y) = (
            Axis::completing(&equation.shared),
            Axis::completing(&equation.own),
        );
        let a = y.u.clone().square() * &equation.shared.square;
        let b = x.u.clone().square() * &equation.own.square;
        let c = x.v.clone().square() * &a + y.v.clone().square() * &b
            - (&x.u * &y.u).complete().square() * &equation.constant;
        let divisor = a.clone().gcd(&b).gcd(&c) * a.clone().signum();
        let [a, b, c] = [a, b, c].map(|n| n / &divisor);
        Self { a, b, c, x, y }
    }

    /// d = −a·b.
    pub fn d(&self) -> Integer {
        -(&self.a * &self.b).complete()
    }

    /// A guess at how hard it is to solve: the bits of c, which is factored, and of d.
    pub fn difficulty(&self) -> u32 {
        [&self.a, &self.b, &self.c]
            .map(Integer::significant_bits)
            .iter()
            .sum()
    }

    /// Y² in terms of X.
    pub fn y_squared(&self) -> Polynomial {
        Polynomial::new([self.c.clone(), 0.into(), -self.a.clone()], self.b.clone())
    }

    /// The P and Q in X alone with which a polynomial in X and Y is P + Q·Y on the conic.
    pub fn reduced(&self, polynomial: &Polynomial) -> [Polynomial; 2] {
        let (mut parts, square) = ([0, 0].map(Polynomial::constant), self.y_squared());
        for ([i, j], c) in polynomial.terms() {
            let term =
                Polynomial::from_terms([([*i, 0], c.clone())], polynomial.denominator().clone());
            let part = &mut parts[*j as usize % 2];
            *part = &*part + &(0..j / 2).fold(term, |term, _| &term * &square);
        }
        parts
    }

    /// Whether the two conics have the same centre s and the same ν, for conics with k = 1.
    pub fn is_proportional_to(&self, other: &Self) -> bool {
        self.x == other.x && (&self.c * &other.a).complete() == (&other.c * &self.a).complete()
    }

    /// Moves each prime that c shares with a or b into an unknown. c must not be 0.
    pub fn normal_form(&self, work: &mut Work) -> Result<NormalForm, Stop> {
        let mut conic = self.clone();
        let mut factors = factor(&self.c, work)?;
        let Self { a, b, c, x, y } = &mut conic;
        for (p, exponent) in &mut factors {
            let p = &*p;
            while *exponent > 0 {
                match (a.is_divisible(p), b.is_divisible(p)) {
                    (false, false) => break,
                    (true, true) => (*a, *b) = ((&*a / p).into(), (&*b / p).into()),
                    (false, true) => {
                        (*a, *b) = ((&*a * p).into(), (&*b / p).into());
                        x.k *= p;
                    }
                    (true, false) => {
                        (*a, *b) = ((&*a / p).into(), (&*b * p).into());
                        y.k *= p;
                    }
                }
                *c /= p;
                *exponent -= 1;
            }
        }
        factors.retain(|(_, exponent)| *exponent > 0);
        Ok(NormalForm { conic, factors })
    }
}

impl NormalForm {
    /// A prime that divides a and b, and so not c, rules out every solution.
    fn has_common_factor(&self) -> bool {
        self.conic.a.gcd_ref(&self.conic.b).complete() != 1
    }
}
