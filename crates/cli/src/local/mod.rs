//! The commands that need no database.

#[cfg(feature = "cluster")]
mod checked;
mod files;
pub mod interrupt;
mod merge;
mod pair;
pub mod redirect;
mod solve;
mod solve_source;
mod solve_text;
mod sweep;
pub mod sweeping;
mod verify;
mod verify_text;

use std::{path::Path, process::ExitCode};

#[cfg(feature = "cluster")]
pub use checked::checked_files;

#[derive(clap::Subcommand)]
pub enum Command {
    Solve(solve::Args),
    Pair(pair::Args),
    Sweep(sweep::Args),
    Merge(merge::Args),
    Verify(verify::Args),
}

pub fn run(command: Command) -> anyhow::Result<ExitCode> {
    match command {
        Command::Solve(args) => solve::run(&args),
        Command::Pair(args) => pair::run(&args),
        Command::Sweep(args) => sweep::run(&args),
        Command::Merge(args) => merge::run(&args),
        Command::Verify(args) => verify::run(&args),
    }
}

/// Whether this stands for standard input or output.
fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}
