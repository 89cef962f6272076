//! Reading finished ranges back.

use pellsweep_workload::{
    Largest, NearMiss, NearMisses, OpenCase, Range, RangeResult, Tally, Workload,
};
use sqlx::{FromRow, Row, postgres::PgRow};

use crate::{
    Result, Store,
    connection::session::connected,
    tables::{
        cases,
        numeric::whole,
        span::{Span, read_all},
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

fn largest(row: &PgRow) -> sqlx::Result<Option<Largest>> {
    let Some(log_epsilon) = row.try_get("max_log_epsilon")? else {
        return Ok(None);
    };
    Ok(Some(Largest {
        log_epsilon,
        c_m: whole(row.try_get("max_c_m")?)?,
        c_n1: row.try_get::<i32, _>("max_c_n1")? as u32,
        c_n2: row.try_get::<i32, _>("max_c_n2")? as u32,
    }))
}

fn near_misses(row: &PgRow) -> sqlx::Result<Option<NearMisses>> {
    let Some(count) = row.try_get::<Option<i64>, _>("near_misses")? else {
        return Ok(None);
    };
    let near_miss = |(b, x, z, j, k, closeness): (_, i64, _, i64, i64, _)| {
        let (b, z, [x, j, k]) = (whole(b)?, whole(z)?, [x, j, k].map(i64::cast_unsigned));
        Ok(NearMiss {
            b,
            x,
            z,
            j,
            k,
            closeness,
        })
    };
    let closest: Vec<_> = row.try_get("closest")?;
    Ok(Some(NearMisses {
        count: count as u64,
        checksum: row.try_get::<i64, _>("near_miss_checksum")? as u64,
        closest: closest
            .into_iter()
            .map(near_miss)
            .collect::<sqlx::Result<_>>()?,
    }))
}

fn result(row: &PgRow) -> sqlx::Result<RangeResult> {
    let Span { workload, range } = Span::from_row(row)?;
    let mut result = RangeResult {
        tally: Tally {
            candidates: row.try_get::<i64, _>("candidates")? as u64,
            checksum: row.try_get::<i64, _>("checksum")? as u64,
        },
        largest: largest(row)?,
        near_misses: near_misses(row)?,
        ..RangeResult::empty(workload, range)
    };
    for parameters in row.try_get::<Vec<String>, _>("found")? {
        result
            .findings
            .push(cases::read(&result.workload, &parameters)?);
    }
    for (parameters, reason) in row.try_get::<Vec<(String, _)>, _>("undecided")? {
        let case = cases::read(&result.workload, &parameters)?;
        result.undecided.push(OpenCase { case, reason });
    }
    result.checked().map_err(sqlx::Error::decode)
}
