//! The library against known answers, brute force, planted solutions and the PARI/GP checker.

mod brute_force;
mod certificates;
mod known;
mod limits;
mod planted;
mod reading;
mod reading_property;
mod reading_styles;
mod rows;

use pellsweep_systems::{Answer, Control, System};

fn solve(system: &System) -> Answer {
    system.solve(&Control::default()).unwrap()
}

#[track_caller]
fn solve_line(line: &str) -> Answer {
    solve(&line.parse().unwrap_or_else(|error| panic!("{error}")))
}
