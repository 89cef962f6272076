//! `pellsweep triples`.

use std::process::ExitCode;

use super::family;
use crate::local::sweeping;

/// Find out whether each Diophantine triple in a range extends only regularly
///
/// A D(n)-triple is three integers 0 < a < b < c for which ab + n, ac + n and bc + n are squares. This
/// finds every d > 0 that extends each one, with proof. A d that the formula for regular extensions
/// does not give is a finding (exit code 3). For n = 1 or 4 that would refute an open conjecture.
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "\
Examples:
  pellsweep triples --to 1e5
  pellsweep triples --to 300 --n 256          irregular extensions exist here
  pellsweep triples --to 1e7 --n 4 --out 4.jsonl     stop it at any time; the same command resumes")]
pub struct Args {
    #[command(flatten)]
    triples: family::Triples,

    #[command(flatten)]
    sweeping: sweeping::Args,

    /// Print one line of JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let (workload, range) = args.triples.family()?;
    sweeping::run(&workload, range, &args.sweeping, args.json)
}
