//! Cutting leases off the head of the queue.
//!
//! The rest of a sweep is one row, which only one transaction can hold. So each serves many claims.

use pellsweep_solver::wide::{Method, Range};
use serde::Serialize;
use sqlx::{FromRow, PgConnection};

use super::claimant::Claimant;
use crate::{
    Error, Result,
    connection::batcher::Request,
    tables::{
        bind::{Bytea, column, json_rows},
        leases::Lease,
        locks::Hold,
        numeric::Numeric,
        queue::Entry,
        runs::Key,
        span::{Span, read_all},
    },
};

/// The lowest stretch of open b, as far as the worker can go, in the sweep whose turn it is.
#[derive(Clone, Copy, Debug)]
pub struct Opening {
    /// The sweep's method.
    pub method: Method,
    /// The stretch.
    pub range: Range,
    /// Whether its report must have a row for each b.
    pub keep_bounds: bool,
}

/// A claim on the lowest open range of the sweep that has been served least.
pub(super) struct HeadClaim {
    pub claimant: Claimant,
    pub carve: Box<dyn Fn(Opening) -> Range + Send + Sync>,
}

#[derive(FromRow)]
struct Head {
    #[sqlx(flatten)]
    entry: Entry,
    sweep_id: i64,
    #[sqlx(try_from = "Numeric")]
    sweep_to: u128,
    keep_bounds: bool,
    /// Those of the claims' keys that already name a lease.
    keys_in_use: Vec<Key>,
    /// Those of the claims' workers that have kept their standing since they were let in.
    still_live: Vec<i64>,
}

impl Request for HeadClaim {
    type Answer = Result<Option<Lease>>;

    const BEGIN: &str = Hold::Shared.begin();

    /// Answers the first claim, and as many more as its opening has room for.
    async fn serve(db: &mut PgConnection, batch: &[Self]) -> Result<Vec<Self::Answer>> {
        let Some(mut head) = lock_head(db, batch).await? else {
            return Ok(vec![Ok(None); turned_away(db, batch).await?]);
        };

        let (mut pieces, mut is_served) = (Vec::new(), Vec::new());
        let mut rest = Some(head.entry.span);
        for Self { claimant, carve } in batch {
            let is_for_it = |open: &Span| {
                open.range.from() <= head.sweep_to
                    && (is_served.is_empty() || head.entry.avoid != Some(claimant.worker_id))
            };
            let Some(open) = rest
                .and_then(|rest| rest.clip(1, claimant.max_b))
                .filter(is_for_it)
            else {
                break;
            };
            // On its next try a repeat finds its lease, and a barred worker is told so.
            let may_lease = !head.keys_in_use.contains(&claimant.key)
                && head.still_live.contains(&claimant.worker_id);
            is_served.push(may_lease);
            if may_lease {
                let carved = carve(Opening {
                    method: open.method,
                    range: open.range,
                    keep_bounds: head.keep_bounds,
                });
                let piece = open.clip(1, carved.to()).unwrap_or(open);
                rest = head.entry.span.clip(piece.range.to() + 1, u128::MAX);
                head.keys_in_use.push(claimant.key);
                pieces.push((claimant, piece));
            }
        }

        let mut leases = hand_out(db, &head, &pieces, rest).await?.into_iter();
        let answer = |is_served| match is_served {
            true => Ok(leases.next()),
            false => Err(Error::Contended),
        };
        Ok(is_served.into_iter().map(answer).collect())
    }
}

/// The opening for the first claim. This waits for a locked row, since to skip the rest of a sweep
/// would send the workers away with nothing.
async fn lock_head(db: &mut PgConnection, batch: &[HeadClaim]) -> Result<Option<Head>> {
    Ok(sqlx::query_as(
        "SELECT q.*, s.id AS sweep_id, s.b_to AS sweep_to,
                q.method = 'paper' AND EXISTS (
                    SELECT FROM private.sweeps WHERE keep_bounds AND state <> 'cancelled' AND finished_at IS NULL
                                                 AND b_to >= q.b_from AND b_from <= q.b_to) AS keep_bounds,
                ARRAY(SELECT key FROM private.leases WHERE key = ANY($3)) AS keys_in_use,
                ARRAY(SELECT id FROM private.live_workers WHERE id = ANY($4)) AS still_live
         FROM (SELECT * FROM private.sweeps WHERE state = 'active' AND finished_at IS NULL ORDER BY served, id) s,
         LATERAL (SELECT * FROM private.queue
                  WHERE method = s.method AND b_from <= least(s.b_to, $2)
                    AND b_to BETWEEN s.b_from AND coalesce((SELECT min(b_to) FROM private.queue
                                                            WHERE method = s.method AND b_to >= least(s.b_to, $2)), s.b_to)
                    AND (avoid IS DISTINCT FROM $1
                         OR NOT EXISTS (SELECT FROM private.live_workers WHERE id <> $1 AND max_b >= b_to))
                  ORDER BY b_to LIMIT 1 FOR UPDATE) q
         LIMIT 1",
    )
    .bind(batch[0].claimant.worker_id)
    .bind(Numeric(batch[0].claimant.max_b))
    .bind(column(batch, |request| request.claimant.key))
    .bind(column(batch, |request| request.claimant.worker_id))
    .fetch_optional(db)
    .await?)
}

/// For how many claims there is nothing, given that there is nothing for the first. Another may
/// reach further, or take a range that the first leaves to others.
async fn turned_away(db: &mut PgConnection, batch: &[HeadClaim]) -> Result<usize> {
    let first = &batch[0].claimant;
    let alike = batch
        .iter()
        .take_while(|other| other.claimant.max_b <= first.max_b)
        .count();
    let sql = "SELECT EXISTS (SELECT FROM private.queue WHERE avoid = $1)";
    let is_alone = alike == 1
        || sqlx::query_scalar(sql)
            .bind(first.worker_id)
            .fetch_one(db)
            .await?;
    Ok(if is_alone { 1 } else { alike })
}

#[derive(Serialize)]
struct LeaseRow<'a> {
    key: Bytea<16>,
    worker_id: i64,
    solver_version: &'a str,
    silence: f64,
    b_from: u128,
    b_to: u128,
    work: f64,
}

/// Moves these adjoining pieces from the head's row into leases, which it returns in their order.
async fn hand_out(
    db: &mut PgConnection,
    head: &Head,
    pieces: &[(&Claimant, Span)],
    rest: Option<Span>,
) -> Result<Vec<Lease>> {
    let leases = pieces.iter().map(|(claimant, piece)| LeaseRow {
        key: Bytea(claimant.key),
        worker_id: claimant.worker_id,
        solver_version: &claimant.solver_version,
        silence: claimant.silence,
        b_from: piece.range.from(),
        b_to: piece.range.to(),
        work: piece.work(),
    });
    let rows = (head.entry.span)
        .query(
            "WITH shortened AS (
                 UPDATE private.queue SET b_from = $4, work = $5 WHERE method = $1 AND b_to = $3 AND $4 IS NOT NULL
             ), emptied AS (
                 DELETE FROM private.queue WHERE method = $1 AND b_to = $3 AND $4 IS NULL
             ), leased AS (
                 INSERT INTO private.leases (method, sweep_id, keep_bounds, failures,
                                             key, worker_id, solver_version, b_from, b_to, work, expires_at)
                 SELECT $1, $6, $7, $8, key, worker_id, solver_version, b_from, b_to, work,
                        clock_timestamp() + make_interval(secs => silence)
                 FROM json_to_recordset($9::json) AS piece (key bytea, worker_id bigint, solver_version text, silence float8,
                                                            b_from numeric, b_to numeric, work float8)
                 RETURNING *
             ), served AS (
                 UPDATE private.sweeps
                 SET served = served + (SELECT coalesce(sum(work), 0) FROM leased), started_at = coalesce(started_at, now())
                 WHERE id = $6
             )
             SELECT * FROM leased ORDER BY b_from",
        )
        .bind(rest.map(|rest| Numeric(rest.range.from())))
        .bind(rest.map(Span::work))
        .bind(head.sweep_id)
        .bind(head.keep_bounds)
        .bind(head.entry.failures)
        .bind(json_rows(leases))
        .fetch_all(db)
        .await?;
    Ok(read_all(&rows)?)
}
