//! Who a caller is, and whether it is in good standing.
//!
//! [`Standing::good`] is the one statement of that rule. SQL that needs it asks the view
//! `private.live_workers`: only a caller in good standing is [kept alive](keep_alive), and
//! whatever ends the standing of a worker ends its being alive too.

use std::time::Duration;

use serde::Serialize;
use sqlx::{FromRow, PgConnection, Postgres, Row, postgres::PgArguments, query::Query};

use super::shortfalls::Recent;
use crate::{
    Refusal, Result,
    tables::{
        bind::{column, json_rows},
        runs::COORDINATOR,
    },
};

/// How many names may be used with one invitation.
pub const WORKERS_PER_INVITE: i64 = 10_000;

/// What a worker says about itself with each call.
#[derive(Clone, Serialize)]
pub struct Caller {
    /// The hash of its token. `None` if the coordinator itself is the worker.
    #[serde(skip)]
    pub token_hash: Option<[u8; 32]>,
    /// Its name.
    pub name: String,
    /// What is wrong with that name, if anything. A worker that has joined under it may keep it.
    #[serde(skip)]
    pub name_fault: Option<&'static str>,
    /// The version of its solver.
    pub solver_version: String,
    /// The fast path that it runs.
    pub kernel: String,
    /// How many threads it uses.
    pub threads: u16,
    /// What tells its computer from others, if it says.
    pub machine: Option<String>,
    /// The kinds of workload that it can run.
    pub kinds: Vec<String>,
    /// The greatest value that it can sweep.
    pub max_b: i128,
    /// Whether its reports have near misses.
    pub finds_near_misses: bool,
}

impl Caller {
    /// The greatest value that it can be given in a workload of this kind, as `private.reach` says in SQL.
    pub(crate) fn reach(&self, kind: &str) -> Option<i128> {
        (self.kinds.iter().any(|own| own == kind)).then_some(self.max_b)
    }
}

/// A worker that has joined, and whose row is locked.
#[derive(Clone, Copy, Default, FromRow)]
pub(crate) struct Worker {
    pub id: i64,
    /// Whether its next counted range must be audited.
    pub on_probation: bool,
    #[sqlx(flatten)]
    pub recent: Recent,
}

/// What the database knows of a caller with a valid token.
pub(crate) struct Standing {
    invite_id: i64,
    /// `None` before its first call.
    pub worker: Option<Worker>,
    barred_because: Option<String>,
    barred_version: Option<String>,
}

macro_rules! look_up {
    ($if_locked:literal) => {
        concat!(
            "SELECT c.n - 1 AS place, i.id AS invite_id, w.*,
                    (SELECT solver_version FROM private.barred_versions WHERE solver_version = c.solver_version) AS barred_version
             FROM unnest($1, $2, $3) WITH ORDINALITY AS c (token_hash, name, solver_version, n)
             JOIN private.invites i ON i.token_hash = c.token_hash AND i.revoked_at IS NULL
             LEFT JOIN LATERAL (SELECT id, barred, on_probation, recent_count, recent_expected, recent_listed, recent_listed_expected
                                FROM private.workers WHERE invite_id = i.id AND name = c.name
                                FOR NO KEY UPDATE ", $if_locked, ") w ON true"
        )
    };
}

/// The standing of each caller, or `None` if its token is not valid.
async fn read(
    db: &mut PgConnection,
    sql: &'static str,
    callers: &[&Caller],
) -> Result<Vec<Option<Standing>>> {
    let rows = sqlx::query(sql)
        .bind(column(callers, |caller| caller.token_hash))
        .bind(column(callers, |caller| caller.name.as_str()))
        .bind(column(callers, |caller| caller.solver_version.as_str()))
        .fetch_all(db)
        .await?;
    let mut standings = Vec::from_iter(callers.iter().map(|_| None));
    for row in rows {
        let id: Option<i64> = row.try_get("id")?;
        standings[row.try_get::<i64, _>("place")? as usize] = Some(Standing {
            invite_id: row.try_get("invite_id")?,
            worker: id.map(|_| Worker::from_row(&row)).transpose()?,
            barred_because: row.try_get("barred")?,
            barred_version: row.try_get("barred_version")?,
        });
    }
    Ok(standings)
}

/// Locks the workers of many callers. `None` for one that is new or would be refused, and for one
/// that another transaction holds: to wait for it would hold up all the rest.
pub(crate) async fn lock_all_in_good_standing(
    db: &mut PgConnection,
    callers: &[&Caller],
) -> Result<Vec<Option<Worker>>> {
    let standings = read(db, look_up!("SKIP LOCKED"), callers).await?;
    Ok(column(&standings, |standing| {
        standing.as_ref()?.good().ok()?.worker
    }))
}

impl Standing {
    /// Locks the caller's worker, if it has joined. Refuses a caller whose token is not valid.
    pub(crate) async fn lock(db: &mut PgConnection, caller: &Caller) -> Result<Self> {
        if caller.token_hash.is_none() {
            return Self::of_coordinator(db, &caller.solver_version).await;
        }
        let standing = read(db, look_up!(""), &[caller]).await?.pop().flatten();
        Ok(standing.ok_or(Refusal::Token)?)
    }

    async fn of_coordinator(db: &mut PgConnection, version: &str) -> Result<Self> {
        let sql = "SELECT solver_version FROM private.barred_versions WHERE solver_version = $1";
        Ok(Self {
            invite_id: 0,
            worker: Some(Worker {
                id: COORDINATOR,
                ..Worker::default()
            }),
            barred_because: None,
            barred_version: sqlx::query_scalar(sql)
                .bind(version)
                .fetch_optional(db)
                .await?,
        })
    }

    /// Refuses a caller that is barred, or whose version is.
    pub(crate) fn good(&self) -> Result<&Self, Refusal> {
        match (&self.barred_because, &self.barred_version) {
            (Some(reason), _) => Err(Refusal::Barred(reason.clone())),
            (_, Some(version)) => Err(Refusal::Version(version.clone())),
            (None, None) => Ok(self),
        }
    }

    /// The worker, for a call about a lease. One that has never joined has no lease.
    pub(crate) fn holder(&self) -> Result<Worker, Refusal> {
        self.worker.ok_or(Refusal::NoSuchLease)
    }

    /// The worker's id, which is made on its first call.
    pub(crate) async fn enrol(&self, db: &mut PgConnection, caller: &Caller) -> Result<i64> {
        if let Some(worker) = self.worker {
            return Ok(worker.id);
        }
        if let Some(fault) = caller.name_fault {
            return Err(Refusal::Name(fault).into());
        }
        let id = sqlx::query_scalar(
            "INSERT INTO private.workers (invite_id, name, solver_version, kernel, threads)
             SELECT $1, $2, '', '', 0 WHERE (SELECT count(*) FROM private.workers WHERE invite_id = $1) < $3
             ON CONFLICT (invite_id, name) DO UPDATE SET last_seen = now()
             RETURNING id",
        )
        .bind(self.invite_id)
        .bind(&caller.name)
        .bind(WORKERS_PER_INVITE)
        .fetch_optional(db)
        .await?;
        Ok(id.ok_or(Refusal::Crowded(WORKERS_PER_INVITE))?)
    }
}

/// Notes what these workers in good standing say of themselves, and counts each as alive for its time.
pub(crate) async fn keep_alive(db: &mut PgConnection, calls: &[Call<'_>]) -> Result<()> {
    let statement = keeping_alive(include_str!("keep_alive.sql"), calls);
    statement.execute(db).await?;
    Ok(())
}

/// A worker's id, what it says of itself, and how long it counts as alive.
type Call<'a> = (i64, &'a Caller, Duration);

/// A statement that includes `keep_alive.sql`, with its parameters $1 and $2 bound.
pub(crate) fn keeping_alive(
    sql: &'static str,
    calls: &[Call],
) -> Query<'static, Postgres, PgArguments> {
    #[derive(Serialize)]
    struct Stated<'a> {
        id: i64,
        seconds: f64,
        #[serde(flatten)]
        caller: &'a Caller,
    }
    let rows = calls.iter().map(|&(id, caller, time)| Stated {
        id,
        seconds: time.as_secs_f64(),
        caller,
    });
    sqlx::query(sql)
        .bind(json_rows(rows))
        .bind(column(calls, |(id, ..)| *id))
}
