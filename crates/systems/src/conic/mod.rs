//! One equation in which both letters are squared (section 2 of `docs/systems-proof.md`).

mod classes;
mod cycle;
mod finite;
mod lattice;
mod orbits;
mod scan;

pub use classes::{Classes, Units};
#[cfg(test)]
pub use orbits::Unit;
pub use orbits::{Orbits, Point};
use rug::Integer;

use crate::{
    polynomial::Polynomial,
    primes::factor,
    system::{Equation, Terms},
    whole::Whole,
    work::{Factors, Stop, Work, words},
};

/// How a letter x gives an unknown X of a conic: k·X = u·x + v, with k and u positive.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Axis<Z = Integer> {
    pub k: Z,
    pub u: Z,
    pub v: Z,
}

impl<Z: Whole> Axis<Z> {
    /// X is the letter itself.
    #[inline]
    fn plain() -> Self {
        let (k, u, v) = (Z::of(1), Z::of(1), Z::of(0));
        Self { k, u, v }
    }

    fn completing(terms: &Terms<Z>) -> Self {
        let twice = terms.square.shifted(1);
        let divisor = twice.gcd(&terms.linear).with_sign_of(&twice);
        Self {
            k: Z::of(1),
            u: twice.over(&divisor),
            v: terms.linear.over(&divisor),
        }
    }

    fn to<W: Whole>(&self) -> Axis<W> {
        let [k, u, v] = [&self.k, &self.u, &self.v].map(Z::to);
        Axis { k, u, v }
    }

    /// The whole values of the letter that ±X stands for.
    pub fn values(&self, size: &Z) -> impl Iterator<Item = Z> {
        [size.negated(), size.clone()]
            .into_iter()
            .filter_map(|unknown| self.value(&unknown))
    }

    /// The value of the letter that X stands for, if it is whole.
    #[inline]
    pub fn value(&self, unknown: &Z) -> Option<Z> {
        if self.k.is(1) && self.u.is(1) {
            return Some(unknown.minus(&self.v));
        }
        self.k.times(unknown).minus(&self.v).exactly_over(&self.u)
    }
}

impl Axis {
    /// The letter in terms of sign·X.
    pub fn letter(&self, sign: i32) -> Polynomial {
        Polynomial::new([-self.v.clone(), self.k.clone() * sign], self.u.clone())
    }

    /// X in terms of the letter.
    pub fn unknown(&self) -> Polynomial {
        Polynomial::new([self.v.clone(), self.u.clone()], self.k.clone())
    }
}

/// a·X² + b·Y² = c, with a > 0, b ≠ 0 and no factor common to all three.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Conic<Z = Integer> {
    pub a: Z,
    pub b: Z,
    pub c: Z,
    pub x: Axis<Z>,
    pub y: Axis<Z>,
}

/// A conic whose c is prime to a·b.
#[derive(Clone, Debug)]
pub struct NormalForm<Z = Integer> {
    pub conic: Conic<Z>,
    /// The multiple of c that the equation had at first. Other equations may have it too.
    constant: Z,
}

impl<Z: Whole> Conic<Z> {
    /// Completes both squares. Neither may be missing.
    pub fn of(equation: &Equation<Z>) -> Self {
        let Equation {
            shared,
            own,
            constant,
        } = equation;
        if shared.linear.is_zero() && own.linear.is_zero() {
            return Self::diagonal(&shared.square, &own.square, &constant.negated());
        }
        let (x, y) = (Axis::completing(shared), Axis::completing(own));
        let a = y.u.squared().times(&shared.square);
        let b = x.u.squared().times(&own.square);
        let c = (x.v.squared().times(&a).plus(&y.v.squared().times(&b)))
            .minus(&x.u.times(&y.u).squared().times(constant));
        Self {
            x,
            y,
            ..Self::diagonal(&a, &b, &c)
        }
    }

    /// a·x² + b·y² = c, where neither a nor b is 0.
    #[inline]
    pub fn diagonal(a: &Z, b: &Z, c: &Z) -> Self {
        let divisor = a.gcd(b).gcd(c).with_sign_of(a);
        Self {
            a: a.over(&divisor),
            b: b.over(&divisor),
            c: c.over(&divisor),
            x: Axis::plain(),
            y: Axis::plain(),
        }
    }

    /// The same conic in other integers.
    pub fn to<W: Whole>(&self) -> Conic<W> {
        let [a, b, c] = [&self.a, &self.b, &self.c].map(Z::to);
        Conic {
            a,
            b,
            c,
            x: self.x.to(),
            y: self.y.to(),
        }
    }

    /// d = −a·b.
    #[inline]
    pub fn d(&self) -> Z {
        self.a.times(&self.b).negated()
    }

    /// Whether c is not 0, and d is positive and no square.
    pub fn is_pell(&self) -> bool {
        !self.c.is_zero() && self.b.is_negative() && self.d().exact_root().is_none()
    }

    /// Whether d₁·d₂ is a square.
    pub fn shares_a_field_with(&self, other: &Self) -> bool {
        self.d().times(&other.d()).exact_root().is_some()
    }

    /// Whether the two conics have the same centre s and the same ν, for conics with k = 1.
    pub fn is_proportional_to(&self, other: &Self) -> bool {
        self.c.times(&other.a) == other.c.times(&self.a) && self.x == other.x
    }

    /// Moves each prime that c shares with a or b into an unknown. c must not be 0.
    #[inline]
    pub fn normal_form(&self, work: &mut Work) -> Result<NormalForm<Z>, Stop> {
        let (mut conic, constant) = (self.clone(), self.c.clone());
        let shared = constant.gcd(&self.d());
        if !shared.is(1) {
            // The factors of a long constant are kept, and hints are meant for it.
            let multiple = if words(&shared) == 1 {
                &shared
            } else {
                &constant
            };
            for (p, _) in &factor(multiple, work)? {
                conic.move_into_unknowns(p);
            }
        }
        Ok(NormalForm { conic, constant })
    }

    fn move_into_unknowns(&mut self, p: &Z) {
        let Self { a, b, c, x, y } = self;
        while let Some(less) = c.exactly_over(p) {
            match (a.exactly_over(p), b.exactly_over(p)) {
                (None, None) => break,
                (Some(first), Some(second)) => (*a, *b) = (first, second),
                (None, Some(second)) => (*a, *b, x.k) = (a.times(p), second, x.k.times(p)),
                (Some(first), None) => (*a, *b, y.k) = (first, b.times(p), y.k.times(p)),
            }
            *c = less;
        }
    }
}

impl Conic {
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
}

impl<Z: Whole> NormalForm<Z> {
    /// The factors of c.
    fn factors(&self, work: &mut Work) -> Result<Factors<Z>, Stop> {
        let mut factors = factor(&self.constant, work)?;
        let mut moved = self.constant.over(&self.conic.c);
        for (p, exponent) in &mut factors {
            while let Some(less) = moved.exactly_over(p) {
                (moved, *exponent) = (less, *exponent - 1);
            }
        }
        factors.retain(|(_, exponent)| *exponent > 0);
        Ok(factors)
    }

    /// A prime that divides a and b, and so not c, rules out every solution.
    fn has_common_factor(&self) -> bool {
        !self.conic.a.gcd(&self.conic.b).is(1)
    }
}
