//! How far the results are checked, for displays that refresh.

use sqlx::PgConnection;

use super::interval::Interval;
use crate::{Result, tables::numeric::Numeric};

/// For each method, where its first range that may not be cited begins.
const FIRST_UNCHECKED: &str = "
    SELECT method::text, min(b_from) FROM (
        (SELECT method, b_from FROM private.reports
         WHERE state = 'counted' AND NOT tally_checked AND b_to >= 2 ORDER BY b_to LIMIT 1)
        UNION ALL
        (SELECT method, b_from FROM private.reports
         WHERE state = 'counted' AND method = 'paper' AND audit <> 'passed' AND b_to >= 2 ORDER BY b_to LIMIT 1)
        UNION ALL
        SELECT method, b_from FROM private.withheld WHERE b_to >= 2
    ) unchecked GROUP BY 1";

/// What `checked_coverage` has from b = 2. That view adds up every range, while this cuts the
/// settled interval at the first unchecked one.
pub(super) async fn checked(db: &mut PgConnection, settled: &[Interval]) -> Result<Vec<Interval>> {
    let unchecked: Vec<(String, Numeric)> = sqlx::query_as(FIRST_UNCHECKED).fetch_all(db).await?;
    let cut = |part: &Interval| {
        let first = unchecked.iter().find(|(method, _)| *method == part.method);
        Interval {
            method: part.method.clone(),
            from: 2,
            to: first.map_or(part.to, |(_, Numeric(b))| part.to.min(b - 1)),
        }
    };
    let frontiers = settled.iter().filter(|part| part.holds(2)).map(cut);
    Ok(frontiers.filter(|part| part.holds(2)).collect())
}
