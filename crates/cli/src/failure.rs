//! Turns an error into one line on standard error and an exit code.

use std::{error::Error, fmt, io, process::ExitCode};

use clap::error::{ContextKind, ErrorKind};
use pellsweep_input::{excerpt, printable};
use pellsweep_solver::wide::RangeError;

use crate::output;

const FAILURE: u8 = 1;
pub const WRONG_USAGE: u8 = 2;

/// Arguments that were read, and do not go together.
#[derive(Debug)]
pub struct WrongUsage(pub String);

impl fmt::Display for WrongUsage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Error for WrongUsage {}

/// Reports arguments that could not be read, or prints the help that was asked for.
pub fn usage(error: &clap::Error) -> ExitCode {
    let argument = error.get(ContextKind::InvalidArg);
    let value = error.get(ContextKind::InvalidValue);
    match (error.kind(), argument, value, error.source()) {
        (ErrorKind::ValueValidation, Some(argument), Some(value), Some(cause)) => {
            let value = excerpt(&value.to_string());
            output::note(format_args!(
                "error: invalid value '{value}' for {argument}: {cause}"
            ));
        }
        // The message may quote an argument.
        _ if error.use_stderr() => output::note(error.render().to_string().trim_end()),
        _ => drop(error.print()),
    }
    ExitCode::from(if error.use_stderr() { WRONG_USAGE } else { 0 })
}

/// Reports a command that failed.
pub fn report(error: &anyhow::Error) -> ExitCode {
    // `| head` closes the pipe on purpose. That needs no message, but is no verdict either.
    let is_closed_pipe = |error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe;
    if !error.downcast_ref().is_some_and(is_closed_pipe) {
        output::note(format_args!("error: {}", printable(&format!("{error:#}"))));
    }
    ExitCode::from(if error.is::<RangeError>() || error.is::<WrongUsage>() {
        WRONG_USAGE
    } else {
        FAILURE
    })
}
