//! The values of a that fit an x. For display: no verdict rests on this factoring.

use std::collections::BTreeMap;

use rug::Integer;

use crate::thread_state::with_default_rounding;

const MOST_VALUES: usize = 100_000;

/// Every a for which x² − a·y² = 1 has a solution with this x, ascending.
/// `None` if x is below 2 or not below 2¹²⁷, or more than 100 000 values fit.
///
/// ```
/// let values = pellsweep_solver::fitting_a(&10.into()).unwrap();
/// assert_eq!(values, [11, 99]);
/// ```
pub fn fitting_a(x: &Integer) -> Option<Vec<Integer>> {
    let x = x.to_u128().filter(|x| (2..1 << 127).contains(x))?;
    let mut exponents = BTreeMap::new();
    for half in [x - 1, x + 1].into_iter().filter(|&half| half > 1) {
        let found = with_default_rounding(|| machine_factor::factorize_128(half));
        for (&prime, &power) in found.factors.iter().zip(&found.powers).take(found.len) {
            *exponents.entry(prime).or_insert(0) += usize::from(power);
        }
    }
    let mut values = vec![Integer::from(x).square() - 1u32];
    for (prime, exponent) in exponents {
        let (square, known) = (Integer::from(prime).square(), values.len());
        if known * (exponent / 2 + 1) > MOST_VALUES {
            return None;
        }
        for i in 0..known * (exponent / 2) {
            values.push(values[i].clone() / &square);
        }
    }
    values.sort();
    Some(values)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::chebyshev;

    #[test]
    fn it_agrees_with_trial_division() {
        for x in 2u64..3000 {
            let n = x * x - 1;
            let expected: Vec<_> = (1..x)
                .rev()
                .filter(|y| n % (y * y) == 0)
                .map(|y| n / (y * y))
                .collect();
            assert_eq!(fitting_a(&x.into()).unwrap(), expected);
        }
    }

    #[test]
    fn a_planted_a_is_listed_for_large_x() {
        for t in [2u32, 1000, 65_537] {
            for x in chebyshev(&t.into()).take_while(|x| x.significant_bits() < 84) {
                let a = Integer::from(t).square() - 1u32;
                assert!(fitting_a(&x).unwrap().contains(&a), "{x}");
            }
        }
        assert_eq!(fitting_a(&1.into()), None);
        assert_eq!(fitting_a(&(Integer::from(1) << 127)), None);
    }
}
