//! `pellsweep system`.

use std::process::ExitCode;

use pellsweep_systems::{Control, Integer, Question};

use super::{
    equations::Equations,
    list, questions,
    report::{self, Report, refuse},
};

/// Find all integer solutions of quadratic equations, and prove that there are no more
///
/// Each equation has one or two letters and a degree of at most 2, and they are linked by their
/// letters. A sign may be ±, typed as +/-. The verdict is complete or infinite (exit code 0), or
/// undecided (4).
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "\
Examples:
  pellsweep system 'x^2 - 61y^2 = 1'
  pellsweep system '3x^2 - 2 = y^2' '8x^2 - 7 = z^2' --certificate proof.cert
  pellsweep system 'n+1 = x^2' '3n+1 = y^2' '8n+1 = z^2' 'n > 0'
  pellsweep system 'y^2 = 5x^2 +/- 4' 'z^2 = 2x^2 +/- 1'
  pellsweep system - --json < systems.txt     one system a line, with commas between its equations")]
pub struct Args {
    #[command(flatten)]
    equations: Equations,
    /// A known factor of a constant that is hard to factor; it may be repeated
    #[arg(long = "factor", value_name = "N", value_parser = crate::args::integer)]
    factors: Vec<Integer>,
    #[command(flatten)]
    report: report::Args,
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let read = match (&args.equations.0[..], args.equations.misuse()) {
        (_, Some(cause)) => Err(refuse(cause)),
        ([dash], _) if dash == "-" => list::read("system", questions::is_title, questions::parse),
        (texts, _) => {
            (Question::read(texts).map(|question| vec![(None, question)])).map_err(refuse)
        }
    };
    let questions = match read {
        Ok(questions) => questions,
        Err(code) => return Ok(code),
    };
    let mut report = Report::start(&args.report, questions.len())?;
    for (line, question) in questions {
        list::print_notes(line, question.notes());
        let question = question.with_factors(args.factors.iter().cloned());
        let answer = question.solve(&Control::default())?;
        report.add(&answer, answer.verdict(), || answer.certificate())?;
    }
    Ok(report.exit_code())
}
