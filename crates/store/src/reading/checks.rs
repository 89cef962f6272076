//! How far the results are checked, for displays that refresh.

use sqlx::{FromRow, PgConnection};

use crate::{Result, tables::numeric::Numeric};

/// `checked_coverage` has every b from 2 to `b_to` for this method.
#[derive(Debug, FromRow)]
#[non_exhaustive]
pub struct CheckedFrontier {
    /// `gap` or `paper`.
    pub method: String,
    /// The greatest such b.
    #[sqlx(try_from = "Numeric")]
    pub b_to: u128,
}

/// The view adds up every range. This cuts the settled interval at the first unchecked one.
pub(super) async fn checked_frontiers(db: &mut PgConnection) -> Result<Vec<CheckedFrontier>> {
    let sql = "
        WITH unchecked AS (
            (SELECT method, b_from FROM private.reports
             WHERE state = 'counted' AND NOT tally_checked AND b_to >= 2 ORDER BY b_to LIMIT 1)
            UNION ALL
            (SELECT method, b_from FROM private.reports
             WHERE state = 'counted' AND method = 'paper' AND audit <> 'passed' AND b_to >= 2 ORDER BY b_to LIMIT 1)
            UNION ALL
            SELECT method, min(b_from) FROM private.withheld WHERE b_to >= 2 GROUP BY method
        )
        SELECT * FROM (
            SELECT method, least(b_to, (SELECT min(b_from) - 1 FROM unchecked u WHERE u.method = c.method)) AS b_to
            FROM private.quick_coverage c WHERE 2 BETWEEN b_from AND b_to
        ) frontiers WHERE b_to >= 2 ORDER BY method";
    Ok(sqlx::query_as(sql).fetch_all(db).await?)
}
