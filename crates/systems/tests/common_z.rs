//! The solver's sweep of x² − a·z² = 1, y² − b·z² = 1 against this library, which takes one pair at a
//! time and by another method.

use pellsweep_solver::{
    common_z::{self, Finding},
    wide::{Options, is_square},
};
use pellsweep_systems::{Control, Integer, System, Verdict};

/// Checks that both find the same solutions for every a below each b, and counts the pairs that have
/// none, one and two.
fn compare(values: impl Iterator<Item = u128>) -> [usize; 3] {
    let (control, mut counts) = (Control::default(), [0; 3]);
    for b in values.filter(|&b| !is_square(b)) {
        let (mut solutions, mut findings) = (Vec::new(), Vec::new());
        for a in (2..b).filter(|&a| !is_square(a)) {
            let system = System::diagonal([a as i64, -1, -1], [b as i64, -1, -1]).unwrap();
            let answer = system.solve(&control).unwrap();
            assert_eq!(answer.verdict(), Verdict::Complete, "{a}, {b}");
            let positive = &answer.solutions().unwrap()[1..];
            if let [[z1, ..], [z2, ..]] = positive {
                let (z1, z2) = (z1.clone(), z2.clone());
                findings.push(Finding { b, a, z1, z2 });
            }
            solutions.extend(positive.iter().map(|solution| (a, solution.clone())));
            counts[positive.len()] += 1;
        }

        let working = common_z::solve(b, Options::default().threads(1), &control).unwrap();
        let mut candidates = Vec::new();
        for power in &working.powers {
            let solution = |x| [power.z.into(), x, power.y].map(Integer::from);
            candidates.extend(power.candidates.iter().map(|it| (it.a, solution(it.x))));
        }
        candidates.sort();
        assert_eq!(candidates, solutions, "{b}");
        assert_eq!(working.report.tally.candidates, solutions.len() as u64);
        assert_eq!(working.report.findings, findings);
        assert_eq!(working.report.undecided, []);
    }
    counts
}

#[test]
fn every_pair_agrees_up_to_200_and_for_783() {
    let [_, with_one, with_two] = compare((2..=200).chain([783]));
    assert!(with_one > 407 && with_two == 1);
}

#[test]
#[ignore = "takes minutes"]
fn every_pair_agrees_up_to_1000() {
    assert_eq!(compare(2..=1000), [466_317, 2678, 1]);
}
