//! How far the results are checked, for displays that refresh.

use sqlx::{PgConnection, Row, postgres::PgRow};

use super::interval::Interval;
use crate::{Result, tables::numeric::whole};

/// For each method, where its first range that may not be cited begins.
const FIRST_UNCHECKED: &str = "
    SELECT key::text, min(first) FROM private.workloads, LATERAL (
        (SELECT first FROM private.reports
         WHERE state = 'counted' AND NOT tally_checked AND workload = key AND last >= 2 ORDER BY last LIMIT 1)
        UNION ALL
        (SELECT first FROM private.reports
         WHERE state = 'counted' AND tally_checked IS NULL AND audit <> 'passed' AND workload = key AND last >= 2 ORDER BY last LIMIT 1)
        UNION ALL
        (SELECT first FROM private.withheld WHERE workload = key AND last >= 2 ORDER BY last LIMIT 1)
    ) unchecked WHERE private.is_main(key) GROUP BY 1";

/// What `checked_coverage` has from b = 2. That view adds up every range, while this cuts the
/// settled interval at the first unchecked one.
pub(super) async fn checked(db: &mut PgConnection, settled: &[Interval]) -> Result<Vec<Interval>> {
    let query = sqlx::query(FIRST_UNCHECKED)
        .try_map(|row: PgRow| Ok((row.try_get(0)?, whole(row.try_get(1)?)?)));
    let unchecked: Vec<(String, u128)> = query.fetch_all(db).await?;
    let cut = |part: &Interval| {
        let first = unchecked.iter().find(|(method, _)| *method == part.method);
        Interval {
            method: part.method.clone(),
            from: 2,
            to: first.map_or(part.to, |(_, b)| part.to.min(b - 1)),
        }
    };
    let frontiers = settled.iter().filter(|part| part.holds(2)).map(cut);
    Ok(frontiers.filter(|part| part.holds(2)).collect())
}
