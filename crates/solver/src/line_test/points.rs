//! Lemma 9 of `docs/fast-path.md`: the points at which a line very nearly meets an integer, in
//! intervals and exact integers.

use rug::{Float, Integer, ops::DivRounding, ops::RemRounding};

use crate::real::{Interval, Scaled};

/// t·θ + φ for 1 ≤ t ≤ L. Its closeness to i at t is |t·θ + φ − i|·L²/(`widening`·t).
pub(crate) struct IntervalLine {
    pub theta: Interval,
    pub phi: Interval,
    /// L.
    pub reach: Interval,
    pub widening: u32,
}

/// Coprime i and t, and their closeness rounded to the nearest double.
pub(crate) struct NearPoint {
    pub i: Integer,
    pub t: Integer,
    pub closeness: f64,
}

impl IntervalLine {
    /// Every point whose closeness is below the threshold. `None` if the precision is too low.
    pub fn near_points(&self, threshold: f64) -> Option<Vec<NearPoint>> {
        let (bits, mut found) = (self.theta.bits(), Vec::new());
        let [last, at_most] = ends(&*self.reach.scaled()?).map(|end| end >> bits);
        if last != at_most {
            return None;
        }
        if last == 0 {
            return Some(found);
        }
        let (theta, phi) = (self.theta.scaled()?, self.phi.scaled()?);
        let widened = threshold * f64::from(self.widening);
        let window = window(widened, &last, [&theta.width, &phi.width], bits)?;
        for (i, t) in points_near_line(&theta.lo, &phi.lo, &last, &window, bits) {
            if Integer::from(i.gcd_ref(&t)) == 1 {
                let closeness = self.closeness(&i, &t, threshold)?;
                found.extend(closeness.map(|closeness| NearPoint { i, t, closeness }));
            }
        }
        Some(found)
    }

    /// The closeness rounded to the nearest double, if it is below the threshold.
    fn closeness(&self, i: &Integer, t: &Integer, threshold: f64) -> Option<Option<f64>> {
        let (bits, t) = (self.theta.bits(), t.to_u128()?);
        let distance = Interval::of(bits, i) - &(self.theta.clone() * t + &self.phi);
        let scale = t * u128::from(self.widening);
        let signed = (distance * &self.reach * &self.reach / scale).scaled()?;
        let ends =
            ends(&signed).map(|end| Float::with_val(end.significant_bits().max(1), end) >> bits);
        let [lower, upper] = ends.each_ref().map(Float::to_f64);
        let below = ends.map(|end| end.abs() < threshold);
        (lower == upper && below[0] == below[1]).then_some(below[0].then_some(lower.abs()))
    }
}

/// A near miss has |t·θ + φ − i| < threshold/⌊L⌋. This is that bound with the errors of θ and φ
/// added, all in units of 2^−bits. `None` if the errors would more than double it.
fn window(
    threshold: f64,
    last: &Integer,
    [theta_error, phi_error]: [&Integer; 2],
    bits: u32,
) -> Option<Integer> {
    let exact = (Float::with_val(53, threshold) << bits).to_integer()? / last + 1u32;
    let errors = Integer::from(last * theta_error) + phi_error;
    (errors <= exact).then(|| exact + errors)
}

fn ends(Scaled { lo, width }: &Scaled) -> [Integer; 2] {
    [lo.clone(), Integer::from(lo + width)]
}

/// Every (i, t) with 1 ≤ t ≤ `last` and |t·θ + φ − i·2^bits| ≤ `width` (Lemma 9).
fn points_near_line(
    theta: &Integer,
    phi: &Integer,
    last: &Integer,
    width: &Integer,
    bits: u32,
) -> Vec<(Integer, Integer)> {
    let (p, q) = last_convergent(theta, last, bits);
    let slope = Integer::from(&q * theta) - (p.clone() << bits);
    let (offset, width) = (Integer::from(&q * phi), Integer::from(&q * width));
    let inverse = p.clone().invert(&q).unwrap_or_default();

    // With n = i·q − t·p the inequality reads |t·slope + offset − n·2^bits| ≤ width.
    let rise = Integer::from(&slope * last);
    let mut n = (rise.clone().min(Integer::ZERO) + &offset - &width) >> bits;
    let last_n = (rise.max(Integer::ZERO) + &offset + &width) >> bits;
    let mut points = Vec::new();
    while n <= last_n {
        let target = (n.clone() << bits) - &offset;
        let (from, to) = if slope == 0 {
            (
                Integer::from(1),
                if *target.as_abs() <= width {
                    last.clone()
                } else {
                    Integer::ZERO
                },
            )
        } else {
            let target = target * slope.clone().signum();
            let size = slope.clone().abs();
            (
                (target.clone() - &width).div_ceil(&size).max(1.into()),
                (target + &width).div_floor(&size).min(last.clone()),
            )
        };
        let mut t = (-Integer::from(&n * &inverse) - &from).rem_euc(&q) + from;
        while t <= to {
            points.push(((Integer::from(&t * &p) + &n) / &q, t.clone()));
            t += &q;
        }
        n += 1;
    }
    points
}

/// The last convergent p/q of θ/2^bits with q ≤ `last`.
fn last_convergent(theta: &Integer, last: &Integer, bits: u32) -> (Integer, Integer) {
    let (mut numerator, mut denominator) = (theta.clone(), Integer::from(1) << bits);
    let (mut before, mut here) = (
        (Integer::ZERO, Integer::from(1)),
        (Integer::from(1), Integer::ZERO),
    );
    while denominator != 0 {
        let (quotient, rest) = numerator.div_rem_floor(denominator.clone());
        let next = (
            before.0 + &quotient * &here.0,
            before.1 + &quotient * &here.1,
        );
        if next.1 > *last {
            break;
        }
        (before, here, numerator, denominator) = (here, next, denominator, rest);
    }
    here
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reach_that_may_be_on_either_side_of_an_integer_gives_no_answer() {
        let third = |n: u32| Interval::of(192, n) / 3;
        let points = |reach| {
            let line = IntervalLine {
                theta: third(1),
                phi: third(2) / 7,
                reach,
                widening: 1,
            };
            line.near_points(1e-6)
        };
        assert!(points(third(4)).is_some());
        assert!(points(third(1) * 3).is_none());
    }

    #[test]
    fn the_points_near_a_line_are_those_of_a_search() {
        let (mut rng, mut total) = (fastrand::Rng::with_seed(33), 0);
        for _ in 0..3000 {
            // Few bits make rational and nearly rational θ common.
            let bits = rng.u32(1..16);
            let (theta, phi) = (rng.i64(0..9 << bits), rng.i64(-4 << bits..4 << bits));
            let (last, width) = (rng.i64(1..200), rng.i64(0..1 << (bits / 2)));
            let near = |t: i64| {
                let value = t * theta + phi;
                ((value - width + (1 << bits) - 1) >> bits..=(value + width) >> bits)
                    .map(move |i| (i.into(), t.into()))
            };
            let expected: Vec<(Integer, Integer)> = (1..=last).flat_map(near).collect();
            let mut found = points_near_line(
                &theta.into(),
                &phi.into(),
                &last.into(),
                &width.into(),
                bits,
            );
            found.sort_by(|one, other| (&one.1, &one.0).cmp(&(&other.1, &other.0)));
            assert_eq!(found, expected, "{theta}, {phi}, {last}, {width}, {bits}");
            total += found.len();
        }
        assert!(total > 10_000);
    }

    #[test]
    fn the_upper_end_is_a_width_above_the_lower() {
        let (lo, width) = ((-5).into(), 3.into());
        assert_eq!(ends(&Scaled { lo, width }), [-5, -2]);
    }

    /// Only a near miss at the very end of a line, and at the threshold, would show a narrower one.
    #[test]
    fn the_window_is_rounded_up_and_takes_in_both_errors() {
        let with = |phi_error: u32| window(0.25, &10.into(), [&3.into(), &phi_error.into()], 12);
        assert_eq!(with(7), Some((103 + 30 + 7).into()));
        assert_eq!((with(73), with(74)), (Some(206.into()), None));
    }
}
