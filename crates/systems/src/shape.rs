//! What kind of curve one equation is (section 1 of `docs/systems-proof.md`).

use rug::Integer;

use crate::{
    conic::Conic,
    polynomial::Polynomial,
    system::{Equation, Roots, Terms},
};

/// An equation's own letter as a polynomial in another, or `None` if it can have any value.
pub type Branch = Option<Polynomial>;

pub enum Shape {
    /// The shared letter is among these, with no work.
    Few(Vec<Integer>),
    /// d is negative or a square, and c is not 0.
    Finite(Conic),
    /// d is positive and no square, and c is not 0.
    Pell(Conic),
    /// The own letter follows from the shared one, in one of these ways.
    Graph(Vec<Branch>),
    /// The shared letter is this quadratic in the own one.
    Parabola(Polynomial),
}

impl Shape {
    pub fn of(equation: &Equation) -> Self {
        let Equation {
            shared,
            own,
            constant,
        } = equation;
        let solved = |terms: &Terms, divisor: &Integer| {
            let coefficients = [constant, &terms.linear, &terms.square].map(Integer::clone);
            Polynomial::new(coefficients, -divisor.clone())
        };
        if own.is_zero() {
            match shared.roots(constant) {
                Roots::All => Self::Graph(vec![None]),
                Roots::These(values) => Self::Few(values),
            }
        } else if own.square == 0 {
            Self::Graph(vec![Some(solved(shared, &own.linear))])
        } else if shared.is_zero() {
            match equation.own_values(&Integer::ZERO) {
                Roots::These(values) if !values.is_empty() => Self::Graph(
                    values
                        .into_iter()
                        .map(|y| Some(Polynomial::constant(y)))
                        .collect(),
                ),
                _ => Self::Few(Vec::new()),
            }
        } else if shared.square == 0 {
            Self::Parabola(solved(own, &shared.linear))
        } else {
            Self::of_conic(Conic::of(equation))
        }
    }

    fn of_conic(conic: Conic) -> Self {
        let d = conic.d();
        match (conic.c == 0, d.is_perfect_square()) {
            (true, true) => {
                let slope = Polynomial::new([0.into(), d.sqrt()], -conic.b.clone());
                Self::Graph(branches(&conic, &slope.of(&conic.x.unknown())))
            }
            (true, false) => Self::Few(conic.x.values(&Integer::ZERO).collect()),
            _ if conic.is_pell() => Self::Pell(conic),
            (false, _) => Self::Finite(conic),
        }
    }
}

/// The signs that matter for a letter: just + if it is listed from 0 up.
pub fn signs(only_squared: bool) -> &'static [i32] {
    if only_squared { &[1] } else { &[1, -1] }
}

/// The own letter of a conic whose Y is ±`unknown`.
pub fn branches(conic: &Conic, unknown: &Polynomial) -> Vec<Branch> {
    let signs = signs(conic.y.v == 0).iter();
    signs
        .map(|&sign| Some(conic.y.letter(sign).of(unknown)))
        .collect()
}
