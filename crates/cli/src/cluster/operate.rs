//! `pause`, `resume`, `cancel`, `requeue` and `unbar`.

use clap::ArgGroup;
use pellsweep_store::{Source, SweepState};

use super::database::Database;
use crate::output;

#[derive(clap::Args)]
pub struct SweepArgs {
    /// The id or name of a sweep [default: all]
    #[arg(value_name = "SWEEP", value_parser = super::name)]
    sweeps: Vec<String>,
    #[command(flatten)]
    database: Database,
}

pub async fn set_state(args: SweepArgs, state: SweepState) -> anyhow::Result<()> {
    let (verb, done) = match state {
        SweepState::Active => ("resume", "resumed"),
        SweepState::Paused => ("pause", "paused"),
        SweepState::Cancelled => ("cancel", "cancelled"),
    };
    let changed = args
        .database
        .open()
        .await?
        .set_state(&args.sweeps, state)
        .await?;
    if changed.is_empty() {
        output::note(format_args!("there was nothing to {verb}"));
    }
    changed
        .iter()
        .try_for_each(|id| output::print(format_args!("{done} sweep {id}")))
}

#[derive(clap::Args)]
#[command(group = ArgGroup::new("source").args(["worker", "solver_version"]).required(true))]
pub struct SourceArgs {
    /// Every worker of this name
    #[arg(long, value_name = "NAME", value_parser = super::name)]
    worker: Option<String>,
    /// This version of the solver
    #[arg(long, value_name = "VERSION", value_parser = super::name)]
    solver_version: Option<String>,
    #[command(flatten)]
    database: Database,
}

impl SourceArgs {
    fn source(&self) -> Source {
        let version = || Source::SolverVersion(self.solver_version.clone().unwrap_or_default());
        self.worker.clone().map_or_else(version, Source::Worker)
    }
}

#[derive(clap::Args)]
pub struct RequeueArgs {
    #[command(flatten)]
    source: SourceArgs,
    /// Also give it no more work, until `unbar`
    #[arg(long)]
    bar: bool,
}

pub async fn requeue(RequeueArgs { source, bar }: RequeueArgs) -> anyhow::Result<()> {
    let requeued = source
        .database
        .open()
        .await?
        .requeue(&source.source(), bar)
        .await?;
    let fate = if bar {
        "it is barred"
    } else {
        "it may go on working, since --bar was not given"
    };
    output::print(format_args!(
        "requeued {}; {fate}",
        output::counted(requeued as usize, "range")
    ))
}

pub async fn unbar(args: SourceArgs) -> anyhow::Result<()> {
    args.database.open().await?.unbar(&args.source()).await?;
    output::print("it may work again")
}
