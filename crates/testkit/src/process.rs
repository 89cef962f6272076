//! A child process whose output is kept, and which does not outlive its test.

use std::{
    fs,
    path::Path,
    process::{Child, Command, ExitStatus, Stdio},
};

use rustix::process::{Pid, Signal, kill_process};
use tempfile::NamedTempFile;

use crate::eventually;

/// A running program. Dropping it kills it, and shows the end of its log if the test has failed.
pub struct Process {
    child: Child,
    stdout: NamedTempFile,
    stderr: NamedTempFile,
}

fn read(path: &Path) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned()
}

impl Process {
    /// Starts the command.
    pub fn spawn(command: &mut Command) -> Self {
        let (stdout, stderr) = (NamedTempFile::new().unwrap(), NamedTempFile::new().unwrap());
        let child = command
            .stdin(Stdio::null())
            .stdout(stdout.reopen().unwrap())
            .stderr(stderr.reopen().unwrap())
            .spawn()
            .unwrap();
        Self {
            child,
            stdout,
            stderr,
        }
    }

    /// Its process id.
    pub fn id(&self) -> u32 {
        self.child.id()
    }

    /// What it has written to standard output so far.
    pub fn stdout(&self) -> String {
        read(self.stdout.path())
    }

    /// What it has written to standard error so far.
    pub fn stderr(&self) -> String {
        read(self.stderr.path())
    }

    /// Sends a signal, unless it has ended.
    pub fn signal(&mut self, signal: Signal) {
        if self.ended().is_none() {
            kill_process(Pid::from_child(&self.child), signal).unwrap();
        }
    }

    /// How it ended, if it has.
    pub fn ended(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().unwrap()
    }

    /// Waits for it to end, and returns its exit code. `None` means that a signal ended it.
    pub async fn exit_code(&mut self) -> Option<i32> {
        eventually("a process ends", async || self.ended().is_some()).await;
        self.ended()?.code()
    }

    /// Waits for a line on standard error that contains `text`, and returns the first.
    pub async fn logs(&mut self, text: &str) -> String {
        let what = format!("a process logs `{text}`");
        eventually(&what, async || {
            self.ended().is_some() || self.stderr().contains(text)
        })
        .await;
        let log = self.stderr();
        let line = log.lines().find(|line| line.contains(text));
        line.unwrap_or_else(|| panic!("it ended before {what}"))
            .to_owned()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
        if std::thread::panicking() {
            let log = self.stderr();
            let lines: Vec<_> = log.lines().collect();
            eprintln!(
                "--- process {}\n{}",
                self.id(),
                lines[lines.len().saturating_sub(25)..].join("\n")
            );
        }
    }
}
