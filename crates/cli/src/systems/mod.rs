//! The commands for quadratic equations and Diophantine tuples.

mod equations;
mod extend;
mod list;
mod questions;
mod report;
mod system;
mod tuples;

use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub enum Command {
    System(system::Args),
    Extend(extend::Args),
}

pub fn run(command: Command) -> anyhow::Result<ExitCode> {
    crate::local::interrupt::exit_on_signal(|| "not every system was solved".into())?;
    match command {
        Command::System(args) => system::run(&args),
        Command::Extend(args) => extend::run(&args),
    }
}
