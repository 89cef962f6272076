//! `pellsweep solve`.

use std::{
    fmt::Display,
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
use pellsweep_solver::{
    common_z,
    wide::{self, Control, MAX_NARROW_B, Method, Options, Range, RangeError, Verdict},
};
use serde::Serialize;

use super::{
    interrupt, is_dash, redirect, solve_common_z,
    solve_source::{self, Source},
    solve_text::Text,
};
use crate::{
    args::{self, Problem},
    failure::WrongUsage,
    output,
    progress::Progress,
};

/// Settle single values of b, and show the working
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "\
Examples:
  pellsweep solve 24
  pellsweep solve 10^12+39 2^61-1 --method gap
  seq 2 100 | pellsweep solve - --json
  pellsweep solve - --column 2 < table.csv
  pellsweep solve 783 --problem common-z
  pellsweep solve 24 --certificate 24.cert")]
pub struct Args {
    /// Values of b, up to 1e30, or 1e16 with a common z; - reads a list from standard input, one b a line
    #[arg(value_name = "B", required = true, value_parser = solve_source::parse, allow_negative_numbers = true)]
    sources: Vec<Source>,
    /// The column of a table that holds b, by its heading or its number [default: the one headed b]
    #[arg(long, value_name = "NAME|N")]
    column: Option<Column>,
    /// The system
    #[arg(long, default_value = "main", ignore_case = true)]
    problem: Problem,
    /// paper is the published method; gap is this project's [default: paper, and gap past 9e18]
    #[arg(long, ignore_case = true, value_parser = args::solver_method())]
    method: Option<Method>,
    /// Write a proof of each b to this file, for the PARI/GP checker, which must end with "accepted:"
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Print one line of JSON for each b
    #[arg(long)]
    json: bool,
}

impl Args {
    /// Refuses options that do not go together.
    fn check(&self) -> Result<(), WrongUsage> {
        let message = match (self.problem, self.method, &self.certificate) {
            (Problem::CommonZ, Some(Method::Paper), _) => {
                "the paper's method is for the main system; leave --method out"
            }
            (Problem::CommonZ, _, Some(_)) => {
                "--certificate is for the main system; with a common z, `pellsweep system` writes one for a pair"
            }
            (.., Some(path)) if is_dash(path) => {
                "standard output carries the answers, so --certificate needs a file"
            }
            _ => return Ok(()),
        };
        Err(WrongUsage(message.into()))
    }

    fn method_for(&self, b: u128) -> Method {
        self.method.unwrap_or(match b {
            ..=MAX_NARROW_B => Method::Paper,
            _ => Method::Gap,
        })
    }

    fn check_limit(&self, b: u128) -> Result<(), RangeError> {
        match self.problem {
            Problem::Main => Range::for_method(self.method_for(b), b, b).map(drop),
            Problem::CommonZ => common_z::range(b, b).map(drop),
        }
    }
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    interrupt::exit_on_signal(|| "not every b was solved".into())?;
    args.check()?;
    if let Some(path) = &args.certificate {
        redirect::refuse_if_printed_to(path, "--certificate")?;
    }
    let values = values(args)?;
    if args.method.is_none() && values.iter().any(|&b| b > MAX_NARROW_B) {
        output::note("the paper's method ends at 9·10^18, so a larger b goes to the gap method");
    }
    if args.problem == Problem::CommonZ {
        // Unlike the main system's working, this rests on the fast path.
        wide::self_test()?;
    }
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
        verdict = verdict.max(match args.problem {
            Problem::Main => {
                let solution = wide::solve(args.method_for(b), b)?;
                if let Some(file) = &mut certificates {
                    file.write_all(Certificate(&solution).to_string().as_bytes())
                        .with_context(cannot_write)?;
                }
                print(args, done, Text(&solution), &SolutionJson(&solution))?;
                solution.verdict()
            }
            Problem::CommonZ => {
                let working = common_z::solve(b, Options::default(), &Control::default())?;
                let json = solve_common_z::json(&working);
                print(args, done, solve_common_z::Text(&working), &json)?;
                working.report.verdict()
            }
        });
    }
    Ok(output::exit_code(verdict))
}

/// Prints one answer, after `done` others.
fn print(
    args: &Args,
    done: usize,
    text: impl Display,
    json: &impl Serialize,
) -> anyhow::Result<()> {
    if args.json {
        output::print_json(json)
    } else {
        output::print(format_args!("{}{text}", if done > 0 { "\n" } else { "" }))
    }
}

/// Every b, each within its limit.
fn values(args: &Args) -> anyhow::Result<Vec<u128>> {
    let (sources, column) = (&args.sources, args.column.as_ref());
    let check = |&b: &u128| args.check_limit(b);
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
