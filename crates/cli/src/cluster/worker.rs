//! `worker`.

use std::{
    fs::File,
    path::{Path, PathBuf},
};

use anyhow::Context;
use clap::ArgGroup;
use pellsweep_input::Lines;
use pellsweep_protocol::JoinString;
use pellsweep_worker::{Config, HostName, Machine, RealSolver, lower_priority};

use super::daemon;
use crate::args;

#[derive(clap::Args)]
#[command(group = ArgGroup::new("way_in").args(["join", "join_file"]).required(true).multiple(true))]
pub struct Args {
    /// The join string from `pellsweep invite`; other users can see a command line, but not the variable
    #[arg(
        long,
        value_name = "STRING",
        env = "PELLSWEEP_JOIN",
        hide_env_values = true
    )]
    join: Option<String>,
    /// A file that holds the join string; it goes before --join
    #[arg(long, value_name = "FILE", env = "PELLSWEEP_JOIN_FILE")]
    join_file: Option<PathBuf>,
    /// Threads to use; 0 means every core that it may use, within its container's limit
    #[arg(long, value_name = "N", env = "PELLSWEEP_THREADS", default_value = "0", value_parser = args::threads)]
    threads: usize,
    /// What the worker is called [default: the host's name]
    #[arg(long, env = "PELLSWEEP_NAME", value_parser = super::name)]
    name: Option<String>,
    /// The physical machine that it runs on; audits prefer another [default: workers that share a kernel share a machine]
    #[arg(long, value_name = "NAME", env = "PELLSWEEP_MACHINE", value_parser = super::name)]
    machine: Option<String>,
    /// End once every sweep is done, paused or cancelled
    #[arg(long)]
    exit_when_idle: bool,
    /// How readily it gives way to other programs, from 0 to 19
    #[arg(long, value_name = "N", env = "PELLSWEEP_NICE", default_value = "10", value_parser = |text: &str| args::at_most(19, text))]
    nice: usize,
    #[command(flatten)]
    pub logs: daemon::Logs,
}

/// Reads a join string from a file, however it was saved or wrapped.
pub fn read_join_file(path: &Path) -> anyhow::Result<JoinString> {
    let read = || {
        let mut text = String::new();
        for line in Lines::new(File::open(path)?, 4096)?.take(100) {
            text += &line?.text;
        }
        anyhow::Ok(text.parse()?)
    };
    // A join string given here by mistake must not be echoed.
    let shown = if path.to_string_lossy().contains("pellsweep1:") {
        Path::new("the file named")
    } else {
        path
    };
    read().with_context(|| format!("cannot read a join string from {}", shown.display()))
}

pub async fn run(args: Args) -> anyhow::Result<()> {
    let join = match &args.join_file {
        Some(path) => read_join_file(path)?,
        None => args.join.unwrap_or_default().parse()?,
    };
    // No other thread exists yet, so all inherit this.
    if let Err(error) = lower_priority(args.nice as i32) {
        tracing::warn!(%error, "cannot lower the priority");
    }
    let host = args.name.is_none().then(HostName::take);
    let name = args
        .name
        .or(host.as_ref().map(|host| host.name.clone()))
        .unwrap_or_default();
    let config = Config {
        join,
        name,
        machine: (args.machine.as_deref()).map_or_else(Machine::detect, Machine::named),
        threads: args.threads,
        exit_when_idle: args.exit_when_idle,
    };
    Ok(pellsweep_worker::run(config, RealSolver, daemon::shutdown_signal()?).await?)
}
