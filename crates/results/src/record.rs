//! One line of a results file.

use std::{fmt, str::FromStr};

use pellsweep_input::{excerpt, printable};
use pellsweep_solver::wide::VERSION;
use pellsweep_workload::{Invalid, Range, RangeError, RangeResult, Verdict};
use serde::{
    Deserialize,
    de::{DeserializeOwned, IgnoredAny},
};

use crate::json::{
    Digits,
    line::{self, FORMAT},
    released,
};

/// How every line that this project writes begins.
pub(crate) const LINE_START: &str = "{\"from\":\"";

/// Room for some 40 000 open cases in one range.
pub(crate) const MAX_LINE_BYTES: usize = 4 << 20;

/// The result for one finished range. `Display` writes its line and `FromStr` reads it.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    /// What was found.
    pub result: RangeResult,
    /// The version of the solver that did the work.
    pub solver_version: String,
    /// The whole sweep that this range belongs to. It shows when a first or last line is lost.
    pub part_of: Option<Range>,
}

impl Record {
    /// The record as JSON, under this verdict and with these parts of its range not swept.
    pub(crate) fn to_json(&self, verdict: Verdict, missing: &[Range]) -> String {
        let mut record = self.clone();
        record.result.round_as_in_a_file();
        match released::Line::new(&record, verdict, missing) {
            Some(line) => serde_json::to_string(&line),
            None => serde_json::to_string(&line::Line::new(&record, verdict, missing)),
        }
        .expect("every key is a string")
    }
}

impl From<RangeResult> for Record {
    /// For a result from the solver that this build holds.
    fn from(result: RangeResult) -> Self {
        Self {
            result,
            solver_version: VERSION.into(),
            part_of: None,
        }
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_json(self.result.verdict(), &[]))
    }
}

/// Why a line is no record.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RecordError {
    /// The JSON is sound as far as it goes.
    #[error("the line is cut short")]
    CutShort,
    /// It is no JSON, or lacks a key, or has a value of the wrong kind.
    #[error("this is no line of a results file: {0}")]
    Malformed(String),
    /// It has another format version.
    #[error("it has format {0}, and this pellsweep reads formats 1 to {FORMAT}; use a newer one")]
    Format(u32),
    /// It names a method or a workload that its format does not have.
    #[error("{0}")]
    Unknown(String),
    /// It sums up a sweep that did not finish.
    #[error("it is the summary of an unfinished sweep, not a finished range")]
    Unfinished,
    /// Its verdict is not the one that follows from its lists.
    #[error("its verdict is '{0}', but its exceptions and undecided cases make it '{1}'")]
    Verdict(String, Verdict),
    /// Its range is none.
    #[error(transparent)]
    Range(#[from] RangeError),
    /// Its parts do not fit together.
    #[error(transparent)]
    Invalid(#[from] Invalid),
}

/// Reads JSON, and names the key at fault.
fn read<T: DeserializeOwned>(text: &str) -> Result<T, RecordError> {
    serde_json::from_str(text).map_err(|error| {
        if error.is_eof() {
            return RecordError::CutShort;
        }
        // Keeping track of keys is slow, so it is done only now.
        let again =
            serde_path_to_error::deserialize::<_, T>(&mut serde_json::Deserializer::from_str(text));
        let path = again.err().map(|error| error.path().to_string());
        // serde sees one record at a time, so its own line number would mislead.
        let message = error.to_string();
        let cause = message
            .rsplit_once(" at line ")
            .map_or(&*message, |parts| parts.0);
        let message = match path.filter(|path| path != ".") {
            _ if error.is_syntax() => {
                format!("its JSON is damaged at column {}: {cause}", error.column())
            }
            Some(path) => format!("key '{path}': {cause}"),
            None => cause.replace("missing field", "it lacks the key"),
        };
        RecordError::Malformed(printable(&message.chars().take(200).collect::<String>()))
    })
}

/// Whether this is the start of a JSON object, and sound as far as it goes.
pub(crate) fn is_cut_short(text: &str) -> bool {
    // The JSON reader calls a number that stops before a digit invalid, and not unfinished.
    let text = text
        .trim_end_matches(['\0', '\u{fffd}'])
        .trim_end_matches(['.', '-', 'e']);
    text.starts_with('{')
        && serde_json::from_str::<IgnoredAny>(text).is_err_and(|error| error.is_eof())
}

impl FromStr for Record {
    type Err = RecordError;

    fn from_str(text: &str) -> Result<Self, RecordError> {
        if !text.trim_start().starts_with('{') {
            return Err(RecordError::Malformed(format!("'{}'", excerpt(text))));
        }
        // The version comes first, since it says what the other keys mean.
        let Preamble {
            format: Digits(format),
            missing,
        } = read(text)?;
        let (mut record, claimed) = match format {
            1..=FORMAT if missing.is_some() => return Err(RecordError::Unfinished),
            1 | 2 => read::<released::Line>(text)?.into_record()?,
            FORMAT => read::<line::Line>(text)?.into_record()?,
            _ => return Err(RecordError::Format(format)),
        };
        record.result = record.result.checked()?;
        match record.result.verdict() {
            verdict if verdict.name() == claimed => Ok(record),
            verdict => Err(RecordError::Verdict(excerpt(&claimed), verdict)),
        }
    }
}

#[derive(Deserialize)]
struct Preamble {
    format: Digits<u32>,
    missing: Option<IgnoredAny>,
}
