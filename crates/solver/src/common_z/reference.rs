//! The reference path: one candidate, in intervals on MPFR and exact integers.

use rug::Integer;

use super::{
    listing::Row,
    report::{Finding, Report, Undecided},
    theorem::{J_END, MODULUS, REACH_FACTOR, SMALL_X, WIDENING},
};
use crate::{
    answer::NearMiss,
    exact::{chebyshev, radicand, recurrence, z_of},
    line_test::{IntervalLine, NearPoint},
    linear_form::{Reduced, bound_exponent},
    real::{Interval, with_enough_bits},
};

/// How the reference path dealt with a candidate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// a·b is a square, so the pair has at most one solution.
    OneField,
    /// A reduction bounded the exponent of a larger solution, and all that was left was tested exactly.
    Reduced {
        /// The multiplier that certifies the bound.
        q: Integer,
        /// j ≤ bound.
        bound: u32,
    },
    /// Left open; [`Report::undecided`] has the reason.
    Open,
}

/// The a of a candidate.
pub(super) fn a_of(x: u128, z: u64) -> u128 {
    let (a, rest) = (radicand(&x.into()).clone()).div_rem(u128::from(z).pow(2).into());
    assert!(rest == 0, "x = {x} is no root of 1 for z = {z}");
    a.to_u128_wrapping()
}

/// Looks for every larger solution that is a power of the candidate, except those of a small j, and
/// for its near misses. Adds what it finds to the report.
pub(super) fn examine(row: Row, x: u128, report: &mut Report) -> Outcome {
    let (a, b) = (a_of(x, row.z), row.b);
    if (Integer::from(a) * b).is_perfect_square() {
        return Outcome::OneField;
    }
    // Each part keeps the least precision that serves it, so that q does not depend on the other.
    let (mut reduced, mut near_misses) = (None, None);
    let attempt = with_enough_bits("the reduction", |bits| {
        let logs = IntervalLogs::of(row, a, x, bits);
        near_misses = near_misses.take().or_else(|| logs.near_misses(row, x));
        reduced = reduced.take().or_else(|| logs.bound_j());
        near_misses.as_ref().and_then(|_| reduced.take())
    });
    match attempt {
        Ok(Reduced { q, bound }) => {
            report.findings.extend(larger_solutions(row, a, x, bound));
            report.near_misses.extend(near_misses.into_iter().flatten());
            Outcome::Reduced { q, bound }
        }
        Err(reason) => {
            let a = Some(a);
            report.undecided.push(Undecided { b, a, reason });
            Outcome::Open
        }
    }
}

/// Tests each power up to the bound whose x is not small.
fn larger_solutions(row: Row, a: u128, x: u128, bound: u32) -> impl Iterator<Item = Finding> {
    let Row { b, z, .. } = row;
    let powers = chebyshev(&x.into()).zip(recurrence((2 * x).into(), 0.into(), z.into()));
    (powers.take(bound as usize).skip(1))
        .filter(move |(x2, z2)| *x2 > SMALL_X && z_of(b, z2).is_some())
        .map(move |(_, z2)| Finding {
            b,
            a,
            z1: z.into(),
            z2,
        })
}

struct IntervalLogs {
    /// A.
    of_x: Interval,
    /// B.
    of_y: Interval,
    of_b: Interval,
    /// log(b/a).
    of_ratio: Interval,
}

impl IntervalLogs {
    fn of(Row { b, y, .. }: Row, a: u128, x: u128, bits: u32) -> Self {
        let acosh = |n: u128| (Interval::of(bits, &*radicand(&n.into())).sqrt() + n).quick_ln();
        let of_b = Interval::of(bits, b).quick_ln();
        Self {
            of_x: acosh(x),
            of_y: acosh(y),
            of_ratio: of_b.clone() - &Interval::of(bits, a).quick_ln(),
            of_b,
        }
    }

    /// Bounds j < 2⁵⁷ in 0 < j·A − k·B + ½·log(b/a) < 1.5·e^(−2jA).
    fn bound_j(self) -> Option<Reduced> {
        bound_exponent(self.of_x, &self.of_y, self.of_ratio, J_END.into())
    }

    /// `None` if the precision is too low.
    fn near_misses(&self, Row { b, z, .. }: Row, x: u128) -> Option<Vec<NearMiss>> {
        let Ok(x) = u64::try_from(x) else {
            return Some(Vec::new());
        };
        let d = self.of_y.clone() - &self.of_x;
        let line = IntervalLine {
            theta: self.of_x.clone() * 2 / &d,
            phi: (self.of_ratio.clone() / 2 - &d) / &d,
            reach: Interval::of(d.bits(), REACH_FACTOR) * &d * &self.of_b,
            widening: WIDENING,
        };
        let near_miss = |NearPoint { i, t, closeness }| {
            let (k, t) = (i.to_u64()? + 1, t.to_u64()?);
            (t.abs_diff(z).is_multiple_of(MODULUS.into())).then_some(NearMiss {
                b,
                x,
                z: z.into(),
                j: k + 2 * t,
                k,
                closeness,
            })
        };
        let points = line.near_points(NearMiss::THRESHOLD)?;
        Some(points.into_iter().filter_map(near_miss).collect())
    }
}
