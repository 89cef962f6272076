//! `pellsweep extend`.

use std::process::ExitCode;

use pellsweep_systems::{Control, Integer, Tuple};

use super::{
    list,
    report::{self, Report, refuse},
    tuples,
};
use crate::output;

/// Find every d > 0 that extends a Diophantine tuple, and prove that there is no other
///
/// It finds each d for which E·d + N is a square for every element E. The verdict is complete (exit
/// code 0) or undecided (4).
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "\
Examples:
  pellsweep extend 1 3 8
  pellsweep extend '{1, 5, 12, 96}' --n 4 --json
  pellsweep extend 10^6-1 10^6+1 4e6 --certificate proof.cert
  pellsweep extend - --json < triples.csv     one tuple a line")]
pub struct Args {
    /// Three elements or more, apart or as {1,3,8}; - reads one tuple a line from standard input
    #[arg(value_name = "ELEMENT", required = true, allow_negative_numbers = true)]
    elements: Vec<String>,
    /// The n of the property D(n); it may be negative
    #[arg(short, long, default_value = "1", allow_hyphen_values = true)]
    n: String,
    /// A known factor of a constant that is hard to factor; it may be repeated
    #[arg(long = "factor", value_name = "N", value_parser = crate::args::integer)]
    factors: Vec<Integer>,
    #[command(flatten)]
    report: report::Args,
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let read = match &args.elements[..] {
        [dash] if dash == "-" => list::read("tuple", tuples::is_title, |rows| {
            tuples::parse(rows, &args.n)
        }),
        elements => (Tuple::read(elements, &args.n).map(|tuple| vec![(None, tuple)]))
            .map_err(|error| refuse(error.cause())),
    };
    let tuples = match read {
        Ok(tuples) => tuples,
        Err(code) => return Ok(code),
    };
    let mut report = Report::start(&args.report, tuples.len())?;
    for (line, tuple) in tuples {
        list::print_notes(line, tuple.notes());
        if let Some(warning) = tuple.warning() {
            output::note(format_args!("warning: {}{warning}", list::place(line)));
        }
        let tuple = tuple.with_factors(args.factors.iter().cloned());
        let extensions = tuple.extend(&Control::default())?;
        report.add(&extensions, extensions.verdict(), || {
            extensions.certificate()
        })?;
    }
    Ok(report.exit_code())
}
