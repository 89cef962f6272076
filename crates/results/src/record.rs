//! One line of a results file.

use std::{fmt, str::FromStr};

use pellsweep_input::{excerpt, printable};
use pellsweep_solver::wide::{
    Exception, Largest, Method, NearMisses, Range, RangeError, Report, Tally, Undecided,
    UnknownMethod, Verdict,
};
use serde::{
    Deserialize, Serialize,
    de::{DeserializeOwned, IgnoredAny},
};

use crate::json::{
    self, Digits, ExceptionJson, LargestJson, NearMissesJson, RangeJson, UndecidedJson,
};

/// The newest version of the line format. It rises when a key or a tally changes its meaning.
/// A new key does not raise it: readers pass over keys that they do not know.
pub const FORMAT: u32 = 2;

/// The format of a line with no b past 9·10¹⁸, which every version reads.
const NARROW_FORMAT: u32 = 1;

/// How every line that this project writes begins.
pub(crate) const LINE_START: &str = "{\"from\":\"";

/// Room for some 40 000 open cases in one range.
pub(crate) const MAX_LINE_BYTES: usize = 4 << 20;

/// The result for one finished range. `Display` writes its line and `FromStr` reads it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Record {
    /// The method used.
    pub method: Method,
    /// The values of b covered.
    pub range: Range,
    /// The tally of the candidates.
    pub tally: Tally,
    /// Every claimed exception.
    pub exceptions: Vec<Exception>,
    /// Every open case.
    pub undecided: Vec<Undecided>,
    /// The largest bounds, for the paper's method.
    pub largest: Option<Largest>,
    /// The near misses, for the gap method. An older solver reported none.
    pub near_misses: Option<NearMisses>,
    /// The version of the solver that did the work.
    pub solver_version: String,
    /// The whole sweep that this range belongs to. It shows when a first or last line is lost.
    pub part_of: Option<Range>,
}

impl Record {
    /// A record with no exception, no open case and no bounds yet.
    pub fn new(method: Method, range: Range, tally: Tally, solver_version: &str) -> Self {
        Self {
            method,
            range,
            tally,
            exceptions: Vec::new(),
            undecided: Vec::new(),
            largest: None,
            near_misses: None,
            solver_version: solver_version.into(),
            part_of: None,
        }
    }

    /// The verdict that the record claims. Its exceptions are not checked here.
    pub fn verdict(&self) -> Verdict {
        Verdict::of_cases(&self.exceptions, &self.undecided)
    }

    /// Whether this is how a cluster gives up on one b: it is undecided before any candidate was
    /// counted. Such a record settles nothing, so its empty tally is no claim.
    pub fn is_given_up(&self) -> bool {
        let is_open = |case: &Undecided| case.x.is_none() && self.range.contains(case.b);
        self.range.count() == 1
            && matches!(&self.undecided[..], [case] if is_open(case))
            && self.tally == Tally::default()
            && self.largest.is_none()
            && self.near_misses.is_none()
    }

    /// The record as JSON, under this verdict and with these parts of its range not swept.
    pub(crate) fn to_json(&self, verdict: Verdict, missing: &[Range]) -> String {
        let is_narrow = self.range.is_narrow();
        let wide_part_of = self.part_of.filter(|whole| is_narrow && !whole.is_narrow());
        let part_of = wide_part_of.map_or(self.part_of, |whole| whole.split_at_narrow_limit().0);
        let line = Line {
            from: Digits(self.range.from()),
            to: Digits(self.range.to()),
            method: self.method.name().into(),
            verdict: verdict.name().into(),
            candidates: Digits(self.tally.candidates),
            checksum: Digits(self.tally.checksum),
            exceptions: json::list(&self.exceptions),
            undecided: json::list(&self.undecided),
            missing: json::list(missing),
            largest: self.largest.map(Into::into),
            near_misses: self.near_misses.as_ref().map(Into::into),
            part_of: part_of.as_ref().map(Into::into),
            wide_part_of: wide_part_of.as_ref().map(Into::into),
            format: if is_narrow { NARROW_FORMAT } else { FORMAT },
            solver_version: self.solver_version.clone(),
        };
        serde_json::to_string(&line).expect("every key is a string")
    }
}

impl From<Report> for Record {
    /// For a report from the solver that this build holds.
    fn from(report: Report) -> Self {
        Self {
            exceptions: report.exceptions,
            undecided: report.undecided,
            largest: report.largest,
            near_misses: report.near_misses,
            ..Self::new(
                report.method,
                report.range,
                report.tally,
                pellsweep_solver::wide::VERSION,
            )
        }
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_json(self.verdict(), &[]))
    }
}

/// Why a line is no record.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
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
    /// Its range is none.
    #[error(transparent)]
    Range(#[from] RangeError),
    /// Its method is unknown.
    #[error(transparent)]
    Method(#[from] UnknownMethod),
    /// It sums up a sweep that did not finish.
    #[error("it is the summary of an unfinished sweep, not a finished range")]
    Unfinished,
    /// Its verdict is not the one that follows from its lists.
    #[error("its verdict is '{0}', but its exceptions and undecided cases make it '{1}'")]
    Verdict(String, Verdict),
    /// It lists a case that is not its own.
    #[error("it lists b = {0}, which is outside its range of {1}")]
    Outside(u128, Range),
    /// Its checksum is not reduced.
    #[error("its checksum is not below 2^63")]
    Checksum,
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
        if !(NARROW_FORMAT..=FORMAT).contains(&format) {
            return Err(RecordError::Format(format));
        }
        if missing.is_some() {
            return Err(RecordError::Unfinished);
        }
        read::<Line>(text)?.into_record()
    }
}

#[derive(Deserialize)]
struct Preamble {
    format: Digits<u32>,
    missing: Option<IgnoredAny>,
}

#[derive(Serialize, Deserialize)]
struct Line {
    from: Digits<u128>,
    to: Digits<u128>,
    method: String,
    verdict: String,
    candidates: Digits<u64>,
    checksum: Digits<u64>,
    exceptions: Vec<ExceptionJson>,
    undecided: Vec<UndecidedJson>,
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    missing: Vec<RangeJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    largest: Option<LargestJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    near_misses: Option<NearMissesJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    part_of: Option<RangeJson>,
    /// In format 1 `part_of` must stop at 9·10¹⁸, and this has the whole.
    #[serde(skip_serializing_if = "Option::is_none")]
    wide_part_of: Option<RangeJson>,
    #[serde(skip_deserializing)]
    format: u32,
    solver_version: String,
}

impl Line {
    fn into_record(self) -> Result<Record, RecordError> {
        let method = self.method.parse()?;
        let part_of = self.wide_part_of.or(self.part_of);
        let record = Record {
            method,
            range: Range::for_method(method, self.from.0, self.to.0)?,
            tally: Tally {
                candidates: self.candidates.0,
                checksum: self.checksum.0,
            },
            exceptions: self.exceptions.into_iter().map(Into::into).collect(),
            undecided: self.undecided.into_iter().map(Into::into).collect(),
            largest: self.largest.map(Into::into),
            solver_version: self.solver_version,
            near_misses: self.near_misses.map(Into::into),
            part_of: part_of.map(Range::try_from).transpose()?,
        };
        let listed = record.exceptions.iter().map(|exception| exception.b);
        let mut listed = listed.chain(record.undecided.iter().map(|case| case.b));
        if let Some(b) = listed.find(|&b| !record.range.contains(b)) {
            return Err(RecordError::Outside(b, record.range));
        }
        if self.verdict != record.verdict().name() {
            return Err(RecordError::Verdict(
                excerpt(&self.verdict),
                record.verdict(),
            ));
        }
        if method == Method::Paper && record.near_misses.is_some() {
            let message = "it has near misses, which only the gap method finds";
            return Err(RecordError::Malformed(message.into()));
        }
        if record.tally.checksum >> 63 != 0 {
            return Err(RecordError::Checksum);
        }
        Ok(record)
    }
}
