//! A worker of the last release, whose binary `PELLSWEEP_TEST_RELEASE` names.

use std::{
    env,
    io::{self, Write},
    process::Command,
    thread,
};

use pellsweep_testkit::Process;

use crate::harness::Cluster;

const REMEDY: &str = "set PELLSWEEP_TEST_RELEASE=$(scripts/build-release)";

impl Cluster {
    /// Without that binary it says that this part is skipped, and gives `None`. In CI it fails.
    pub fn released_worker(&self, name: &str) -> Option<Process> {
        let setting = |name| env::var_os(name).filter(|value| !value.is_empty());
        let Some(binary) = setting("PELLSWEEP_TEST_RELEASE") else {
            assert!(
                setting("CI").is_none(),
                "CI must meet a released worker: {REMEDY}"
            );
            let thread = thread::current();
            let test = thread.name().unwrap_or("a test");
            let note = format!("SKIPPING the released worker in {test}: {REMEDY}\n");
            // Unlike `eprintln!`, this is shown even if the test passes.
            io::stderr().write_all(note.as_bytes()).unwrap();
            return None;
        };
        Some(Process::spawn(
            Command::new(binary)
                .args(["worker", "--threads", "1", "--nice", "0", "--name", name])
                .env_clear()
                .env("PELLSWEEP_JOIN", &self.join),
        ))
    }
}
