//! `pellsweep sweep`.

use std::process::ExitCode;

use super::sweeping;
use crate::args;

/// Settle a range of b on this machine, with no database
///
/// The gap method also reports its near misses: about one candidate in a million very nearly has a
/// second solution. They are evidence that the work was done, and a sweep that finds too few fails.
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "\
Examples:
  pellsweep sweep --method paper --to 10000     the published theorem
  pellsweep sweep --to 1e12
  pellsweep sweep --to 1e15 --out gap.jsonl     stop it at any time; the same command resumes
  pellsweep sweep --problem common-z --to 1e8   the system with a common z
  pellsweep sweep --to 1e21 --shard 7/500 --out 7.jsonl     one job of an array; see `merge`")]
pub struct Args {
    #[command(flatten)]
    range: args::RangeArgs,
    #[command(flatten)]
    workload: args::WorkloadArgs,

    #[command(flatten)]
    sweeping: sweeping::Args,

    /// Print one line of JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let workload = &args.workload.workload()?;
    let whole = args.range.range(workload)?;
    sweeping::run(workload, whole, &args.sweeping, args.json)
}
