//! `submit`.

use std::process::ExitCode;

use pellsweep_store::{NewSweep, Span, Submitted};
use pellsweep_workload::Workload;

use super::{database::Database, wait};
use crate::{
    args::{self, RangeArgs},
    output,
};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    range: RangeArgs,
    /// The method
    #[arg(long, default_value = "gap", ignore_case = true, value_parser = args::method())]
    method: Workload,
    /// What to call the sweep [default: its method and range]
    #[arg(long, value_parser = super::name)]
    name: Option<String>,
    /// Store no row of bounds for each b, with the paper's method
    #[arg(long)]
    summary_only: bool,
    /// Leave out the closed-form check of the tallies, with the gap method
    #[arg(long)]
    skip_tally_check: bool,
    /// Queue nothing if this method and range have been submitted before
    #[arg(long)]
    once: bool,
    /// Show progress, wait for the audits and the tally check too, and end as `sweep` does
    #[arg(long)]
    wait: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    database: Database,
}

pub async fn run(args: Args) -> anyhow::Result<ExitCode> {
    let (method, range) = (&args.method, args.range.range(&args.method)?);
    let sweep = NewSweep {
        name: args
            .name
            .unwrap_or_else(|| format!("{method}-{}-{}", range.from(), range.to())),
        span: Span {
            workload: method.clone(),
            range,
        },
        summary_only: args.summary_only,
        skip_tally_check: args.skip_tally_check,
        once: args.once,
    };
    let store = args.database.open_or_set_up().await?;
    let Submitted { id, is_new } = store.submit(&sweep).await?;
    let message = format!(
        "sweep {id} {}: {method}, b from {range}",
        if is_new {
            "is queued"
        } else {
            "was submitted before"
        }
    );
    if args.wait {
        output::note(message);
        return output::finish(&wait::until_done(&store, id, &sweep.span).await?, args.json);
    }
    if args.json {
        output::print_json(&serde_json::json!({ "id": id, "new": is_new }))?;
    } else {
        output::print(message)?;
    }
    Ok(ExitCode::SUCCESS)
}
