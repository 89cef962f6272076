//! Sweeps with planted solutions, for a machine that is about to be trusted.

use pellsweep_solver::Control;
use rug::Integer;

use crate::family::Parametric;

/// A family at one value of its axis.
struct Case {
    key: &'static str,
    at: i128,
    /// The shared letter's value in each solution, or each d.
    solutions: &'static [&'static str],
    /// Its one finding, or nothing.
    finding: &'static [i128],
}

/// Each planted solution was made first, and the constant then chosen to fit it. The x are those of the
/// 12th and the 57th power of 3 + 2√2. The constants past 2¹²⁷ take the path of long integers.
const CASES: [Case; 8] = [
    Case {
        key: "system x^2-2y^2=1, 3x^2-z^2=-k; for k",
        at: 23_991_735_997,
        solutions: &["768398401"],
        finding: &[23_991_735_997],
    },
    Case {
        key: "system x^2-2y^2=1, 3x^2-z^2=-k, x>0; for k",
        at: 23_991_735_997,
        solutions: &["768398401"],
        finding: &[23_991_735_997],
    },
    Case {
        key: "system x^2-2y^2=1, 3x^2-z^2=-k-4238588987454107946256825453252681208739710821; for k",
        at: 0,
        solutions: &["21647020720525296971913917793611968091436099"],
        finding: &[0],
    },
    Case {
        key: "extend 1, 2, 3; n=k; for k",
        at: 1_740_701_353,
        solutions: &["41389466312394936"],
        finding: &[1_740_701_353],
    },
    Case {
        key: "extend 1, 2, 3; n=k+201953068922038186845143739768342956028329593; for k",
        at: 0,
        solutions: &[
            "3408373835819681609923453682221998736762684205522313665755994942260172376093394963437816",
        ],
        finding: &[0],
    },
    // Its extensions are 4k and 64k⁵ − 48k³ + 8k.
    Case {
        key: "extend k-1, k+1, 16k^3-4k; n=1; for k",
        at: 100_000_000,
        solutions: &["400000000", "639999999999999952000000000000000800000000"],
        finding: &[],
    },
    // {7, 60, 92} has the regular extension 924, and {7, 39, 92} an irregular one.
    Case {
        key: "triples n=256",
        at: 92,
        solutions: &["924", "6420480"],
        finding: &[92, 7, 39],
    },
    // Ten triples, of which three have a d₋.
    Case {
        key: "triples n=1",
        at: 120,
        solutions: &[
            "1", "3", "8", "1680", "4095", "11781", "47960", "122816", "232232", "253828",
            "349812", "403564", "431880",
        ],
        finding: &[],
    },
];

/// Runs each form of family through the code that sweeps, and says what went wrong if it misses a
/// solution or makes one up.
pub fn self_test() -> Result<(), String> {
    CASES.iter().try_for_each(|case| {
        let Case { key, at, .. } = case;
        check(case).map_err(|fault| format!("the sweep of '{key}' at {at} {fault}"))
    })
}

fn check(case: &Case) -> Result<(), String> {
    let family: Parametric = (case.key.parse()).map_err(|_| "cannot be read")?;
    let outcome = family.run(case.at, case.at, 1, &Control::default());
    let outcome = outcome.map_err(|_| "was cancelled")?;
    let values = case.solutions.iter().flat_map(|it| it.parse::<Integer>());
    let checksum = values.sum::<Integer>().keep_bits(63);
    let findings = Vec::from_iter(Some(case.finding).filter(|it| !it.is_empty()));
    if let Some(open) = outcome.undecided.first() {
        Err(format!("is undecided: {}", open.reason))
    } else if outcome.counts.solutions != case.solutions.len() as u64
        || outcome.counts.checksum != checksum
    {
        Err("gives the wrong solutions".into())
    } else if outcome.findings != findings {
        Err("gives the wrong findings".into())
    } else {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_passes_and_each_finding_is_confirmed() {
        self_test().unwrap();
        for case in &CASES {
            let family: Parametric = case.key.parse().unwrap();
            assert_eq!(family.confirms(case.finding), !case.finding.is_empty());
        }
    }

    #[test]
    fn it_fails_where_a_solution_or_a_finding_differs() {
        let [first, ..] = CASES;
        let at = first.at + 2;
        assert!(check(&Case { at, ..first }).is_err());
        let solutions = &["768398403"];
        assert!(check(&Case { solutions, ..first }).is_err());
        let finding = &[];
        assert!(check(&Case { finding, ..first }).is_err());
    }
}
