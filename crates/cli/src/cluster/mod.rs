//! The commands that run and operate a cluster.

mod coordinator;
mod daemon;
mod database;
mod export;
mod import;
mod invite;
mod listen;
mod operate;
mod status;
mod submit;
mod wait;
mod withheld;
mod worker;

use std::process::ExitCode;

use anyhow::Context;
use clap::Subcommand;
use pellsweep_store::SweepState;

/// A command that needs a database or a coordinator.
#[derive(Subcommand)]
pub enum Command {
    /// Serve workers and the status page, after bringing the database's schema up to date
    #[command(after_help = "\
Examples:
  export DATABASE_URL=postgres://pellsweep@localhost/pellsweep
  pellsweep coordinator
  pellsweep coordinator --listen 0.0.0.0:50052 --http 127.0.0.1:8081 --lease-seconds 120")]
    Coordinator(coordinator::Args),
    /// Print a join string, which is all that a worker needs
    #[command(after_help = "\
Examples:
  pellsweep invite --address server.example.org:50051 --name laptop
  pellsweep invite --address one.example.org:50051,two.example.org:50051 --join-file join.txt")]
    Invite(invite::InviteArgs),
    /// Withdraw an invitation; what its workers have reported stands
    #[command(after_help = "Examples:\n  pellsweep revoke laptop")]
    Revoke(invite::RevokeArgs),
    /// Work for a coordinator
    #[command(after_help = "\
Examples:
  pellsweep worker --join-file join.txt
  PELLSWEEP_JOIN=pellsweep1:… pellsweep worker --threads 4 --exit-when-idle")]
    Worker(worker::Args),
    /// Queue a sweep for the cluster
    #[command(after_help = "\
Examples:
  pellsweep submit --to 1e15 --name first
  pellsweep submit --method paper --to 1e6 --wait
  pellsweep submit --problem common-z --to 1e10
  pellsweep submit --wait triples --to 1e7
  pellsweep submit extend k-1 k+1 16k^3-4k --for k=2..1e7")]
    Submit(submit::Args),
    /// Show what is settled, the sweeps and the workers
    #[command(after_help = "Examples:\n  pellsweep status --watch\n  pellsweep status --json")]
    Status(status::Args),
    /// Hand out no more of a sweep; ranges that are out are finished
    #[command(
        after_help = "Examples:\n  pellsweep pause first\n  pellsweep pause            every sweep"
    )]
    Pause(operate::SweepArgs),
    /// Go on with a sweep that was paused or cancelled
    #[command(
        after_help = "Examples:\n  pellsweep resume 3\n  pellsweep resume           every paused sweep"
    )]
    Resume(operate::SweepArgs),
    /// Stop a sweep and the ranges that are out; what is finished stays
    #[command(
        after_help = "Examples:\n  pellsweep cancel first\n  pellsweep cancel           every sweep"
    )]
    Cancel(operate::SweepArgs),
    /// Take back the results of a worker, a solver version or an import, and have them redone
    #[command(after_help = "\
Examples:
  pellsweep requeue --worker old-laptop
  pellsweep requeue --solver-version 0.1.0 --bar
  pellsweep requeue --import gap.jsonl")]
    Requeue(operate::RequeueArgs),
    /// Let a barred worker or solver version work again
    #[command(after_help = "Examples:\n  pellsweep unbar --worker old-laptop")]
    Unbar(operate::SourceArgs),
    /// Write the finished ranges as a results file
    #[command(after_help = "\
Examples:
  pellsweep export --method gap --out gap.jsonl
  pellsweep export --workload 'triples n=1' --out triples.jsonl
  pellsweep export --sweep first --from 1e12 --to 1e13
  pellsweep verify gap.jsonl")]
    Export(export::Args),
    /// Check results files as `verify` does, and count their ranges as finished
    #[command(after_help = "\
Examples:
  pellsweep import results/gap.jsonl
  pellsweep import shard-*.jsonl")]
    Import(import::Args),
    /// Ask a coordinator's gRPC health service whether it is serving
    #[command(
        after_help = "Examples:\n  pellsweep health\n  pellsweep health --address server.example.org:50051"
    )]
    Health(coordinator::HealthArgs),
}

/// Runs the command to its end.
pub fn run(command: Command) -> anyhow::Result<ExitCode> {
    let logs = match &command {
        Command::Coordinator(args) => args.logs,
        Command::Worker(args) => args.logs,
        _ => daemon::Logs::WARNINGS,
    };
    logs.start();
    // Only a coordinator has enough to do for several async threads.
    let mut builder = match command {
        Command::Coordinator(_) => tokio::runtime::Builder::new_multi_thread(),
        _ => tokio::runtime::Builder::new_current_thread(),
    };
    let runtime = builder.enable_all().build().context("cannot start")?;
    let outcome = runtime.block_on(dispatch(command));
    // A computation that has been cancelled is not worth waiting for.
    runtime.shutdown_background();
    outcome.or_else(|error| logs.fail(error))
}

async fn dispatch(command: Command) -> anyhow::Result<ExitCode> {
    match command {
        Command::Submit(args) => return submit::run(args).await,
        Command::Coordinator(args) => coordinator::run(args).await,
        Command::Invite(args) => invite::invite(args).await,
        Command::Revoke(args) => invite::revoke(args).await,
        Command::Worker(args) => worker::run(args).await,
        Command::Status(args) => status::run(args).await,
        Command::Pause(args) => operate::set_state(args, SweepState::Paused).await,
        Command::Resume(args) => operate::set_state(args, SweepState::Active).await,
        Command::Cancel(args) => operate::set_state(args, SweepState::Cancelled).await,
        Command::Requeue(args) => operate::requeue(args).await,
        Command::Unbar(args) => operate::unbar(args).await,
        Command::Export(args) => export::run(args).await,
        Command::Import(args) => import::run(args).await,
        Command::Health(args) => coordinator::health(args).await,
    }?;
    Ok(ExitCode::SUCCESS)
}

/// Reads the name of a worker, a sweep or an invitation.
fn name(text: &str) -> Result<String, String> {
    pellsweep_protocol::limits::check_name("it", text).map_err(|error| error.to_string())?;
    Ok(text.trim().to_owned())
}
