//! The least solution ε = z₁ + x₁√b of z² − b·x² = 1, and its powers.

mod compose;
pub(crate) mod cycle;
mod infrastructure;
mod small;

use std::mem::swap;

pub(crate) use compose::gcd_and_cofactor;
pub(crate) use infrastructure::log_unit;
use rug::Integer;
pub(crate) use small::small_solutions;

use crate::exact::recurrence;
use cycle::Ideal;

/// The largest b whose unit is found: the key of an ideal must fit 64 bits.
pub(crate) const MAX_UNIT_B: u128 = 9 * 10u128.pow(18);

/// (z₁, x₁) for a b that is no square, unless x₁ has more than `max_bits` bits.
pub(crate) fn least_solution(b: u64, max_bits: u32) -> Option<(Integer, Integer)> {
    let root = b.isqrt();
    let mut ideal = Ideal::principal(b, root).step(root).1;
    let (mut before, mut x) = (Integer::new(), Integer::from(1));
    let mut odd = true;
    // A convergent has norm +1 when Q returns to 1 after an even number of steps.
    while max_bits == u32::MAX || x.significant_bits() <= max_bits {
        if ideal.q == 1 && !odd {
            return Some((before + &x * root, x));
        }
        let (a, next) = ideal.step(root);
        before += &x * a;
        swap(&mut before, &mut x);
        (ideal, odd) = (next, !odd);
    }
    None
}

/// (z, x) with z + x√b = εⁿ, for n = 1, 2, …
pub(crate) fn powers((z1, x1): (Integer, Integer)) -> impl Iterator<Item = (Integer, Integer)> {
    let trace = Integer::from(&z1 << 1);
    recurrence(trace.clone(), 1.into(), z1).zip(recurrence(trace, 0.into(), x1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{is_square, testing::oeis_terms};

    fn solution_or_trivial(b: u64) -> (Integer, Integer) {
        if is_square(b) {
            (1.into(), 0.into())
        } else {
            least_solution(b, u32::MAX).unwrap()
        }
    }

    #[test]
    fn least_solutions_agree_with_a_search() {
        for b in (2..61).filter(|&b| !is_square(b)) {
            let x = (1..).find(|x| is_square(b * x * x + 1)).unwrap();
            let expected = ((b * x * x + 1).isqrt().into(), x.into());
            assert_eq!(least_solution(b, x.ilog2() + 1), Some(expected));
            assert_eq!(least_solution(b, x.ilog2()), None);
        }
    }

    #[test]
    fn powers_solve_the_equation() {
        let first: Vec<_> = powers(least_solution(24, 64).unwrap()).take(3).collect();
        assert_eq!(
            first,
            [(5, 1), (49, 10), (485, 99)].map(|(z, x)| (z.into(), x.into()))
        );
    }

    #[test]
    fn least_solutions_and_their_records_agree_with_the_oeis() {
        let Some(z) = oeis_terms("A002350") else {
            return;
        };
        let x = oeis_terms("A002349").unwrap();
        assert!(
            z.iter()
                .zip(1..)
                .all(|(z, b)| solution_or_trivial(b).0 == *z)
        );
        assert!(
            x.iter()
                .zip(1..)
                .all(|(x, b)| solution_or_trivial(b).1 == *x)
        );

        // Records are found from the logarithm, as sweeps see it.
        let (at, values) = (
            oeis_terms("A033316").unwrap(),
            oeis_terms("A033315").unwrap(),
        );
        let mut largest = -1.0;
        let records = (1..).filter(|&b| {
            let log = if is_square(b) {
                0.0
            } else {
                log_unit(b, 192).unwrap().lower().to_f64()
            };
            let record = log > largest + 1e-9;
            largest = f64::max(largest, log);
            record
        });
        let records: Vec<u64> = records.take(at.len()).collect();
        assert_eq!(at, records);
        assert!(
            values
                .iter()
                .zip(records)
                .all(|(z, b)| solution_or_trivial(b).0 == *z)
        );
    }
}
