//! The `pellsweep` command: arguments and output, no logic.

mod args;
#[cfg(feature = "cluster")]
mod cluster;
mod failure;
mod local;
mod output;
mod progress;
mod replacement;
mod systems;
mod time_left;
mod variables;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use clap_complete::Shell;
use pellsweep_solver::wide::{check_arithmetic, with_default_rounding};

/// Settles whether x² − a·y² = 1, z² − b·x² = 1 can have two solutions, for ranges of b and every a
#[derive(Parser)]
#[command(
    name = "pellsweep",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  pellsweep solve 24                          the whole working for one b
  pellsweep sweep --to 1e12 --out gap.jsonl   every b up to 10^12, on this machine
  pellsweep verify gap.jsonl                  check that file by other routes
  pellsweep extend 1 3 8                      every extension of a Diophantine triple
  pellsweep triples --to 1e5                  the same for all triples up to 10^5
  pellsweep help sweep                        more about one command

Exit codes:
  0 settled, 3 exception, 4 undecided, 1 failure, 2 wrong usage"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Local(local::Command),
    #[command(flatten)]
    Systems(systems::Command),
    #[cfg(feature = "cluster")]
    #[command(flatten)]
    Cluster(cluster::Command),
    /// Print a script that lets a shell complete commands and options
    #[command(after_help = "\
Examples:
  source <(pellsweep completions bash)
  pellsweep completions zsh > ~/.zfunc/_pellsweep
  pellsweep completions fish > ~/.config/fish/completions/pellsweep.fish")]
    Completions {
        /// The shell
        shell: Shell,
    },
}

fn main() -> ExitCode {
    let matches = variables::ignore_empty(Cli::command()).try_get_matches();
    let outcome = match matches.and_then(|matches| Cli::from_arg_matches(&matches)) {
        Ok(cli) => with_default_rounding(|| run(cli.command)),
        Err(error) => return failure::usage(&error),
    };
    outcome.unwrap_or_else(|error| failure::report(&error))
}

fn run(command: Command) -> anyhow::Result<ExitCode> {
    check_arithmetic()?;
    match command {
        Command::Local(command) => local::run(command),
        Command::Systems(command) => systems::run(command),
        #[cfg(feature = "cluster")]
        Command::Cluster(command) => cluster::run(command),
        Command::Completions { shell } => completions(shell),
    }
}

fn completions(shell: Shell) -> anyhow::Result<ExitCode> {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "pellsweep", &mut script);
    output::print(String::from_utf8_lossy(&script).trim_end())?;
    Ok(ExitCode::SUCCESS)
}
