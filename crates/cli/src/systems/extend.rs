//! `pellsweep extend`.

use std::process::ExitCode;

use pellsweep_systems::{Control, Tuple};

use super::{
    family, list,
    options::Options,
    report::{Report, refuse},
    tuples,
};
use crate::output;

/// Find every d > 0 that extends a Diophantine tuple, and prove that there is no other
///
/// It finds each d for which E·d + N is a square for every element E. The verdict is complete (exit
/// code 0) or undecided (4).
///
/// With --for the elements may hold parameters, and every tuple of that family is extended. Only those
/// with a d that is neither regular nor named by --expect are shown, as findings (exit code 3).
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "\
Examples:
  pellsweep extend 1 3 8
  pellsweep extend '{1, 5, 12, 96}' --n 4 --json
  pellsweep extend 10^6-1 10^6+1 4e6 --certificate proof.cert
  pellsweep extend k-1 k+1 16k^3-4k --for k=2..1e5 --out k.jsonl
  pellsweep extend - --json < triples.csv     one tuple a line")]
pub struct Args {
    #[command(flatten)]
    tuple: family::Extend,

    #[command(flatten)]
    options: Options,
}

pub fn run(Args { tuple, options }: &Args) -> anyhow::Result<ExitCode> {
    if tuple.parameters.are_given() {
        return options.sweep(tuple.family()?);
    }
    options.start_questions()?;
    let read =
        match &tuple.elements[..] {
            [dash] if dash == "-" => list::read("tuple", tuples::is_title, |rows| {
                tuples::parse(rows, &tuple.n)
            }),
            elements => (Tuple::read(elements, &tuple.n).map(|tuple| vec![(None, tuple)])).map_err(
                |error| match error.cause() {
                    cause if cause.contains("not a letter") => refuse(format!(
                        "{cause}; a parameter needs a range, as in --for k=2..1000"
                    )),
                    cause => refuse(cause),
                },
            ),
        };
    let tuples = match read {
        Ok(tuples) => tuples,
        Err(code) => return Ok(code),
    };
    let mut report = Report::start(&options.report, tuples.len())?;
    for (line, tuple) in tuples {
        list::print_notes(line, tuple.notes());
        if let Some(warning) = tuple.warning() {
            output::note(format_args!("warning: {}{warning}", list::place(line)));
        }
        let tuple = tuple.with_factors(options.factors.iter().cloned());
        let extensions = tuple.extend(&Control::default())?;
        report.add(&extensions, extensions.verdict(), || {
            extensions.certificate()
        })?;
    }
    Ok(report.exit_code())
}
