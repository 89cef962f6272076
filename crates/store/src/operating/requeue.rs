//! `requeue` and `unbar`: an operator takes back what a source has done, or lets it work again.

use sqlx::PgConnection;

use crate::{
    Error, Result, Store,
    connection::session::LONG,
    tables::locks::{Hold, holding},
    trust::withdrawal,
};

/// Where results came from.
#[derive(Clone, Debug)]
pub enum Source {
    /// Every worker of this name.
    Worker(String),
    /// This version of the solver.
    SolverVersion(String),
    /// The import with this id, or else every one of this name.
    Import(String),
}

/// What came of taking results back.
#[derive(Clone, Debug, sqlx::FromRow)]
pub struct Requeued {
    /// How many ranges no longer count.
    pub ranges: i64,
    /// How many of them no active sweep asks for, so that nobody will redo them.
    pub stranded: i64,
    /// The paused sweeps that those belong to.
    pub paused: Vec<i64>,
    /// The cancelled sweeps that those belong to.
    pub cancelled: Vec<i64>,
}

impl Source {
    /// The workers that it names, of which there must be some. None for a version.
    async fn workers(&self, db: &mut PgConnection) -> Result<Vec<i64>> {
        let (sql, name, missing) = match self {
            Self::SolverVersion(_) => return Ok(Vec::new()),
            // The view `ranges` shows an import as a worker, so it can be named as one.
            Self::Worker(name) => (
                "SELECT id FROM private.workers WHERE name = $1 AND id <> 0",
                name,
                format!("there is no worker named {name:?}: `pellsweep status` lists them"),
            ),
            Self::Import(name) => (
                "SELECT worker_id FROM private.imports
                 WHERE id::text = $1 OR name = $1 AND NOT EXISTS (SELECT FROM private.imports WHERE id::text = $1)",
                name,
                format!("no import has the id or name {name:?}: the view `imports` lists them"),
            ),
        };
        let workers = sqlx::query_scalar(sql).bind(name).fetch_all(db).await?;
        if workers.is_empty() {
            Err(Error::Invalid(missing))
        } else {
            Ok(workers)
        }
    }

    fn version(&self) -> Option<&str> {
        match self {
            Self::SolverVersion(version) => Some(version),
            Self::Worker(_) | Self::Import(_) => None,
        }
    }
}

async fn bar_version(db: &mut PgConnection, version: &str) -> Result<()> {
    sqlx::query(
        "WITH gone AS (UPDATE private.workers SET alive_until = '-infinity' WHERE solver_version = $1)
         INSERT INTO private.barred_versions VALUES ($1) ON CONFLICT DO NOTHING",
    )
    .bind(version)
    .execute(db)
    .await?;
    Ok(())
}

async fn expect_version(db: &mut PgConnection, version: &str) -> Result<()> {
    let sql = "SELECT EXISTS (SELECT FROM private.workers WHERE solver_version = $1 AND invite_id IS NOT NULL)
                   OR EXISTS (SELECT FROM private.reports WHERE solver_version = $1)";
    let used: bool = sqlx::query_scalar(sql).bind(version).fetch_one(db).await?;
    used.then_some(())
        .ok_or_else(|| Error::Invalid(format!("no worker has used solver version {version:?}")))
}

/// What will become of the ranges of these reports.
async fn prospects(db: &mut PgConnection, reports: Vec<i64>) -> Result<Requeued> {
    Ok(sqlx::query_as(
        "WITH stranded AS (
             SELECT m.method, count(*) AS ranges, range_agg(private.span(r.b_from, r.b_to)) AS covered
             FROM (SELECT method, range_agg(private.span(b_from, b_to)) FILTER (WHERE state = 'active' AND finished_at IS NULL) AS asked
                   FROM private.sweeps GROUP BY method) m
             JOIN private.reports r ON r.method = m.method AND (m.asked && private.span(r.b_from, r.b_to)) IS NOT TRUE
             WHERE r.id = ANY($1) GROUP BY m.method
         ), halted AS (
             SELECT id, state FROM private.sweeps JOIN stranded USING (method)
             WHERE state <> 'active' AND covered && private.span(b_from, b_to)
         )
         SELECT cardinality($1)::bigint AS ranges, (SELECT coalesce(sum(ranges), 0)::bigint FROM stranded) AS stranded,
                ARRAY(SELECT id FROM halted WHERE state = 'paused' ORDER BY id) AS paused,
                ARRAY(SELECT id FROM halted WHERE state = 'cancelled' ORDER BY id) AS cancelled",
    )
    .bind(reports)
    .fetch_one(db)
    .await?)
}

impl Store {
    /// Takes back all results from a source. With `bar`, nothing more is accepted from it.
    pub async fn requeue(&self, source: &Source, bar: bool) -> Result<Requeued> {
        holding!(self, Hold::Exclusive, LONG, db => {
            let workers = source.workers(db).await?;
            sqlx::query("UPDATE private.workers SET on_probation = true WHERE id = ANY($1)").bind(&workers).execute(&mut *db).await?;
            match (source.version(), bar) {
                (Some(version), true) => bar_version(db, version).await?,
                (Some(version), false) => expect_version(db, version).await?,
                (None, true) => withdrawal::mark_barred(db, &workers, "the operator has withdrawn its results").await?,
                (None, false) => {}
            }
            let struck = withdrawal::take_back(db, &workers, source.version()).await?;
            let counted = struck.iter().filter(|run| run.audit_of.is_none());
            prospects(db, counted.map(|run| run.id).collect()).await
        })
    }

    /// Lets a source work again. A worker's next range is audited.
    pub async fn unbar(&self, source: &Source) -> Result<()> {
        holding!(self, Hold::Exclusive, db => {
            let Some(version) = source.version() else {
                let sql = "UPDATE private.workers SET barred = NULL, on_probation = true WHERE id = ANY($1)";
                sqlx::query(sql).bind(source.workers(db).await?).execute(db).await?;
                return Ok(());
            };
            let sql = "DELETE FROM private.barred_versions WHERE solver_version = $1";
            match sqlx::query(sql).bind(version).execute(db).await?.rows_affected() {
                0 => Err(Error::Invalid(format!("solver version {version:?} is not barred"))),
                _ => Ok(()),
            }
        })
    }
}
