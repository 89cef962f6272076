//! Reading finished ranges back.

use pellsweep_workload::{Range, RangeResult, Workload};
use sqlx::{Row, postgres::PgRow};

use crate::{
    Result, Store,
    connection::session::connected,
    tables::{
        span::{Span, read_all},
        stored_result::result,
    },
};

impl Store {
    /// Every workload that has been submitted, and gap and paper.
    pub async fn workloads(&self) -> Result<Vec<Workload>> {
        let query = sqlx::query("SELECT key FROM private.workloads").try_map(|row: PgRow| {
            row.try_get::<&str, _>(0)?
                .parse()
                .map_err(sqlx::Error::decode)
        });
        connected!(self, db => Ok(query.fetch_all(db).await?))
    }

    /// The least range that holds all finished ranges that overlap a span, if any do.
    pub async fn extent(&self, within: &Span) -> Result<Option<Range>> {
        let query = within.query(
            "WITH counted AS NOT MATERIALIZED (SELECT * FROM private.reports WHERE state = 'counted' AND workload = $1)
             SELECT workload, low.first, high.last
             FROM (SELECT workload, first FROM counted WHERE last >= $2 ORDER BY last LIMIT 1) low,
                  (SELECT last FROM counted WHERE first <= $3 ORDER BY last DESC LIMIT 1) high
             WHERE low.first <= $3",
        );
        let spans: Vec<Span> = connected!(self, db => Ok(read_all(&query.fetch_all(db).await?)?))?;
        Ok(spans.first().map(|span| span.range))
    }

    /// The next few thousand finished ranges that overlap a span and are not in dispute, in order,
    /// each with the version of its solver. Reading in pages means that a slow reader holds no
    /// snapshot, which would hold vacuum back.
    ///
    /// A result has no rows of bounds, and every confirmed finding in its range, whichever run found it.
    pub async fn finished(&self, within: &Span) -> Result<Vec<(RangeResult, String)>> {
        let query = within.query(include_str!("finished.sql"));
        let query = query.try_map(|row| Ok((result(&row)?, row.try_get("solver_version")?)));
        connected!(self, db => Ok(query.fetch_all(db).await?))
    }
}
