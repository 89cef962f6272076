//! Operators' commands, given at the worst moments.

use std::time::Duration;

use pellsweep_testkit::{Process, Signal, eventually};
use sqlx::{Connection, PgConnection};

use super::guests::GUEST;
use crate::harness::*;

/// The name of every sweep.
pub const SWEEP: &str = "fed";

#[derive(Clone, Copy, Debug)]
pub enum Order {
    Pause,
    Cancel,
    Requeue,
    BarWorker,
    BarVersion,
    Revoke,
    /// A `requeue` that is stopped while it holds the lock.
    Frozen,
}

/// Gives a command until it gets through to the database. It may find nothing to act on.
pub async fn insist(database_url: &str, command: &str) {
    insist_unless(database_url, command, &[]).await;
}

/// The same for one that may also be refused with one of these messages.
pub async fn insist_unless(database_url: &str, command: &str, refusals: &[&str]) {
    loop {
        let outcome = run(database_url, command).await;
        let is_idle = [
            "there is no worker",
            "there is no invitation",
            "is not barred",
            "no import has",
            "no sweep has",
        ]
        .iter()
        .chain(refusals)
        .any(|message| outcome.stderr.contains(message));
        if outcome.code == Some(0) || is_idle {
            return;
        }
        let is_outage = [
            "cannot reach the database",
            "the database was interrupted",
            // For the moment of a restore.
            "not currently accepting connections",
            "database \"pellsweep_test_",
        ]
        .iter()
        .any(|message| outcome.stderr.contains(message));
        assert!(
            is_outage && !outcome.stderr.contains("deadlock"),
            "{command}: {outcome:?}"
        );
        tokio::time::sleep(Duration::from_millis(200)).await;
    }
}

/// Stops a command while it waits for the lock, so that it has the lock when it is stopped.
async fn freeze(database_url: &str, command: &str, lasts: Duration) -> sqlx::Result<()> {
    let mut db = PgConnection::connect(database_url).await?;
    let hold =
        "BEGIN; SET LOCAL lock_timeout = '1s'; LOCK private.barred_versions IN ROW SHARE MODE";
    sqlx::raw_sql(hold).execute(&mut db).await?;
    let mut process = Process::spawn(pellsweep(command).env("DATABASE_URL", database_url));
    let waits = "SELECT EXISTS (SELECT FROM pg_locks WHERE NOT granted AND mode = 'ExclusiveLock' AND locktype = 'relation')";
    eventually("a command waits", async || {
        let answer = sqlx::query_scalar(waits).fetch_one(&mut db).await;
        answer.unwrap_or(true) || process.ended().is_some()
    })
    .await;
    process.signal(Signal::STOP);
    drop(db);
    tokio::time::sleep(lasts).await;
    process.signal(Signal::CONT);
    process.exit_code().await;
    Ok(())
}

impl Order {
    /// Gives the command, and after a while the one that undoes it. `worker` is a real one's name.
    pub async fn give(self, database_url: String, worker: usize, lasts: Duration) {
        let resume = Some(format!("resume {SWEEP}"));
        let bar = |source| {
            (
                format!("requeue {source} {GUEST} --bar"),
                Some(format!("unbar {source} {GUEST}")),
            )
        };
        let (command, undoing) = match self {
            Self::Pause => ("pause".into(), resume),
            Self::Cancel => ("cancel".into(), resume),
            Self::Requeue => (format!("requeue --worker {worker}"), None),
            Self::Frozen => {
                // Some outlast the server's patience. The database may also be away.
                let command = format!("requeue --worker {worker}");
                return drop(freeze(&database_url, &command, lasts * 4).await);
            }
            Self::BarWorker => bar("--worker"),
            Self::BarVersion => bar("--solver-version"),
            Self::Revoke => (format!("revoke {GUEST}"), None),
        };
        insist(&database_url, &command).await;
        if let Some(undoing) = undoing {
            tokio::time::sleep(lasts).await;
            insist(&database_url, &undoing).await;
        }
    }
}
