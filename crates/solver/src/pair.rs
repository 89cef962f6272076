//! All solutions of one given system.

use rug::Integer;

use crate::{
    matveev,
    powers::{bound_exponent, solutions},
    range::{MAX_NARROW_B, RangeError, is_square},
    real::{Interval, with_enough_bits},
    reduction::Reduced,
    report::Verdict,
    thread_state::with_default_rounding,
    unit::{least_solution, log_unit},
};

/// All solutions of one system.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// The coefficient of the first equation.
    pub a: u64,
    /// The coefficient of the second.
    pub b: u64,
    /// Each (x, y, z), in order of x.
    pub solutions: Vec<(Integer, Integer, Integer)>,
    /// Why the list is complete.
    pub proof: PairProof,
}

/// Why a list of solutions is complete.
#[derive(Clone, Debug, PartialEq)]
pub enum PairProof {
    /// a or b is a square, so there is no solution.
    Square,
    /// a·b is a square, so only X₁ can be a solution (Lemma 1).
    OneField,
    /// Every solution has m ≤ bound, and those m were tested.
    Reduced {
        /// Matveev's bound: m < c_m.
        c_m: u128,
        /// The multiplier that certifies the reduced bound.
        q: Integer,
        /// The reduced bound.
        bound: u32,
    },
    /// The list is not proved complete, for this reason.
    Open(String),
}

impl Pair {
    /// `Settled` if the list is complete and has at most one solution.
    pub fn verdict(&self) -> Verdict {
        match self.proof {
            _ if self.solutions.len() > 1 => Verdict::Exception,
            PairProof::Open(_) => Verdict::Undecided,
            _ => Verdict::Settled,
        }
    }
}

/// All solutions in positive integers of x² − a·y² = 1, z² − b·x² = 1.
pub fn pair(a: u128, b: u128) -> Result<Pair, RangeError> {
    let narrow = |name, value| match value {
        0 => Err(RangeError::Zero(name)),
        1..=MAX_NARROW_B => Ok(value as u64),
        _ => Err(RangeError::PastPairLimit(name, value)),
    };
    let (a, b) = (narrow("a", a)?, narrow("b", b)?);
    let (proof, found) = if is_square(a.into()) || is_square(b.into()) {
        (PairProof::Square, Vec::new())
    } else if (Integer::from(a) * b).is_perfect_square() {
        // Lemma 1 also gives b ≥ 4(x² − 1), so x is below 2³¹.
        (
            PairProof::OneField,
            least_solution(b, 31)
                .map(|(z, x)| (x, z))
                .into_iter()
                .collect(),
        )
    } else {
        with_default_rounding(|| two_fields(a, b))
    };
    let solutions = found
        .into_iter()
        .filter_map(|(x, z)| Some((x.clone(), y_of(a, x)?, z)))
        .collect();
    Ok(Pair {
        a,
        b,
        solutions,
        proof,
    })
}

fn two_fields(a: u64, b: u64) -> (PairProof, Vec<(Integer, Integer)>) {
    let attempt = with_enough_bits("the reduction", |bits| {
        let (log_epsilon, log_b) = (log_unit(b, bits)?, Interval::of(bits, b).ln());
        let c_m = matveev::c_m(&log_epsilon, &log_b)?;
        Some((
            c_m,
            bound_exponent(log_unit(a, bits)?, &log_epsilon, log_b, c_m)?,
        ))
    });
    match attempt {
        Err(reason) => (PairProof::Open(reason), Vec::new()),
        Ok((c_m, Reduced { q, bound })) => {
            // A bound of 1 or more means that δ² has fewer bits than the precision allowed for.
            let least = if bound == 0 {
                None
            } else {
                least_solution(a, u32::MAX)
            };
            let found = least
                .iter()
                .flat_map(|(t, _)| solutions(b.into(), t, bound))
                .collect();
            (PairProof::Reduced { c_m, q, bound }, found)
        }
    }
}

fn y_of(a: u64, x: Integer) -> Option<Integer> {
    let (square, rest) = (x.square() - 1u32).div_rem(a.into());
    (rest == 0 && square > 0 && square.is_perfect_square()).then(|| square.sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::released::{RangeError, is_square, pair};
    use crate::{MAX_B, unit::powers};

    fn solved(a: u64, b: u64) -> Vec<(Integer, Integer, Integer)> {
        let found = pair(a, b).unwrap();
        assert_eq!(found.verdict(), Verdict::Settled, "{a}, {b}");
        found.solutions
    }

    #[test]
    fn the_known_solutions_for_24() {
        assert_eq!(solved(2, 24), [(99.into(), 70.into(), 485.into())]);
        assert_eq!(solved(11, 24), [(10.into(), 3.into(), 49.into())]);
    }

    /// The search lists both equations' x below 10⁶⁰, starting from convergents tested one by one.
    #[test]
    fn it_agrees_with_brute_force_up_to_200() {
        let end = Integer::from(Integer::u_pow_u(10, 60));
        let table: Vec<Vec<_>> = (0..=200)
            .map(|n| match is_square(n) {
                true => Vec::new(),
                false => powers(least_solution(n, 999).unwrap())
                    .take_while(|(_, x)| *x < end)
                    .collect(),
            })
            .collect();
        let mut total = 0;
        for (a, b) in (1..=200).flat_map(|a| (1..=200).map(move |b| (a, b))) {
            let both = table[a].iter().flat_map(|(x, y)| {
                table[b]
                    .iter()
                    .filter(move |(_, other)| other == x)
                    .map(move |(z, _)| (x.clone(), y.clone(), z.clone()))
            });
            let expected: Vec<_> = both.collect();
            assert_eq!(solved(a as u64, b as u64), expected, "{a}, {b}");
            total += expected.len();
        }
        assert!(total > 100);
    }

    /// This search uses no Pell theory at all.
    #[test]
    fn it_finds_all_that_trying_every_small_x_finds() {
        for x in 2u64..3000 {
            let fitting = (1..=200).filter(|a| (x * x - 1) % a == 0 && is_square((x * x - 1) / a));
            for a in fitting {
                for b in (1..=200).filter(|b| is_square(b * x * x + 1)) {
                    assert_eq!(solved(a, b)[0].0, x);
                }
            }
        }
    }

    #[test]
    fn planted_solutions_are_found_for_every_n_that_fits() {
        for b in [
            2,
            3,
            5,
            8,
            24,
            32,
            61,
            9999,
            999_999,
            999_999_999_999,
            1_000_000_000_001,
            MAX_B - 1,
        ] {
            for (z, x) in powers(least_solution(b, 999).unwrap()).skip_while(|(_, x)| *x < 2) {
                let Some(a) = (x.clone().square() - 1u32).to_u64().filter(|&a| a <= MAX_B) else {
                    break;
                };
                assert_eq!(solved(a, b), [(x, 1.into(), z)]);
            }
        }
    }

    #[test]
    fn squares_and_one_field() {
        assert_eq!(pair(9, 24).unwrap().proof, PairProof::Square);
        assert_eq!(pair(2, 1).unwrap().proof, PairProof::Square);
        assert_eq!(pair(2, 32).unwrap().proof, PairProof::OneField);
        assert_eq!(solved(2, 32), [(3.into(), 2.into(), 17.into())]);
        // The largest x that one field allows.
        let x = 1_500_000_000u64;
        assert_eq!(
            solved(x * x - 1, 4 * (x * x - 1)),
            [(x.into(), 1.into(), (2 * x * x - 1).into())]
        );
        assert_eq!(pair(0, 2), Err(RangeError::Zero("a")));
        assert_eq!(super::pair(2, 0), Err(super::RangeError::Zero("b")));
    }

    #[test]
    fn huge_units_are_never_built() {
        assert_eq!(solved(MAX_B - 23, MAX_B - 41), []);
    }

    #[test]
    fn an_open_proof_or_a_second_solution_is_not_settled() {
        let mut found = pair(2, 24).unwrap();
        found.proof = PairProof::Open(String::new());
        assert_eq!(found.verdict(), Verdict::Undecided);
        found.solutions.push(found.solutions[0].clone());
        assert_eq!(found.verdict(), Verdict::Exception);
    }
}
