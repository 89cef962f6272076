//! Sweeps of systems and tuples.

use std::thread;

use pellsweep_parametric::{Counts, MAX_LISTED};
use pellsweep_solver::{Cancelled, Control};
use pellsweep_systems::{Integer, Question, Verdict};

use crate::{ask, family, sweep, sweep_in_pieces, sweep_on};

const ANGLIN: &str = "system | x^2-a*z^2=1 | y^2-b*z^2=1 | for b=2..30 | for a=2..b-1 | expect z=0";

#[test]
fn the_regular_extensions_are_found_and_counted() {
    let outcome = sweep("extend | k-1 | k+1 | 16k^3-4k | for k=-2..60 | expect 4k | expect 5k");
    let sum = (2..=60u64).map(|k| 4 * k + 64 * k.pow(5) - 48 * k.pow(3) + 8 * k);
    let counts = Counts {
        systems: 59,
        solutions: 118,
        checksum: sum.sum(),
        skipped: 4,
        not_tuples: 0,
        met: vec![59, 59, 0, 59, 0],
    };
    assert_eq!((outcome.to, outcome.counts), (60, counts));
    assert!(outcome.findings.is_empty() && outcome.undecided.is_empty());
}

#[test]
fn a_tuple_without_the_property_gets_its_true_answer() {
    // {1, 3, k} extends by 8 if 8k + 1 is a square, and is a triple for k = 8 alone.
    let command = "extend | 1 | 3 | k/2 | for k=1..20";
    let (family, outcome) = (family(command), sweep(command));
    assert_eq!((outcome.counts.skipped, outcome.counts.not_tuples), (12, 7));
    assert!(outcome.findings.contains(&vec![12]) && !outcome.findings.contains(&vec![16]));
    assert_eq!(family.describe(&[12]), "d = 8");
    assert_eq!(family.example(1, 20), Some(vec![4]));
    assert_eq!(
        family.command(&[12]).unwrap(),
        "pellsweep extend 1 3 6 --certificate proof.cert"
    );
}

#[test]
fn a_longer_tuple_expects_the_regular_extensions_of_its_triples() {
    let outcome = sweep("extend | 1 | 33 | 105 | k | n 256 | for k=18240");
    assert_eq!(
        (outcome.counts.solutions, outcome.counts.checksum),
        (1, 320)
    );
    assert!(outcome.findings.is_empty());
}

/// Each instance goes as its own command would, through the reader and the solver of `system`.
#[test]
fn a_sweep_adds_up_what_each_instance_gives_by_itself() {
    for (command, shared) in [
        ("y^2-a*z^2=b | x^2-(a+3)z^2=1", "z"),
        ("x(x+a)/2=y^2 | z^2+b*z=3x^2+1", "x"),
        ("y^2=5x^2±4a | z^2=2x^2±b | x>b", "x"),
        ("a*v^2+b*v*w+w^2=2^(a+1)+fib(b)", "v"),
        ("a*x^2+b*x*z-z^2=-1 | y^2-3z^2=1", "z"),
        ("p^2=t+1 | q^2=(a+2)t+1 | r^2=(b+7)t+1", "t"),
    ] {
        let command = format!("system | {command} | for a=-1..3 | for b=-1..a");
        let (family, outcome) = (family(&command), sweep(&command));
        let (mut solutions, mut sum, mut findings) = (0, Integer::new(), Vec::new());
        for instance in (-1..=3).flat_map(|a| (-1..=a).map(move |b| vec![a, b])) {
            let line = family.command(&instance).unwrap();
            let texts = Vec::from_iter(line.split('\'').skip(1).step_by(2));
            let question = Question::read(&texts).unwrap();
            assert_eq!(question.notes(), [""; 0]);
            let answer = question.solve(&Control::default()).unwrap();
            let place = question.letters().iter().position(|it| it == shared);
            let found = answer.solutions().unwrap_or_default();
            for solution in found
                .iter()
                .filter(|_| answer.verdict() == Verdict::Complete)
            {
                solutions += 1;
                sum += &*solution[place.unwrap()].as_abs();
            }
            assert_eq!(family.confirms(&instance), !found.is_empty(), "{line}");
            findings.extend((!found.is_empty()).then_some(instance));
        }
        assert!(solutions > 0, "{command}");
        assert_eq!(outcome.findings, findings, "{command}");
        assert_eq!(outcome.counts.solutions, solutions, "{command}");
        assert_eq!(outcome.counts.checksum, sum.keep_bits(63), "{command}");
    }
}

#[test]
fn threads_and_cuts_change_nothing() {
    let whole = sweep_on(1, ANGLIN);
    assert_eq!((whole.counts.systems, whole.counts.met[0]), (406, 406));
    assert!(whole.findings.contains(&vec![8, 3]) && whole.findings.is_sorted());
    assert_eq!(sweep_on(5, ANGLIN), whole);
    assert_eq!(sweep_in_pieces(ANGLIN), whole);
}

#[test]
fn only_a_finding_is_confirmed() {
    let anglin = family(ANGLIN);
    assert_eq!(anglin.describe(&[8, 3]), "(x, y, z) = (2, 3, 1)");
    let others: [&[i128]; 6] = [&[], &[8], &[8, 2, 1], &[3, 8], &[7, 3], &[i128::MIN, 3]];
    assert!(others.iter().all(|instance| !anglin.confirms(instance)));
    let single = family("system | x^2-k*y^2=1 | for k=1..9 | expect x>=0");
    assert_eq!(single.describe(&[2]), "infinitely many solutions");
}

#[test]
fn an_instance_with_no_value_is_undecided() {
    for (command, at, cause) in [
        ("extend | 1 | 3 | 8/k | for k=0..1", 0, "divides by 0"),
        ("extend | 1 | 3 | 8 | n k | for k=0..1", 0, "n is 0"),
        (
            "extend | 1 | 3 | 8 | n 1/k | for k=1..2",
            2,
            "n is no whole",
        ),
        (
            "extend | 1 | 3 | 8+10^(2000-2000k^2) | for k=-1..1",
            0,
            "1000 digits",
        ),
        ("system | x^2+y^2=3*2^(k/2) | for k=1..2", 1, "whole number"),
        ("system | x^2+y^2=3/k | x^2+z^2=3 | for k=0..1", 0, "by 0"),
        (
            "system | x^2+y^2=3j | for k=1..2 | for j=1..2^(k/2)",
            1,
            "range of j",
        ),
    ] {
        let outcome = sweep(command);
        let [open] = &outcome.undecided[..] else {
            panic!("{command}: {outcome:?}");
        };
        assert_eq!(open.instance, [at]);
        assert!(open.reason.contains(cause), "{command}: {}", open.reason);
    }
}

#[test]
fn a_run_overflows_at_one_place_on_any_threads() {
    // Each j that is a square is a finding: seven to each k that is odd.
    let command = "system | x^2=j*(-1)^(k+1) | for k=1..1e20 | for j=1..50";
    let outcome = sweep_on(1, command);
    assert_eq!((outcome.to, outcome.findings.len()), (1428, 4998));
    assert_eq!(sweep_on(4, command), outcome);
    let mut front = sweep(&command.replace("1e20", "1428"));
    let overflow = outcome.overflow.as_ref().unwrap();
    assert_eq!(overflow.findings.len(), MAX_LISTED + 1);
    assert_eq!(overflow.findings[MAX_LISTED], [1429, 9]);
    assert_eq!(front.overflow.replace(overflow.clone()), None);
    assert_eq!(front, outcome);
}

#[test]
fn one_value_of_the_axis_can_overflow_by_itself() {
    let command = |last| format!("system | x=j+k | for k=5..5 | for j=1..{last}");
    assert_eq!(sweep(&command(MAX_LISTED)).overflow, None);
    let outcome = sweep(&command(1_000_000));
    assert_eq!((outcome.to, outcome.counts.systems), (4, 0));
    assert!(outcome.findings.is_empty() && outcome.overflow.is_some());
}

#[test]
fn a_run_shows_its_progress_and_can_be_cancelled() {
    let control = Control::default();
    family(ANGLIN).run(2, 12, 2, &control).unwrap();
    assert!((control.progress() - 1.0).abs() < 1e-9);
    for command in [
        "extend | k-1 | k+1 | 4k | for k=2..1e30",
        "extend | 1 | k | j | for k=1..1e30 | for j=k..3",
        "triples | 1 | 1e12",
    ] {
        let (asked, control) = (ask(command).unwrap(), Control::default());
        thread::scope(|scope| {
            let run = scope.spawn(|| asked.family.run(asked.from, asked.to, 2, &control));
            while control.steps() < 20 {
                thread::yield_now();
            }
            control.cancel();
            assert_eq!(run.join().unwrap(), Err(Cancelled));
        });
    }
}
