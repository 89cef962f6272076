//! `pellsweep solve`.

use std::{
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::{Context, bail};
use pellsweep_input::{Column, Line, read_list};
use pellsweep_results::{
    certificate::{self, Certificate},
    json::SolutionJson,
};
use pellsweep_solver::wide::{Method, Range, Verdict};

use super::{
    interrupt, is_dash, redirect,
    solve_source::{self, Source},
    solve_text::Text,
};
use crate::{args, failure::WrongUsage, output, progress::Progress};

/// Settle single values of b, and show the working
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "\
Examples:
  pellsweep solve 24
  pellsweep solve 10^12+39 2^61-1 --method gap
  seq 2 100 | pellsweep solve - --json
  pellsweep solve - --column 2 < table.csv
  pellsweep solve 24 --certificate 24.cert")]
pub struct Args {
    /// Values of b, up to 9e18, or 1e30 by the gap method; - reads a list from standard input, one b a line
    #[arg(value_name = "B", required = true, value_parser = solve_source::parse, allow_negative_numbers = true)]
    sources: Vec<Source>,
    /// The column of a table that holds b, by its heading or its number [default: the one headed b]
    #[arg(long, value_name = "NAME|N")]
    column: Option<Column>,
    /// paper is the published method; gap is this project's
    #[arg(long, default_value = "paper", ignore_case = true, value_parser = args::solver_method())]
    method: Method,
    /// Write a proof of each b to this file, for the PARI/GP checker, which must end with "accepted:"
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Print one line of JSON for each b
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    interrupt::exit_on_signal(|| "not every b was solved".into())?;
    if let Some(path) = &args.certificate {
        if is_dash(path) {
            let message = "standard output carries the answers, so --certificate needs a file";
            return Err(WrongUsage(message.into()).into());
        }
        redirect::refuse_if_printed_to(path, "--certificate")?;
    }
    let values = values(args)?;
    let name = args
        .certificate
        .as_deref()
        .unwrap_or(Path::new(""))
        .display();
    let cannot_write = || format!("cannot write a certificate to {name}");
    let mut certificates = args
        .certificate
        .as_deref()
        .map(certificate::create)
        .transpose()
        .with_context(cannot_write)?;
    // On a terminal the results show the progress themselves, and a bar would break into them.
    let progress = (!io::stdout().is_terminal()).then(Progress::start);
    let mut verdict = Verdict::Settled;
    for (done, &b) in values.iter().enumerate() {
        if let Some(progress) = &progress {
            progress.show(done as f64 / values.len() as f64, &format!("b = {b}"));
        }
        let solution = pellsweep_solver::wide::solve(args.method, b)?;
        if let Some(file) = &mut certificates {
            file.write_all(Certificate(&solution).to_string().as_bytes())
                .with_context(cannot_write)?;
        }
        if args.json {
            output::print_json(&SolutionJson(&solution))?;
        } else {
            output::print(format_args!(
                "{}{}",
                if done > 0 { "\n" } else { "" },
                Text(&solution)
            ))?;
        }
        verdict = verdict.max(solution.verdict());
    }
    Ok(output::exit_code(verdict))
}

/// Every b, each within the method's limit.
fn values(args: &Args) -> anyhow::Result<Vec<u128>> {
    let (sources, column) = (&args.sources, args.column.as_ref());
    let check = |&b: &u128| Range::for_method(args.method, b, b).map(drop);
    if column.is_some() && !sources.iter().any(|source| matches!(source, Source::List)) {
        let message = "--column is for a table on standard input; give - in place of b";
        return Err(WrongUsage(message.into()).into());
    }
    let mut values = Vec::new();
    for source in sources {
        match source {
            Source::Value(b, note) => {
                check(b)?;
                note.iter().for_each(output::note);
                values.push(*b);
            }
            Source::List => {
                if io::stdin().is_terminal() {
                    output::note("type one b a line, then Ctrl-D");
                }
                let list = read_list(io::stdin().lock(), column)
                    .context("cannot read the list on standard input")?;
                // A bad list is a failure, and no wrong usage.
                if let Err(error) = list.numbers.iter().try_for_each(check) {
                    bail!("cannot solve the list on standard input: {error}");
                }
                (list.titles.iter().map(Line::title_note)).for_each(output::note);
                list.notes.iter().for_each(output::note);
                values.extend(list.numbers);
            }
        }
    }
    Ok(values)
}
