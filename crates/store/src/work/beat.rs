//! What a heartbeat means for its lease, whether it is served alone or with others.

use std::time::Duration;

use sqlx::{FromRow, PgConnection};

use crate::{
    Result,
    tables::{
        bind::column,
        leases::{Lease, LeaseState, silence_allowed},
        runs::Key,
    },
    trust::standing::Caller,
};

/// How many heartbeats a worker is told to send in each lease period.
pub const BEATS_PER_PERIOD: u32 = 6;
/// A solver that takes no step for this many periods hangs. Its worker should notice after five.
const STALL_PERIODS: f64 = 7.0;
/// One that does not count its steps also gets this many times what its range should take.
const SLOWEST: f64 = 50.0;

/// A worker's request to keep a lease for another period.
#[derive(Clone)]
pub(super) struct Beat {
    pub caller: Caller,
    pub key: Key,
    pub period: Duration,
    /// The solver's count of its steps, if it has one.
    pub steps: Option<i64>,
}

impl Beat {
    /// How many heartbeats in a row have shown no step, this one included.
    fn idle_beats(&self, lease: &Lease) -> i32 {
        match self.steps == lease.steps {
            true => lease.idle_beats.saturating_add(1),
            false => 0,
        }
    }

    /// Idle heartbeats are counted, and not timed, so that an outage or a suspended machine does
    /// not look like a solver that hangs.
    pub(super) fn shows_a_hang(&self, lease: &Lease) -> bool {
        let threads = f64::from(self.caller.threads.max(1));
        let unseen = match self.steps {
            Some(_) => 0.0,
            None => {
                SLOWEST * (lease.span.workload.seconds(lease.span.range)).unwrap_or(0.0) / threads
            }
        };
        let periods = STALL_PERIODS + unseen / self.period.as_secs_f64();
        f64::from(self.idle_beats(lease)) > periods * f64::from(BEATS_PER_PERIOD)
    }
}

/// A lease whose row is locked.
#[derive(FromRow)]
pub(super) struct Locked {
    /// Which of the given keys it has.
    #[sqlx(try_from = "i64")]
    pub place: usize,
    #[sqlx(flatten)]
    pub lease: Lease,
    /// Whether its audit still waits, or else whether an open sweep has a part of its range.
    pub is_demanded: bool,
}

macro_rules! lock {
    ($if_locked:literal) => {
        concat!(
            "SELECT n - 1 AS place, l.*,
                    CASE WHEN l.audit_of IS NOT NULL THEN EXISTS (SELECT FROM private.audits WHERE report_id = l.audit_of OFFSET 0)
                         ELSE EXISTS (SELECT FROM private.sweeps
                                      WHERE workload = l.workload AND last >= l.first AND first <= l.last
                                        AND state <> 'cancelled' AND finished_at IS NULL) END AS is_demanded
             FROM unnest($1, $2) WITH ORDINALITY AS beat (key, worker_id, n),
             LATERAL (SELECT * FROM private.leases WHERE key = beat.key AND worker_id = beat.worker_id
                      FOR UPDATE ", $if_locked, ") l"
        )
    };
}

/// Locks the lease with this key, if it is this worker's.
pub(super) async fn lock(db: &mut PgConnection, key: Key, worker: i64) -> Result<Option<Locked>> {
    let query = sqlx::query_as(lock!("")).bind([key]).bind([worker]);
    Ok(query.fetch_optional(db).await?)
}

/// The same for many, except those that another transaction holds.
pub(super) async fn lock_all(
    db: &mut PgConnection,
    keys: &[Key],
    workers: &[Option<i64>],
) -> Result<Vec<Locked>> {
    let query = sqlx::query_as(lock!("SKIP LOCKED"));
    Ok(query.bind(keys).bind(workers).fetch_all(db).await?)
}

/// Writes heartbeats into their locked leases, each of which is left in the given state.
pub(super) async fn record(
    db: &mut PgConnection,
    beats: &[(&Beat, &Lease, LeaseState)],
) -> Result<()> {
    sqlx::query(
        "UPDATE private.leases l
         SET state = beat.state, steps = beat.steps, idle_beats = beat.idle_beats,
             expires_at = clock_timestamp() + make_interval(secs => beat.silence)
         FROM unnest($1, $2, $3, $4, $5) AS beat (key, state, steps, idle_beats, silence)
         WHERE l.key = beat.key AND l.key = ANY($1)",
    )
    .bind(column(beats, |(beat, ..)| beat.key))
    .bind(column(beats, |(.., state)| *state))
    .bind(column(beats, |(beat, ..)| beat.steps))
    .bind(column(beats, |(beat, lease, _)| beat.idle_beats(lease)))
    .bind(column(beats, |(beat, ..)| silence_allowed(beat.period)))
    .execute(db)
    .await?;
    Ok(())
}
