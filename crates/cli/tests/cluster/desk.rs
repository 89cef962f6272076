//! Results files for a cluster to import.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::harness::*;

/// A cluster, and a folder for results files.
pub struct Desk {
    pub cluster: Cluster,
    folder: TempDir,
}

impl Desk {
    pub async fn new() -> Self {
        Self::with(STEADY).await
    }

    pub async fn with(options: &str) -> Self {
        Self {
            cluster: Cluster::start(options).await,
            folder: tempfile::tempdir().unwrap(),
        }
    }

    pub fn path(&self, name: &str) -> String {
        self.folder.path().join(name).display().to_string()
    }

    /// Sweeps into a file, and returns its path.
    pub async fn file(&self, name: &str, sweep: &str) -> String {
        let path = self.path(name);
        self.cluster
            .succeed(&format!("sweep {sweep} --out {path}"))
            .await;
        path
    }

    /// A copy of a file with one text replaced.
    pub fn edited(&self, path: &str, name: &str, old: &str, new: &str) -> String {
        let text = fs::read_to_string(path).unwrap();
        assert!(text.contains(old), "{text}");
        fs::write(self.path(name), text.replace(old, new)).unwrap();
        self.path(name)
    }
}

/// Passes each line of a file through a function.
pub fn rewrite(path: &str, change: impl Fn(&mut Value)) {
    let changed = |line: &str| {
        let mut line = serde_json::from_str(line).unwrap();
        change(&mut line);
        format!("{line}\n")
    };
    let text = String::from_iter(fs::read_to_string(path).unwrap().lines().map(changed));
    fs::write(path, text).unwrap();
}

/// The line of a solver that examined no candidate.
pub fn idle(line: &mut Value) {
    line["near_misses"] = json!({"count": "0", "checksum": "0", "closest": []});
}

/// The line of a solver that keeps no near misses, or of someone who has only the closed form.
pub fn bare(line: &mut Value) {
    line.as_object_mut().unwrap().remove("near_misses").unwrap();
}
