//! Creating, upgrading and recognising the schema.

use std::{cmp::Ordering, time::Duration};

use pellsweep_migrations::MIGRATOR;
use sqlx::{
    PgConnection,
    migrate::{Migrate, MigrateError},
};

use crate::{
    Error, Result, Store,
    connection::session::{LONG, connected},
};

/// The schema of the first release. Anything less is a set-up in progress.
const FIRST_COMPLETE_VERSION: i64 = 3;

fn known_version() -> Option<i64> {
    MIGRATOR.iter().map(|migration| migration.version).max()
}

async fn apply_migrations(store: &Store, db: &mut PgConnection) -> Result<()> {
    let sql = "SELECT current_setting('server_version_num')::integer / 10000";
    let version: i32 = sqlx::query_scalar(sql).fetch_one(&mut *db).await?;
    if version < 14 {
        return Err(Error::Schema(format!(
            "pellsweep needs PostgreSQL 14 or later, and this is {version}"
        )));
    }
    let me = sqlx::query_scalar("SELECT pg_backend_pid()")
        .fetch_one(&mut *db)
        .await?;
    tokio::select! {
        outcome = MIGRATOR.run_direct(None, db, false) => outcome.map_err(failure),
        never = store.name_blockers_of(me) => never,
    }
}

/// The sessions that $1 waits for. Any role may see this much of them.
const BLOCKERS: &str = "
    SELECT pid, coalesce(usename::text, ''), coalesce(application_name, '') FROM pg_stat_activity
    WHERE pid = ANY(pg_blocking_pids($1)) ORDER BY pid";

async fn wait_for_any_migrator(db: &mut PgConnection) -> Result<()> {
    db.lock().await.map_err(failure)?;
    db.unlock().await.map_err(failure)
}

/// Each of these errors closes the connection, and so frees the migrator's lock.
fn failure(error: MigrateError) -> Error {
    match error {
        MigrateError::Execute(cause) | MigrateError::ExecuteMigration(cause, _) => cause.into(),
        _ => Error::Sql(format!("cannot migrate: {error}")),
    }
}

impl Store {
    /// Creates the schema or brings it up to date, and sets up the read-only role.
    pub async fn migrate(&self) -> Result<()> {
        // The migrator's lock outlasts a client that is cut off, so it is taken only when needed.
        while self.schema_version().await? < known_version() {
            match connected!(self, LONG, None, db => apply_migrations(self, db).await) {
                Err(Error::Blocked(_)) => {}
                outcome => outcome?,
            }
        }
        self.expect_schema().await?;
        self.set_up_reader().await
    }

    /// Logs each session that this one of ours comes to wait for. It never returns.
    async fn name_blockers_of(&self, waiter: i32) -> Result<()> {
        let mut named = Vec::<(i32, String, String)>::new();
        loop {
            tokio::time::sleep(Duration::from_secs(1)).await;
            let look = connected!(self, db => Ok(sqlx::query_as(BLOCKERS).bind(waiter).fetch_all(db).await?));
            for blocker in look.unwrap_or_default() {
                if !named.contains(&blocker) {
                    let (pid, role, program) = &blocker;
                    tracing::warn!(
                        role,
                        program,
                        "the upgrade waits for the open transaction of session {pid}: \
                         end it there, or run `SELECT pg_terminate_backend({pid})`"
                    );
                    named.push(blocker);
                }
            }
        }
    }

    /// Fails unless the schema is the one that this build knows.
    pub async fn expect_schema(&self) -> Result<()> {
        let advice = |problem| {
            Err(Error::Schema(format!(
                "{problem}: start `pellsweep coordinator` on it first"
            )))
        };
        match self.schema_version().await? {
            None => advice("the database has no pellsweep schema"),
            found => match found.cmp(&known_version()) {
                Ordering::Less => advice("the database is from an older pellsweep"),
                Ordering::Equal => Ok(()),
                Ordering::Greater => Err(Error::Schema(
                    "the database was upgraded by a newer pellsweep: install that version here"
                        .into(),
                )),
            },
        }
    }

    /// Like [`expect_schema`](Self::expect_schema), but sets up a database that is not yet in use.
    /// Upgrading one that is in use is left to the coordinator.
    pub async fn ensure_schema(&self) -> Result<()> {
        let found = self.schema_version().await?;
        if found < Some(FIRST_COMPLETE_VERSION) {
            self.migrate().await?;
        } else if found < known_version() {
            // A set-up that another process has half done looks like an older release's schema.
            connected!(self, LONG, None, db => wait_for_any_migrator(db).await)?;
        }
        self.expect_schema().await
    }

    async fn schema_version(&self) -> Result<Option<i64>> {
        connected!(self, db => {
            let migrated: bool =
                sqlx::query_scalar("SELECT to_regclass('_sqlx_migrations') IS NOT NULL").fetch_one(&mut *db).await?;
            if !migrated {
                return Ok(None);
            }
            Ok(sqlx::query_scalar("SELECT max(version) FROM _sqlx_migrations").fetch_one(db).await?)
        })
    }
}
