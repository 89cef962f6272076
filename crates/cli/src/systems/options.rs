//! The options of `system` and `extend`: some for single questions, and some for a family.

use std::process::ExitCode;

use pellsweep_systems::Integer;
use pellsweep_workload::{Range, Workload};

use super::report;
use crate::{
    args,
    failure::WrongUsage,
    local::{interrupt, sweeping},
};

#[derive(clap::Args)]
#[group(skip)]
pub struct Options {
    /// A known factor of a constant that is hard to factor; it may be repeated
    #[arg(long = "factor", value_name = "N", value_parser = args::integer)]
    pub factors: Vec<Integer>,

    #[command(flatten)]
    pub report: report::Args,

    #[command(flatten, next_help_heading = "With --for")]
    sweeping: sweeping::Args,
}

impl Options {
    /// Gets ready to answer single questions.
    pub fn start_questions(&self) -> anyhow::Result<()> {
        if self.sweeping.is_given() {
            let cause = "--threads, --out and --shard are for a family, which needs --for";
            return Err(WrongUsage(cause.into()).into());
        }
        Ok(interrupt::exit_on_signal(|| {
            "not every system was solved".into()
        })?)
    }

    /// Sweeps a family.
    pub fn sweep(&self, (workload, range): (Workload, Range)) -> anyhow::Result<ExitCode> {
        if self.report.certificate.is_some() || !self.factors.is_empty() {
            let cause = "--certificate and --factor are for single questions; \
                         a family's summary shows how to rerun one instance with them";
            return Err(WrongUsage(cause.into()).into());
        }
        sweeping::run(&workload, range, &self.sweeping, self.report.json)
    }
}
