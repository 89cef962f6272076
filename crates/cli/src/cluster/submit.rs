//! `submit`.

use std::process::ExitCode;

use pellsweep_store::{NewSweep, Span, Submitted};
use pellsweep_workload::{Form, Parametric};

use super::{database::Database, wait};
use crate::{
    args::{RangeArgs, WorkloadArgs},
    failure::WrongUsage,
    output,
    systems::family,
};

#[derive(clap::Args)]
#[command(subcommand_negates_reqs = true, disable_help_subcommand = true)]
#[command(mut_arg("--database-url", |url| url.required(false).global(true)))]
pub struct Args {
    #[command(flatten)]
    range: Option<RangeArgs>,
    #[command(flatten)]
    workload: WorkloadArgs,
    #[command(subcommand)]
    family: Option<Family>,
    /// What to call the sweep [default: its kind and range]
    #[arg(long, global = true, value_parser = super::name)]
    name: Option<String>,
    /// Store no row of bounds for each b, with the paper's method
    #[arg(long)]
    summary_only: bool,
    /// Leave out the recount of the tallies, without which no range may be cited
    #[arg(long, global = true)]
    skip_tally_check: bool,
    /// Queue nothing if this workload and range have been submitted before
    #[arg(long, global = true)]
    once: bool,
    /// Show progress, wait for the audits and the tally check too, and end as `sweep` does
    #[arg(long, global = true)]
    wait: bool,
    /// Print JSON
    #[arg(long, global = true)]
    json: bool,
    #[command(flatten)]
    database: Database,
}

#[derive(clap::Subcommand)]
enum Family {
    /// Queue a family of systems, in the words of `pellsweep system --for`
    System(family::System),
    /// Queue a family of tuples, in the words of `pellsweep extend --for`
    Extend(family::Extend),
    /// Queue a range of Diophantine triples, in the words of `pellsweep triples`
    Triples(family::Triples),
}

impl Args {
    fn span(&self) -> anyhow::Result<Span> {
        let (workload, range) = match (&self.family, self.range) {
            (None, Some(range)) => {
                let workload = self.workload.workload()?;
                let range = range.range(&workload)?;
                (workload, range)
            }
            (Some(family), None) if !self.workload.is_given() => match family {
                Family::System(words) => words.family()?,
                Family::Extend(words) => words.family()?,
                Family::Triples(words) => words.family()?,
            },
            _ => {
                let cause = "--from, --to, --method and --problem are for a range of b; \
                             a family's own arguments go after its command";
                return Err(WrongUsage(cause.into()).into());
            }
        };
        Ok(Span { workload, range })
    }
}

/// A family's key is too long for a name.
fn default_name(Span { workload, range }: &Span) -> String {
    let kind = match workload.family().map(Parametric::form) {
        None => &workload.to_string(),
        Some(Form::System) => "system",
        Some(Form::Extend) => "extend",
        Some(Form::Triples { .. }) => "triples",
    };
    format!("{kind}-{}-{}", range.from(), range.to())
}

pub async fn run(args: Args) -> anyhow::Result<ExitCode> {
    let span = args.span()?;
    let sweep = NewSweep {
        name: args.name.unwrap_or_else(|| default_name(&span)),
        span: span.clone(),
        summary_only: args.summary_only,
        skip_tally_check: args.skip_tally_check,
        once: args.once,
    };
    let store = args.database.open_or_set_up().await?;
    let Submitted { id, is_new } = store.submit(&sweep).await?;
    let state = match is_new {
        true => "is queued",
        false => "was submitted before",
    };
    let Span { workload, range } = &span;
    let axis = workload.axis();
    let message = format!("sweep {id} {state}: {workload}, {axis} from {range}");
    if is_new && workload.is_always_audited() {
        output::note("a range of a family may be cited once a second worker has audited it");
    }
    if args.wait {
        output::note(message);
        return output::finish(&wait::until_done(&store, id, &span).await?, args.json);
    }
    if args.json {
        output::print_json(&serde_json::json!({ "id": id, "new": is_new }))?;
    } else {
        output::print(message)?;
    }
    Ok(ExitCode::SUCCESS)
}
