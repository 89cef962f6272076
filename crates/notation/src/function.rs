//! The sequences that an expression may call, and powers: exact, and bounded in size.

use rug::{Integer, Rational, ops::Pow};

use crate::{evaluate::MAX_DIGITS, fault::Cause};

/// A value midway may be this long. That is more than the eighth power of any coefficient.
const MAX_BITS: u32 = 32 * MAX_DIGITS;

/// A sequence. Its first argument is the index, which may be negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Function {
    /// Fₙ: 0, 1, 1, 2, …
    Fibonacci,
    /// Lₙ: 2, 1, 3, 4, …
    Lucas,
    /// Tₙ(x): 1, x, 2x² − 1, …
    ChebyshevT,
    /// Uₙ(x): 1, 2x, 4x² − 1, …
    ChebyshevU,
}

impl Function {
    /// By its name here, or in Sage, sympy, PARI, Maple or Mathematica.
    pub(crate) fn named(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().replace('_', "").as_str() {
            "fib" | "fibonacci" => Some(Self::Fibonacci),
            "lucas" | "lucasl" => Some(Self::Lucas),
            "chebyshevt" => Some(Self::ChebyshevT),
            "chebyshevu" => Some(Self::ChebyshevU),
            _ => None,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Fibonacci => "fib",
            Self::Lucas => "lucas",
            Self::ChebyshevT => "chebyshev_t",
            Self::ChebyshevU => "chebyshev_u",
        }
    }

    pub(crate) fn arity(self) -> usize {
        match self {
            Self::Fibonacci | Self::Lucas => 1,
            Self::ChebyshevT | Self::ChebyshevU => 2,
        }
    }

    /// There must be as many arguments as it takes.
    pub(crate) fn at(self, arguments: &[Rational]) -> Result<Rational, Cause> {
        if !arguments[0].is_integer() {
            return Err(format!("the index of {} must be a whole number", self.name()).into());
        }
        let index = arguments[0].numer().to_i64().ok_or(Cause::TooLarge)?;
        let (p, q) = match self {
            Self::Fibonacci | Self::Lucas => (1.into(), -1),
            Self::ChebyshevT | Self::ChebyshevU => (arguments[1].clone() * 2u32, 1),
        };
        let [u, v] = lucas_pair(
            &p,
            q,
            i128::from(index) + i128::from(self == Self::ChebyshevU),
        )?;
        Ok(match self {
            Self::Fibonacci | Self::ChebyshevU => u,
            Self::Lucas => v,
            Self::ChebyshevT => v / 2u32,
        })
    }
}

/// Lucas's Uₙ(P, Q) and Vₙ(P, Q) for Q = ±1, by doubling the index.
fn lucas_pair(p: &Rational, q: i32, n: i128) -> Result<[Rational; 2], Cause> {
    let companion = |u: &Rational, next: &Rational| next.clone() * 2u32 - u.clone() * p;
    let (mut u, mut next) = (Rational::new(), Rational::from(1));
    let size = n.unsigned_abs();
    for bit in (0..u128::BITS - size.leading_zeros()).rev() {
        let even = companion(&u, &next) * &u;
        let odd = bounded(next.square() - u.square() * q)?;
        (u, next) = match size >> bit & 1 {
            0 => (even, odd),
            _ => (odd.clone(), odd * p - even * q),
        };
    }
    let v = companion(&u, &next);
    let q_to_n = if size % 2 == 1 { q } else { 1 };
    Ok(if n < 0 {
        [-u * q_to_n, v * q_to_n]
    } else {
        [u, v]
    })
}

/// The exponent may be negative, and 0⁰ is 1.
pub(crate) fn power(base: Rational, exponent: &Rational) -> Result<Rational, Cause> {
    if !exponent.is_integer() {
        return Err("an exponent must be a whole number".into());
    } else if base == 0 && *exponent < 0 {
        return Err("this divides by 0".into());
    }
    let exponent: &Integer = exponent.numer();
    // Each factor adds at least this many bits.
    let growth = bits(&base) - 1;
    if growth == 0 && *exponent != 0 {
        return Ok(if exponent.is_odd() { base } else { base.abs() });
    }
    let fits = |e: &i32| growth.saturating_mul(e.unsigned_abs()) <= MAX_BITS;
    let exponent = exponent.to_i32().filter(fits).ok_or(Cause::TooLarge)?;
    bounded(base.pow(exponent))
}

/// The length of its numerator or its denominator, whichever is longer.
pub(crate) fn bits(value: &Rational) -> u32 {
    (value.numer().significant_bits()).max(value.denom().significant_bits())
}

pub(crate) fn bounded(value: Rational) -> Result<Rational, Cause> {
    (bits(&value) <= MAX_BITS)
        .then_some(value)
        .ok_or(Cause::TooLarge)
}
