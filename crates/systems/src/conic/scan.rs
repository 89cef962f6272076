//! The classes of a Pell equation with a short unit, with no factoring (Lemma M in
//! `docs/systems-proof.md`).
//!
//! Write the normal form as p·S − q·R = |c|, where S and R are X² and Y² in some order. Its whole
//! points lie on one progression, and each class or its conjugate has one among the first few.

use super::{Conic, Units, cycle::short_unit, orbits::Unit};
use crate::whole::{Whole, word};

/// With coefficients of up to this length, S and R stay below 2⁶².
const COEFFICIENT_BITS: u32 = 46;
/// A scan has fewer than 2^(this + 2) steps.
const STEP_BITS: u32 = 13;

/// The (X, Y) of the solutions with X, Y ≥ 0 and α² ≤ ε·|c|.
pub struct Scan {
    /// S and R.
    squares: [i64; 2],
    /// q and p.
    strides: [i64; 2],
    steps: u32,
    /// Whether S is Y².
    is_exchanged: bool,
}

impl Scan {
    /// The scan of a normal form and its unit, if that is likely to be quicker than the lattices.
    #[inline]
    pub fn if_short<Z: Whole>(conic: &Conic<Z>, units: Units) -> Option<(Self, Unit<Z>)> {
        let short = |n: &Z| i64::try_from(n.word()?).ok()?.checked_abs();
        let (a, b, c) = (short(&conic.a)?, short(&conic.b)?, short(&conic.c)?);
        if (a | b) >> COEFFICIENT_BITS != 0 {
            return None;
        }
        let (d, c_bits) = (i128::from(a) * i128::from(b), c.ilog2() + 1);
        // There are about |c|·t/2d steps. A longer c has more lattices, and is harder to factor.
        let step_bits = (6 + c_bits / 4).min(STEP_BITS);
        let most_bits = (word::bits(d) + step_bits).checked_sub(c_bits)?;
        let halves = units == Units::Halves && c % 2 == 0 && d % 8 == 5 && d > 5;
        let unit = short_unit(&Z::from(d), most_bits, halves)?;

        let is_exchanged = conic.c.is_negative();
        let (p, q) = if is_exchanged { (b, a) } else { (a, b) };
        let mut scan = Self {
            squares: [0, 0],
            strides: [q, p],
            steps: 0,
            is_exchanged,
        };
        let top = (i128::from(c) * (unit.trace().word()? + 2)) >> 2;
        if let Some(r) = least_r(p, q, c) {
            let start = i128::from(c) + i128::from(q) * i128::from(r);
            if start <= top {
                scan.squares = [word::quotient(start, p.into())?.try_into().ok()?, r];
                scan.steps = (word::quotient(top - start, d)? + 1).try_into().ok()?;
            }
        }
        Some((scan, unit))
    }

    pub fn cost(&self) -> u64 {
        500 + 3 * u64::from(self.steps)
    }
}

/// The least R ≥ 0 for which p divides c + q·R, if there is one. c must be prime to p·q.
#[inline]
fn least_r(p: i64, q: i64, c: i64) -> Option<i64> {
    // The equations of a tuple have a point with S = R. Then p is prime to q, since p − q divides c.
    if c.checked_rem(p - q) == Some(0) {
        return Some((c / (p - q)).rem_euclid(p));
    }
    let inverse = word::short_inverse(q, p)?;
    let (_, r) = word::divide(i128::from(-c % p) * i128::from(inverse), p.into())?;
    Some(r as i64)
}

impl Iterator for Scan {
    type Item = [i64; 2];

    #[inline]
    fn next(&mut self) -> Option<[i64; 2]> {
        while self.steps > 0 {
            let [s, r] = self.squares;
            self.squares = [s + self.strides[0], r + self.strides[1]];
            self.steps -= 1;
            if word::may_be_square(s as u64) & word::may_be_square(r as u64)
                && let Some(first) = word::exact_root(s.into())
                && let Some(second) = word::exact_root(r.into())
            {
                let (first, second) = (first as i64, second as i64);
                return Some(if self.is_exchanged {
                    [second, first]
                } else {
                    [first, second]
                });
            }
        }
        None
    }
}
