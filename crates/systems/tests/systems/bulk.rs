//! The answers for sweeps against those of single questions.

use pellsweep_systems::{
    Control, Integer, Verdict,
    bulk::{Int, Solved, Solver, Whole},
};

use crate::{extend, rows::rows, solve};

#[test]
fn every_row_gets_the_answer_of_system() {
    let control = Control::default();
    let mut solver = Solver::new(&control);
    for row in rows() {
        let [a1, b1, c1, a2, b2, c2] = row.coefficients;
        let equations = [[a1, 0, b1, 0, -c1], [a2, 0, b2, 0, -c2]].map(|row| row.map(Int::from));
        let found = match solver.system(&equations, &[]).unwrap() {
            Solved::Complete(found) => Some(Vec::from_iter(
                found.iter().map(|s| s.each_ref().map(Int::to_integer)),
            )),
            Solved::Infinite => None,
            Solved::Undecided(reason) => panic!("{reason}"),
        };
        assert_eq!(found, row.solutions, "{:?}", row.coefficients);
        assert_eq!(
            found.is_none(),
            solve(&row.system()).verdict() == Verdict::Infinite
        );
    }
}

#[test]
fn seeded_tuples_get_the_answer_of_extend() {
    let (control, mut random) = (Control::default(), fastrand::Rng::with_seed(1));
    let (mut solver, mut extensions) = (Solver::new(&control), 0);
    for round in 0..3000 {
        // Most are made of numbers that a d extends.
        let (n, d) = (
            [1, 4, -1, 256, random.i64(1..50)][round % 5],
            random.i64(1..40),
        );
        let fits = |e: &i64| round % 7 == 0 || Integer::from(e * d + n).is_perfect_square();
        let mut elements = random.choose_multiple((1..600).filter(fits), 3 + round % 4 / 3);
        elements.sort();
        if elements.len() < 3 {
            continue;
        }
        let truth = Vec::from_iter(extend(&elements, n).values().unwrap().iter().map(Int::from));
        let given = Vec::from_iter(elements.iter().map(|&e| Int::from(e)));
        let found = solver.extensions(&given, &n.into(), &[]).unwrap();
        assert_eq!(found, Solved::Complete(&truth[..]), "{elements:?} {n}");
        extensions += truth.len();
    }
    assert!(extensions > 1500, "{extensions}");
}

#[test]
fn what_is_no_tuple_is_undecided_with_its_cause_and_a_cancelled_solver_stops() {
    let control = Control::default();
    let mut solver = Solver::new(&control);
    let long = Int::from(1).shifted(4000);
    for (elements, n, cause) in [
        (vec![1.into(), 3.into()], 1, "elements, not 2"),
        (vec![0.into(), 3.into(), 8.into()], 1, "must be positive"),
        (vec![3.into(), 3.into(), 8.into()], 1, "given twice"),
        (vec![1.into(), 3.into(), 8.into()], 0, "must not be 0"),
        (vec![1.into(), 3.into(), long], 1, "past the limit"),
    ] {
        let answer = solver.extensions(&elements, &n.into(), &[]).unwrap();
        assert!(
            matches!(&answer, Solved::Undecided(reason) if reason.contains(cause)),
            "{answer:?}"
        );
    }
    control.cancel();
    assert!(
        solver
            .extensions(&[1, 3, 8].map(Int::from), &1.into(), &[])
            .is_err()
    );
}
