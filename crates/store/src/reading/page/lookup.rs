//! Everything that is stored about one b.

use sqlx::{FromRow, PgConnection, query_as, query_scalar};

use super::{Bounds, Exception, Undecided};
use crate::{Interval, Result, tables::numeric::Numeric};

/// The answer for one b, and what it rests on.
#[derive(Debug)]
pub struct Lookup {
    /// What `verdict(b)` says.
    pub verdict: String,
    /// The finished range of each method that holds it.
    pub ranges: Vec<Covering>,
    /// The paper's bounds, if they were kept.
    pub bounds: Option<Bounds>,
    /// Its confirmed exceptions.
    pub exceptions: Vec<Exception>,
    /// Its open cases.
    pub undecided: Vec<Undecided>,
}

/// A row of `ranges`.
#[derive(Debug, FromRow)]
#[allow(missing_docs)]
pub struct Covering {
    pub method: String,
    #[sqlx(flatten)]
    pub interval: Interval,
    pub worker: String,
    pub solver_version: String,
    pub audit: String,
    /// As text in UTC.
    pub finished_at: String,
}

const RANGES: &str = "
    SELECT r.method, b_from AS first, b_to AS last, worker, solver_version, audit,
        to_char(finished_at AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI') AS finished_at
    FROM (VALUES ('gap'), ('paper')) AS m (name),
        LATERAL (SELECT * FROM wide.ranges WHERE method = m.name AND b_to >= $1 ORDER BY b_to LIMIT 1) r
    WHERE b_from <= $1";

const BOUNDS: &str = "
    SELECT b, log_epsilon, c_m::float8, c_n1, c_n2, candidates
    FROM bounds WHERE b = $1 AND c_m IS NOT NULL";

const EXCEPTIONS: &str = "
    SELECT b, x1::text, x2::text, a::text FROM wide.exceptions WHERE confirmed AND b = $1 LIMIT 20";

const UNDECIDED: &str = "
    SELECT b, x::text, reason, method, verdict(b) = 'settled' AS settled_otherwise
    FROM wide.undecided WHERE b = $1 LIMIT 20";

pub(super) async fn read(db: &mut PgConnection, b: u128) -> Result<Lookup> {
    // No bounds are stored past the limit of `bigint`, and NULL matches no row.
    let (b, narrow_b) = (&Numeric::from(b), i64::try_from(b).ok());
    Ok(Lookup {
        verdict: query_scalar("SELECT verdict($1)")
            .bind(b)
            .fetch_one(&mut *db)
            .await?,
        ranges: query_as(RANGES).bind(b).fetch_all(&mut *db).await?,
        bounds: query_as(BOUNDS)
            .bind(narrow_b)
            .fetch_optional(&mut *db)
            .await?,
        exceptions: query_as(EXCEPTIONS).bind(b).fetch_all(&mut *db).await?,
        undecided: query_as(UNDECIDED).bind(b).fetch_all(&mut *db).await?,
    })
}
