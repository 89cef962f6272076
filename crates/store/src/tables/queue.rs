//! The queue: the ranges that nobody is working on.
//!
//! The rows of a method are disjoint, so the first that ends at b or later is the only one that can
//! hold b. No statement here reads a row outside its span but that one.

use sqlx::{FromRow, PgConnection, Row};

use super::{numeric::Numeric, span::Span};
use crate::Result;

/// A row of the queue.
#[derive(Clone, Copy, Debug, FromRow)]
pub(crate) struct Entry {
    #[sqlx(flatten)]
    pub span: Span,
    pub failures: i32,
    pub avoid: Option<i64>,
}

impl Entry {
    pub(crate) fn fresh(span: Span) -> Self {
        Self {
            span,
            failures: 0,
            avoid: None,
        }
    }
}

/// Adds a range, which the caller has just taken from somewhere else.
pub(crate) async fn push(db: &mut PgConnection, entry: Entry) -> Result<()> {
    entry
        .span
        .query("INSERT INTO private.queue (method, b_from, b_to, work, failures, avoid) VALUES ($1, $2, $3, $4, $5, $6)")
        .bind(entry.span.work())
        .bind(entry.failures)
        .bind(entry.avoid)
        .execute(db)
        .await?;
    Ok(())
}

/// Cuts the rows that stick out of a span, so that each is wholly inside it or wholly outside.
pub(crate) async fn cut_at_ends(db: &mut PgConnection, span: Span) -> Result<()> {
    for cut in [span.range.from(), span.range.to() + 1] {
        let sql = "DELETE FROM private.queue
                   WHERE method = $1 AND b_from < $2
                     AND b_to = (SELECT min(b_to) FROM private.queue WHERE method = $1 AND b_to >= $2)
                   RETURNING *";
        let query = sqlx::query_as(sql)
            .bind(span.method.name())
            .bind(Numeric(cut));
        let Some(whole): Option<Entry> = query.fetch_optional(&mut *db).await? else {
            continue;
        };
        let parts = [whole.span.clip(1, cut - 1), whole.span.clip(cut, u128::MAX)];
        for span in parts.into_iter().flatten() {
            push(db, Entry { span, ..whole }).await?;
        }
    }
    Ok(())
}

/// Removes all of the queue that lies inside a span.
pub(crate) async fn remove(db: &mut PgConnection, span: Span) -> Result<()> {
    cut_at_ends(db, span).await?;
    let sql = "DELETE FROM private.queue WHERE method = $1 AND b_to BETWEEN $2 AND $3";
    span.query(sql).execute(db).await?;
    Ok(())
}

/// Removes a span from the queue if all of it is there, and says whether it was.
pub(crate) async fn take(db: &mut PgConnection, span: Span) -> Result<bool> {
    let sql = "SELECT coalesce(range_agg(private.span(b_from, b_to)) @> private.span($2, $3), false)
               FROM (SELECT b_from, b_to FROM private.queue
                     WHERE method = $1 AND b_to BETWEEN $2 AND (SELECT min(b_to) FROM private.queue WHERE method = $1 AND b_to >= $3)
                     ORDER BY b_to FOR UPDATE) locked";
    let is_whole = span.query(sql).fetch_one(&mut *db).await?.try_get(0)?;
    if is_whole {
        remove(db, span).await?;
    }
    Ok(is_whole)
}
