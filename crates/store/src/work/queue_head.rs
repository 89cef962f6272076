//! Cutting leases off the head of the queue.
//!
//! The rest of a sweep is one row, which only one transaction can hold. So each serves many claims.

use pellsweep_workload::Range;
use serde_json::json;
use sqlx::{FromRow, PgConnection};

use super::arrival::Arrival;
use crate::{
    Error, Result,
    connection::batcher::Request,
    tables::{
        bind::{Bytea, column, json_rows},
        leases::{Lease, silence_allowed},
        locks::Hold,
        numeric::Numeric,
        queue::Entry,
        runs::Key,
        span::{Span, read_all},
    },
};

/// The lowest open stretch, as far as the worker can go, in the sweep whose turn it is.
#[derive(Clone, Debug)]
pub struct Opening {
    /// The stretch.
    pub span: Span,
    /// Whether its report must have a row for each b.
    pub keep_bounds: bool,
}

/// A claim on the lowest open range of the sweep that has been served least.
pub(super) struct HeadClaim {
    pub worker_id: i64,
    pub arrival: Arrival,
    pub carve: Box<dyn Fn(Opening) -> Range + Send + Sync>,
}

#[derive(FromRow)]
struct Head {
    #[sqlx(flatten)]
    entry: Entry,
    sweep_id: i64,
    #[sqlx(try_from = "Numeric")]
    sweep_to: i128,
    kind: String,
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
        let mut rest = Some(head.entry.span.clone());
        for claim in batch {
            let reach = claim.arrival.caller.reach(&head.kind);
            let is_for_it = |open: &Span| {
                open.range.from() <= head.sweep_to
                    && (is_served.is_empty() || head.entry.avoid != Some(claim.worker_id))
            };
            let Some(open) = (rest.as_ref())
                .and_then(|rest| rest.clip(i128::MIN, reach?))
                .filter(is_for_it)
            else {
                break;
            };
            // On its next try a repeat finds its lease, and a barred worker is told so.
            let may_lease = !head.keys_in_use.contains(&claim.arrival.key)
                && head.still_live.contains(&claim.worker_id);
            is_served.push(may_lease);
            if may_lease {
                let carved = (claim.carve)(Opening {
                    span: open.clone(),
                    keep_bounds: head.keep_bounds,
                });
                let piece = open.clip(i128::MIN, carved.to()).unwrap_or(open);
                rest = head.entry.span.clip(piece.range.to() + 1, i128::MAX);
                head.keys_in_use.push(claim.arrival.key);
                pieces.push((claim, piece));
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
    Ok(sqlx::query_as(include_str!("lock_queue_head.sql"))
        .bind(column(batch, |request| request.arrival.key))
        .bind(column(batch, |request| request.worker_id))
        .bind(&batch[0].arrival.caller.kinds)
        .bind(Numeric::from(batch[0].arrival.caller.max_b))
        .fetch_optional(db)
        .await?)
}

/// For how many claims there is nothing, given that there is nothing for the first. Another may
/// have another reach, or take a range that the first leaves to others.
async fn turned_away(db: &mut PgConnection, batch: &[HeadClaim]) -> Result<usize> {
    let first = &batch[0].arrival;
    let alike = batch
        .iter()
        .take_while(|other| {
            (&other.arrival.caller.kinds, other.arrival.caller.max_b)
                == (&first.caller.kinds, first.caller.max_b)
        })
        .count();
    let sql = "SELECT EXISTS (SELECT FROM private.queue WHERE avoid = $1)";
    let is_alone = alike == 1
        || sqlx::query_scalar(sql)
            .bind(batch[0].worker_id)
            .fetch_one(db)
            .await?;
    Ok(if is_alone { 1 } else { alike })
}

/// Moves these adjoining pieces from the head's row into leases, which it returns in their order.
async fn hand_out(
    db: &mut PgConnection,
    head: &Head,
    pieces: &[(&HeadClaim, Span)],
    rest: Option<Span>,
) -> Result<Vec<Lease>> {
    let leases = pieces.iter().map(|(claim, piece)| {
        json!({
            "key": Bytea(claim.arrival.key),
            "worker_id": claim.worker_id,
            "solver_version": claim.arrival.caller.solver_version,
            "silence": silence_allowed(claim.arrival.period),
            "first": piece.range.from().to_string(),
            "last": piece.range.to().to_string(),
            "work": piece.work(),
        })
    });
    let rows = (head.entry.span)
        .query(include_str!("hand_out.sql"))
        .bind(rest.as_ref().map(|rest| Numeric::from(rest.range.from())))
        .bind(rest.as_ref().map(Span::work))
        .bind(head.sweep_id)
        .bind(head.keep_bounds)
        .bind(head.entry.failures)
        .bind(json_rows(leases))
        .fetch_all(db)
        .await?;
    Ok(read_all(&rows)?)
}
