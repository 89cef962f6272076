//! Results on standard output, messages on standard error, and exit codes.

use std::{
    fmt::Display,
    io::{self, Write},
    process::ExitCode,
};

use anyhow::Context;
use pellsweep_input::printable;
use pellsweep_results::Summary;
use pellsweep_solver::wide::Verdict;

/// Prints a result and a line end. Unlike `println!`, it returns an error on a closed pipe.
pub fn print(result: impl Display) -> anyhow::Result<()> {
    let text = format!("{result}\n");
    let written = io::stdout().write_all(text.as_bytes());
    written.context("cannot write to standard output")
}

/// Prints a message for the person watching. Work goes on if nobody is.
///
/// Whatever it quotes, no terminal escape gets through. A name that may hold a line end needs
/// [`printable`] all the same.
pub fn note(message: impl Display) {
    let lines = Vec::from_iter(message.to_string().split('\n').map(printable));
    let _ = writeln!(io::stderr(), "{}", lines.join("\n"));
}

/// The exit code that tells a script the verdict.
pub fn exit_code(verdict: Verdict) -> ExitCode {
    ExitCode::from(match verdict {
        Verdict::Settled => 0,
        Verdict::Exception => 3,
        Verdict::Undecided => 4,
    })
}

/// How a sweep ends, on one machine or many.
pub fn finish(summary: &Summary, json: bool) -> anyhow::Result<ExitCode> {
    if json {
        print(printable_json(&summary.to_json()))?;
    } else {
        print(summary)?;
    }
    Ok(exit_code(summary.verdict()))
}

/// "1 line" or "2 lines".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Prints one line of JSON.
pub fn print_json(result: &impl serde::Serialize) -> anyhow::Result<()> {
    print(printable_json(&serde_json::to_string(result)?))
}

/// The same line of JSON, with an escape for each character that [`printable`] would spell out.
pub fn printable_json(json: &str) -> String {
    let mut shown = String::with_capacity(json.len());
    for c in json.chars() {
        if matches!(c, ' '..='~') || printable(&c.to_string()).chars().eq([c]) {
            shown.push(c);
        } else {
            let units = &mut [0; 2];
            shown.extend((c.encode_utf16(units).iter()).map(|unit| format!("\\u{unit:04x}")));
        }
    }
    shown
}
