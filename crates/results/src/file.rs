//! Reads a whole results file.

use std::{
    cell::Cell,
    fmt,
    io::{self, Read},
    sync::Arc,
};

use pellsweep_input::{Encoding, Line, Lines, MAX_TITLES, TextError, excerpt, printable};
use pellsweep_workload::Range;
use sha2::{Digest, Sha256};

use crate::{
    Allowance, Record, RecordError,
    allowance::{Stretch, VARIABLE},
    objects::{Objects, Piece, starts_a_record, starts_as_ours},
    record::{MAX_LINE_BYTES, is_cut_short},
    rounding::Rounding,
};

/// A record and its place in a file.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// The name of its file, where several are read together.
    pub file: Option<Arc<str>>,
    /// The number of the line where it starts, from 1.
    pub line: u64,
    /// What the line says.
    pub record: Record,
}

impl Entry {
    /// The values that it covers.
    pub fn range(&self) -> Range {
        self.record.result.range
    }

    /// Where it stands.
    pub fn place(&self) -> Place {
        Place {
            file: self.file.clone(),
            line: self.line,
        }
    }
}

/// A line of a file. `Display` names it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// The name of the file, where several are read together.
    pub file: Option<Arc<str>>,
    /// The number of the line, from 1.
    pub line: u64,
}

impl Place {
    /// Such as "lines 1 and 2", or "line 1 of a and line 2 of b".
    pub fn list(places: &[Self]) -> String {
        if places.len() > 1 && places.iter().all(|place| place.file.is_none()) {
            let lines = Vec::from_iter(places.iter().map(|place| place.line.to_string()));
            format!("lines {}", lines.join(" and "))
        } else {
            Vec::from_iter(places.iter().map(Self::to_string)).join(" and ")
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}", self.line)?;
        (self.file.iter()).try_for_each(|file| write!(f, " of {}", printable(file)))
    }
}

/// What a results file holds.
#[derive(Clone, Debug)]
pub struct Contents {
    /// The records, in the file's order.
    pub entries: Vec<Entry>,
    /// The lines above them that were skipped. Tell the user.
    pub titles: Vec<Line>,
    /// A last line that a crash cut short. It proves nothing.
    pub torn: Option<Line>,
    /// The other lines with something in them that a crash cut short. Tell the user.
    pub fragments: Vec<u64>,
    /// The hash of its bytes, as they are stored.
    pub sha256: [u8; 32],
    /// How many lines were a sweep's own messages, as in a job's log.
    messages: usize,
    pub(crate) encoding: Encoding,
    pub(crate) is_compressed: bool,
    pub(crate) has_final_line_end: bool,
}

/// Why a file is no results file.
#[derive(Debug, thiserror::Error)]
pub enum FileError {
    /// It is no text.
    #[error(transparent)]
    Text(#[from] TextError),
    /// The line with this number is no record.
    #[error("line {0}: {1}")]
    Line(u64, RecordError),
    /// In this line, this key has a value that looks rounded.
    #[error(
        "line {0}: key '{1}': {2} looks rounded, as by a tool that reads numbers as floating \
         point; use the original file, or keep numbers as strings"
    )]
    Rounded(u64, String, String),
    /// It has text, which begins like this, but no record.
    #[error("it is no results file: it begins '{0}'")]
    OtherText(String),
    /// This many MiB are used up.
    #[error("the results need more than the limit of {0} MiB of memory; {VARIABLE} sets another")]
    Spent(u64),
    /// The variable that names that limit has this value, which is no number.
    #[error("{VARIABLE} must be a number of MiB, not '{0}'")]
    Variable(String),
}

impl Contents {
    /// Reads every record. Only a title at the top and what a crash cut short are passed over.
    pub fn read(source: impl Read) -> Result<Self, FileError> {
        Self::read_within(source, &mut Allowance::new()?)
    }

    /// The same for one of several files that are held together.
    pub fn read_within(source: impl Read, allowance: &mut Allowance) -> Result<Self, FileError> {
        let (bytes, mut hash) = (&Cell::new(0), Sha256::new());
        let source = Hashed(source, &mut hash);
        let mut lines = Lines::new(Stretch { source, bytes }, MAX_LINE_BYTES)?;
        let mut contents = Self {
            entries: Vec::new(),
            titles: Vec::new(),
            torn: None,
            fragments: Vec::new(),
            sha256: [0; 32],
            messages: 0,
            encoding: lines.encoding(),
            is_compressed: lines.is_compressed(),
            has_final_line_end: true,
        };
        let (mut objects, mut rounding) = Default::default();
        for line in &mut lines {
            let before = contents.entries.len();
            contents.add_line(line?, &mut objects, &mut rounding, allowance)?;
            if contents.entries.len() > before {
                bytes.set(0);
            }
        }
        if let Some(line) = objects.open() {
            return Err(FileError::Line(line, RecordError::CutShort));
        }
        if let Some((line, key, digits)) = rounding.finish() {
            return Err(FileError::Rounded(line, key, excerpt(&digits)));
        }
        contents.has_final_line_end = lines.at_line_start();
        drop(lines);
        contents.sha256 = hash.finalize().into();
        match (&contents.entries[..], &contents.titles[..], &contents.torn) {
            ([], [title, ..], None) => Err(FileError::OtherText(excerpt(&title.text))),
            _ => Ok(contents),
        }
    }

    /// What was passed over in the file of this name, for the user. Nothing is skipped in silence.
    pub fn notes(&self, name: &str) -> Vec<String> {
        let titles = self.titles.iter().map(Line::title_note);
        let (count, s) = (self.messages, if self.messages == 1 { "" } else { "s" });
        let messages =
            format!("skipped {count} line{s} of a sweep's summary or progress in {name}");
        let fragments = (self.fragments.iter()).map(|line| {
            format!("dropped a fragment in line {line} of {name}, which was cut short")
        });
        Vec::from_iter(
            titles
                .chain((count > 0).then_some(messages))
                .chain(fragments),
        )
    }

    /// Where the torn line stands, given the name of this file.
    pub fn torn_place(&self, file: Option<Arc<str>>) -> Option<Place> {
        let line = self.torn.as_ref()?.number;
        Some(Place { file, line })
    }

    fn add_line(
        &mut self,
        line: Line,
        objects: &mut Objects,
        rounding: &mut Rounding,
        allowance: &mut Allowance,
    ) -> Result<(), FileError> {
        if objects.open().is_none() {
            let is_at_top = self.entries.is_empty();
            if let Ok(record) = line.text.parse() {
                rounding.survey(line.number, &line.text, &record);
                return self.add(line.number, record, &line.text, allowance);
            } else if is_torn(&line, !is_at_top) {
                self.torn = Some(line);
                return Ok(());
            } else if is_at_top && self.titles.len() < MAX_TITLES && line.looks_like_title() {
                self.titles.push(line);
                return Ok(());
            } else if !is_at_top && crate::job_log::is_message(&line.text) {
                self.messages += 1;
                return Ok(());
            }
        }
        let at_fault = |(line, error)| FileError::Line(line, error);
        for piece in objects.scan(&line).map_err(at_fault)? {
            match piece {
                Piece::Object(line, text) => {
                    let record = text.parse().map_err(|error| at_fault((line, error)))?;
                    rounding.survey(line, &text, &record);
                    self.add(line, record, &text, allowance)?;
                }
                Piece::Fragment(line) if self.fragments.last() == Some(&line) => {}
                Piece::Fragment(line) => {
                    allowance.spend_on_fragment()?;
                    self.fragments.push(line);
                }
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        line: u64,
        record: Record,
        text: &str,
        allowance: &mut Allowance,
    ) -> Result<(), FileError> {
        allowance.spend_on(&record, text)?;
        self.entries.push(Entry {
            file: None,
            line,
            record,
        });
        Ok(())
    }
}

/// A source that adds what is read from it to a hash.
struct Hashed<'a, R>(R, &'a mut Sha256);

impl<R: Read> Read for Hashed<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.update(&buffer[..count]);
        Ok(count)
    }
}

/// A torn line gets deleted, so it must be the start of a line of ours and nobody's own text.
fn is_torn(line: &Line, follows_a_record: bool) -> bool {
    // A crash can split a character, and a power cut can leave zeros in place of the last bytes.
    let text = line.text.trim_end_matches(['\0', '\u{fffd}']);
    let is_lost = text.is_empty() && (follows_a_record || !line.text.contains('\u{fffd}'));
    let is_ours = is_cut_short(text) && (follows_a_record || starts_as_ours(text));
    let holds_another =
        (text.match_indices('{')).any(|(at, _)| at > 0 && starts_a_record(&text[at..]));
    !line.is_ended && !holds_another && (is_lost || is_ours || text.parse::<Record>().is_ok())
}
