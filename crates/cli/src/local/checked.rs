//! The checks of `verify`, for files that `import` is to take in.

use std::path::PathBuf;

use anyhow::bail;
use pellsweep_results::{Entry, merge};
use pellsweep_verify::Options;

use super::{
    files::{self, Files},
    verify::check,
};

/// The lines of these files, each value once, if they pass every check but that for holes.
pub fn checked_files(paths: &[PathBuf], threads: usize) -> anyhow::Result<Vec<(PathBuf, Entry)>> {
    let Files { entries, torn } = files::read(paths)?;
    let merged = merge(entries)?;
    files::note_some(&merged.repairs);
    let files = Files {
        entries: merged.entries,
        torn,
    };
    let options = Options {
        allow_holes: true,
        threads,
        ..Options::default()
    };
    if let [first, others @ ..] = &check(&files, options)?.problems[..] {
        match others.len() {
            0 => bail!("{first}"),
            more => bail!("{first} (`pellsweep verify` names {more} more)"),
        }
    }
    let path = |entry: &Entry| {
        entry
            .file
            .as_deref()
            .map_or(paths[0].clone(), PathBuf::from)
    };
    Ok(files
        .entries
        .into_iter()
        .map(|entry| (path(&entry), entry))
        .collect())
}
