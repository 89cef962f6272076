//! The checks of `verify`, for files that `import` is to take in.

use std::path::PathBuf;

use anyhow::bail;
use pellsweep_results::{Entry, merge};
use pellsweep_verify::Options;

use super::{files, verify::check};

/// A line that has passed.
pub struct Checked {
    pub path: PathBuf,
    pub entry: Entry,
    /// False if its tally was too costly to count, and not in the sample.
    pub is_recounted: bool,
}

/// The lines of these files, each value once, if they pass every check but that for holes.
pub fn checked_files(paths: &[PathBuf], threads: usize) -> anyhow::Result<Vec<Checked>> {
    let mut files = files::read(paths)?;
    let merged = merge(files.entries)?;
    files::note_some(&merged.repairs);
    files.entries = merged.entries;
    let options = Options {
        allow_holes: true,
        threads,
        ..Options::default()
    };
    let review = check(&files, options)?;
    if let [first, others @ ..] = &review.problems[..] {
        match others.len() {
            0 => bail!("{first}"),
            more => bail!("{first} (`pellsweep verify` names {more} more)"),
        }
    }
    let checked = |entry: Entry| Checked {
        path: (entry.file.as_deref()).map_or(paths[0].clone(), PathBuf::from),
        is_recounted: !review.workloads.iter().any(|found| {
            found.total.workload == entry.record.result.workload
                && found.passed_over.binary_search(&entry.range()).is_ok()
        }),
        entry,
    };
    Ok(files.entries.into_iter().map(checked).collect())
}
