//! The limits on what a message may hold.

use pellsweep_workload::{MOST_FINDINGS, RangeResult};

use crate::{Malformed, malformed, require};

/// The length of a message.
pub const MESSAGE_BYTES: usize = 4 << 20;
/// Rows of bounds in one report. At under 70 bytes each they leave room for the rest.
pub const BOUNDS: u64 = 50_000;
/// Findings in one report.
pub const EXCEPTIONS: usize = MOST_FINDINGS;
/// Open cases in one report.
pub const UNDECIDED: usize = 10_000;
/// The length of an integer. Its square still fits PostgreSQL's `numeric`.
pub const INTEGER_BYTES: usize = 16 << 10;
/// The length of a name or a version.
pub const NAME_CHARS: usize = 100;
/// The length of a reason.
pub const REASON_CHARS: usize = 500;
/// A worker gives a range up if its solver takes no step for this many intervals between
/// heartbeats, which make five lease periods.
pub const STALL_HEARTBEATS: u32 = 30;

/// The kinds of workload that one worker states.
pub const KINDS: usize = 100;

/// A result that has come off the wire, if it is within these limits, valid and complete.
pub(crate) fn checked(result: RangeResult) -> Result<RangeResult, Malformed> {
    require(
        result.findings.len() <= EXCEPTIONS,
        "there are too many exceptions",
    )?;
    require(
        result.undecided.len() <= UNDECIDED,
        "there are too many open cases",
    )?;
    require(
        result.bounds.len() as u64 <= BOUNDS,
        "there are too many rows of bounds",
    )?;
    for open in &result.undecided {
        check_text("a reason", &open.reason, REASON_CHARS)?;
    }
    let result = result.checked().map_err(malformed)?;
    result.expect_complete().map_err(malformed)?;
    Ok(result)
}

/// Checks a name or a version. `what` says which, for the message.
pub fn check_name(what: &str, name: &str) -> Result<(), Malformed> {
    if name.trim().is_empty() {
        return Err(Malformed(format!("{what} is empty")));
    }
    check_text(what, name, NAME_CHARS)
}

/// Checks that a text is short enough, and cannot break a line or steer a terminal.
pub fn check_text(what: &str, text: &str, chars: usize) -> Result<(), Malformed> {
    if text.chars().nth(chars).is_some() {
        return Err(Malformed(format!(
            "{what} is longer than {chars} characters"
        )));
    }
    if text.chars().any(char::is_control) {
        return Err(Malformed(format!("{what} has a control character in it")));
    }
    Ok(())
}

/// Makes any text fit to be sent as a reason.
pub fn reason(text: &str) -> String {
    text.chars()
        .take(REASON_CHARS)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect()
}
