//! `pellsweep system`.

use std::process::ExitCode;

use pellsweep_systems::{Control, Question};

use super::{
    family, list,
    options::Options,
    questions,
    report::{Report, refuse},
};

/// Find all integer solutions of quadratic equations, and prove that there are no more
///
/// Each equation has one or two letters and a degree of at most 2, and they are linked by their
/// letters. A sign may be ±, typed as +/-. The verdict is complete or infinite (exit code 0), or
/// undecided (4).
///
/// With --for the coefficients may hold parameters, and every system of that family is solved. Only
/// those with a solution that no --expect allows are shown, as findings (exit code 3).
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "\
Examples:
  pellsweep system 'x^2 - 61y^2 = 1'
  pellsweep system '3x^2 - 2 = y^2' '8x^2 - 7 = z^2' --certificate proof.cert
  pellsweep system 'n+1 = x^2' '3n+1 = y^2' '8n+1 = z^2' 'n > 0'
  pellsweep system 'y^2 = 5x^2 +/- 4' 'z^2 = 2x^2 +/- 1'
  pellsweep system 'x^2-a*z^2=1' 'y^2-b*z^2=1' --for b=3..50 --for a=2..b-1 --expect z=0
  pellsweep system - --json < systems.txt     one system a line, with commas between its equations")]
pub struct Args {
    #[command(flatten)]
    system: family::System,

    #[command(flatten)]
    options: Options,
}

pub fn run(Args { system, options }: &Args) -> anyhow::Result<ExitCode> {
    if system.parameters.are_given() {
        return options.sweep(system.family()?);
    }
    options.start_questions()?;
    let read = match (&system.equations.0[..], system.equations.misuse()) {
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
    let mut report = Report::start(&options.report, questions.len())?;
    for (line, question) in questions {
        list::print_notes(line, question.notes());
        let question = question.with_factors(options.factors.iter().cloned());
        let answer = question.solve(&Control::default())?;
        report.add(&answer, answer.verdict(), || answer.certificate())?;
    }
    Ok(report.exit_code())
}
