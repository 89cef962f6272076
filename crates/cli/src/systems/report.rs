//! Where answers go, for both commands.

use std::{
    fmt::Display,
    fs::File,
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::Context;
use pellsweep_results::certificate;
use pellsweep_solver::wide;
use pellsweep_systems::Verdict;
use serde::Serialize;

use crate::{failure, local::redirect, output, progress::Progress};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Write a proof to this file, for the PARI/GP checker, which must end with "accepted:"
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Print one line of JSON for each system, or for a whole family
    #[arg(long)]
    pub json: bool,
}

/// Prints answers, saves their certificates, and remembers the worst verdict.
pub struct Report<'a> {
    json: bool,
    certificates: Option<(&'a Path, File)>,
    worst: Option<Verdict>,
    progress: Option<Progress>,
    done: usize,
    count: usize,
}

impl<'a> Report<'a> {
    /// For so many answers.
    pub fn start(args: &'a Args, count: usize) -> anyhow::Result<Self> {
        if let Some(path) = &args.certificate {
            if path == Path::new("-") {
                let message = "standard output carries the answers, so --certificate needs a file";
                return Err(failure::WrongUsage(message.into()).into());
            }
            redirect::refuse_if_printed_to(path, "--certificate")?;
        }
        let create = |path| {
            anyhow::Ok((
                path,
                certificate::create(path).with_context(|| cannot_write(path))?,
            ))
        };
        let report = Self {
            json: args.json,
            certificates: args.certificate.as_deref().map(create).transpose()?,
            worst: None,
            // On a terminal the results show the progress themselves, and a bar would break into them.
            progress: (!io::stdout().is_terminal()).then(Progress::start),
            done: 0,
            count,
        };
        report.show_progress();
        Ok(report)
    }

    fn show_progress(&self) {
        if let Some(progress) = self.progress.as_ref().filter(|_| self.done < self.count) {
            let share = self.done as f64 / self.count as f64;
            progress.show(share, &format!("system {}", self.done + 1));
        }
    }

    pub fn add(
        &mut self,
        answer: &(impl Display + Serialize),
        verdict: Verdict,
        certificate: impl FnOnce() -> String,
    ) -> anyhow::Result<()> {
        if let Some((path, file)) = &mut self.certificates {
            file.write_all(certificate().as_bytes())
                .with_context(|| cannot_write(path))?;
        }
        let gap = if self.worst.is_some() { "\n" } else { "" };
        self.worst = self.worst.max(Some(verdict));
        self.done += 1;
        self.show_progress();
        if self.json {
            output::print_json(answer)
        } else {
            output::print(format_args!("{gap}{answer}"))
        }
    }

    pub fn exit_code(&self) -> ExitCode {
        match self.worst {
            Some(Verdict::Undecided) => output::exit_code(wide::Verdict::Undecided),
            _ => ExitCode::SUCCESS,
        }
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write a certificate to {}", path.display())
}

/// Refuses the arguments. The cause may have several lines, and must be safe to print.
pub fn refuse(cause: impl Display) -> ExitCode {
    output::note(format_args!("error: {cause}"));
    ExitCode::from(failure::WRONG_USAGE)
}
