//! The commands for quadratic equations and Diophantine tuples.

mod equations;
mod extend;
pub mod family;
mod list;
mod options;
mod questions;
mod report;
mod system;
mod triples;
mod tuples;

use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub enum Command {
    System(system::Args),
    Extend(extend::Args),
    Triples(triples::Args),
}

pub fn run(command: Command) -> anyhow::Result<ExitCode> {
    match command {
        Command::System(args) => system::run(&args),
        Command::Extend(args) => extend::run(&args),
        Command::Triples(args) => triples::run(&args),
    }
}
