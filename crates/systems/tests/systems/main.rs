//! The library against known answers, brute force, planted solutions and the PARI/GP checker.

mod asked;
mod brute_force;
mod bulk;
mod certificates;
mod known;
mod limits;
mod planted;
mod questions;
mod reading;
mod reading_property;
mod reading_styles;
mod rows;

use pellsweep_systems::{Answer, Control, Question, Resolution, System, Tuple, TupleExtensions};

fn solve(system: &System) -> Answer {
    system.solve(&Control::default()).unwrap()
}

#[track_caller]
fn solve_line(line: &str) -> Answer {
    solve(&line.parse().unwrap_or_else(|error| panic!("{error}")))
}

#[track_caller]
fn ask(text: &str) -> Resolution {
    let question = Question::read(&[text]).unwrap_or_else(|error| panic!("{error}"));
    question.solve(&Control::default()).unwrap()
}

fn extend(elements: &[i64], n: i64) -> TupleExtensions {
    let tuple = Tuple::new(elements.iter().map(|&e| e.into()).collect(), n.into());
    tuple.unwrap().extend(&Control::default()).unwrap()
}
