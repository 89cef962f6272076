//! Reads results files for the commands that take several, and says what was passed over.

use std::{
    fmt::Display,
    fs::File,
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::Context;
use pellsweep_input::printable;
use pellsweep_results::{Allowance, Contents, Entry, Place};

use super::is_dash;
use crate::output;

/// How many notes of one kind are printed.
const SHOWN: usize = 10;

/// The lines of some results files together.
#[derive(Default)]
pub struct Files {
    pub entries: Vec<Entry>,
    /// Each last line that a crash cut short.
    pub torn: Vec<Place>,
    /// The hash of each file.
    pub sha256: Vec<[u8; 32]>,
}

/// Reads each file once, however often it is named. If there are several, lines know their file.
pub fn read(paths: &[PathBuf]) -> anyhow::Result<Files> {
    let (mut files, mut seen) = (Files::default(), std::collections::HashSet::new());
    let allowance = &mut Allowance::new()?;
    for path in paths {
        if !seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
            continue;
        }
        let name = path.display().to_string();
        let contents = read_one(path, allowance)
            .with_context(|| format!("cannot read results from {name}"))?;
        note_some(contents.notes(&printable(&name)));
        if paths.len() > 1 && contents.entries.is_empty() {
            output::note(format_args!("{} holds no finished range", printable(&name)));
        }
        let file = (paths.len() > 1).then(|| Arc::from(name));
        files.sha256.push(contents.sha256);
        files.torn.extend(contents.torn_place(file.clone()));
        files
            .entries
            .extend(contents.entries.into_iter().map(|entry| Entry {
                file: file.clone(),
                ..entry
            }));
    }
    Ok(files)
}

fn read_one(path: &Path, allowance: &mut Allowance) -> anyhow::Result<Contents> {
    if is_dash(path) {
        Ok(Contents::read_within(io::stdin().lock(), allowance)?)
    } else {
        Ok(Contents::read_within(File::open(path)?, allowance)?)
    }
}

/// Prints the first few of these notes, and counts the rest.
pub fn note_some(notes: impl IntoIterator<Item = impl Display>) {
    let mut notes = notes.into_iter();
    notes.by_ref().take(SHOWN).for_each(output::note);
    match notes.count() {
        0 => {}
        more => output::note(format_args!("and {more} more like that")),
    }
}
