//! Sweeps by solvers that skip work, and a sweep that is stopped.

use std::{fs, path::Path};

use pellsweep_results::Contents;
use pellsweep_solver::wide::{MAX_NARROW_B, NearMisses, Report, Tally, Verdict};

use super::*;

/// It meets 180 candidates for each unit of √b, and judges none. Its self-test sees nothing wrong.
const IDLE: Solver = Solver {
    self_test: || Ok(()),
    sweep: |method, range, _, _| {
        let mut report = Report::empty(method, range);
        report.tally = Tally {
            candidates: 180 * (range.to().isqrt() - range.from().isqrt()) as u64,
            checksum: 0,
        };
        report.near_misses = Some(NearMisses::default());
        Ok(report)
    },
};

fn sweep_by(solver: Solver, [from, to]: [u128; 2], path: Option<&Path>) -> Result<Verdict, String> {
    let journal = path.map(|path| Journal::open(path).unwrap());
    let sweep = Sweep::new(Method::Gap, Range::new(from, to).unwrap(), journal);
    let outcome = Sweep { solver, ..sweep }.run(1, |_, _| {});
    outcome
        .map(|summary| summary.verdict())
        .map_err(|error| error.to_string())
}

fn saved(path: &Path) -> Vec<Range> {
    let contents = Contents::read(&fs::read(path).unwrap()[..]).unwrap();
    Vec::from_iter(contents.entries.iter().map(|entry| entry.record.range))
}

#[test]
fn nothing_is_swept_after_a_failed_self_test() {
    let broken = Solver {
        self_test: || Err("planted".into()),
        sweep: |_, _, _, _| panic!("it swept"),
    };
    let error = sweep_by(broken, [2, 100], None).unwrap_err();
    assert!(error.starts_with("planted; "), "{error}");
}

#[test]
fn a_piece_that_falls_short_fails_the_sweep_and_is_not_saved() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for path in [None, Some(file.path())] {
        let error = sweep_by(IDLE, [2, 10u128.pow(12)], path).unwrap_err();
        assert!(error.contains("too few near misses: b = 2 to"), "{error}");
    }
    assert_eq!(saved(file.path()), []);
}

#[test]
fn pieces_that_fall_short_together_leave_a_file_that_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let (path, step) = (Some(file.path()), 10u128.pow(10));
    assert_eq!(sweep_by(IDLE, [2, step], path), Ok(Verdict::Settled));
    for (solver, ends) in [
        (IDLE, [step + 1, 4 * step]),
        (Solver::REAL, [2, step]),
        (Solver::REAL, [2, 4 * step + 1]),
    ] {
        let error = sweep_by(solver, ends, path).unwrap_err();
        assert!(error.contains("the lines together have 0"), "{error}");
        assert_eq!(saved(file.path()).len(), 2);
    }
}

#[test]
fn a_part_of_a_saved_line_that_is_swept_again_is_tested_too() {
    let file = tempfile::NamedTempFile::new().unwrap();
    // With lines that have no near misses, the summary has none to test.
    let line = |from, to| {
        let range = Range::new(from, to).unwrap();
        Record::new(Method::Gap, range, Tally::default(), "0.1.0")
    };
    let lines = format!("{}\n{}\n", line(2, 9), line(10, 10u128.pow(13)));
    fs::write(&file, lines).unwrap();
    let error = sweep_by(IDLE, [2, 10u128.pow(12)], Some(file.path())).unwrap_err();
    assert!(error.contains("too few near misses: b = 10 to"), "{error}");
}

#[test]
fn a_summary_that_would_be_rejected_is_not_given() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let (path, step) = (Some(file.path()), 10u128.pow(10));
    // The honest line of the record makes up for the idle ones in the sum of the file.
    let record = include_str!("../../../results/gap.jsonl");
    fs::write(&file, record.lines().nth(1).unwrap()).unwrap();
    assert_eq!(sweep_by(IDLE, [2, step], path), Ok(Verdict::Settled));
    let error = sweep_by(IDLE, [2, 4 * step], path).unwrap_err();
    assert!(error.contains("b = 2 to 40000000000 has 0"), "{error}");
}

#[test]
fn a_cancelled_sweep_keeps_its_finished_pieces() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let range = Range::new(2, MAX_NARROW_B).unwrap();
    let sweep = Sweep::new(Method::Paper, range, Journal::open(file.path()).ok());
    let stop = Control::default();
    let outcome = sweep.run_cancellable(1, &stop, |_, piece| {
        if piece.from() > 2 {
            stop.cancel();
        }
    });
    assert!(outcome.unwrap().is_err());
    assert_eq!(saved(file.path())[0].from(), 2);
}
