//! Results files of every kind, imported among the faults.

use std::fs;

use super::{
    guests::GUEST,
    operator::{insist, insist_unless},
};
use crate::{
    desk::{bare, idle, rewrite},
    harness::*,
};

/// The width in √b of an idle file's range. It expects 14 near misses: too few for `verify` to reject
/// a file with none, and enough for the cluster to doubt it.
const WIDTH: usize = 80_000;
/// The tally of so wide a range takes seconds to check, so only one round in this many has one.
const ROUNDS_PER_IDLE_FILE: usize = 8;
/// The values of b in any other file.
const NARROW: usize = 100_000;
/// No fed sweep gets this far.
const FED_LIMIT: &str = "1e10";

/// A file has its kind for a name.
#[derive(Clone, Copy, Debug)]
pub enum File {
    Honest,
    /// It found no near miss.
    Idle,
    /// It does not say what it found.
    Bare,
    /// It is imported, barred, and imported again with another hash.
    Barred,
    /// An export from before a worker was barred.
    OldExport,
}

impl File {
    /// Each round has ranges of its own.
    pub async fn import(self, url: String, round: usize) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder
            .path()
            .join(format!("{self:?}"))
            .display()
            .to_string();
        let import = format!("import --threads 1 {path}");
        if let Self::OldExport = self {
            insist(
                &url,
                &format!("export --method gap --to {FED_LIMIT} --out {path}"),
            )
            .await;
            insist(&url, &format!("requeue --worker {GUEST} --bar")).await;
            // It may be empty, or hold a lie that has not been caught yet.
            let refusals = ["cannot read results", "tally", "is barred from"];
            insist_unless(&url, &import, &refusals).await;
            return insist(&url, &format!("unbar --worker {GUEST}")).await;
        }
        let root = (2 + 4 * round + self as usize) * WIDTH;
        let from = root.pow(2);
        let to = match self {
            Self::Idle if !round.is_multiple_of(ROUNDS_PER_IDLE_FILE) => return,
            Self::Idle => (root + WIDTH).pow(2) - 1,
            _ => from + NARROW,
        };
        succeed(
            &url,
            &format!("sweep --from {from} --to {to} --threads 1 --out {path}"),
        )
        .await;
        match self {
            Self::Idle => rewrite(&path, idle),
            Self::Bare => rewrite(&path, bare),
            Self::Barred => {
                insist_unless(&url, &import, &["is barred because"]).await;
                insist(&url, "requeue --import Barred --bar").await;
                fs::write(&path, fs::read_to_string(&path).unwrap() + "\n").unwrap();
            }
            Self::Honest | Self::OldExport => {}
        }
        // A repeat after a lost reply may find the file barred, or a liar's run in its place.
        insist_unless(&url, &import, &["is barred because", "another tally"]).await;
    }
}
