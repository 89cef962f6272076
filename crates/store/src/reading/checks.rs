//! How far the results are checked, for displays that refresh.
//!
//! The view `citable` adds up every range. This cuts each settled interval at its first range that
//! may not be cited instead, and so finds a part of what that view has.

use sqlx::PgConnection;

use super::interval::Interval;
use crate::{
    Result,
    tables::{
        bind::column,
        numeric::{Numeric, whole},
    },
};

/// For each workload and value, where the first range that ends there or later and may not be cited begins.
/// The subqueries hide the arrays' length. If it saw that, PostgreSQL would plan this afresh each time.
const FIRST_UNCHECKED: &str = "
    SELECT least(
        (SELECT first FROM private.reports
         WHERE state = 'counted' AND NOT tally_checked AND workload = key AND last >= start ORDER BY last LIMIT 1),
        (SELECT first FROM private.reports
         WHERE state = 'counted' AND tally_checked IS NULL AND audit <> 'passed' AND workload = key AND last >= start ORDER BY last LIMIT 1),
        (SELECT first FROM private.withheld WHERE workload = key AND last >= start ORDER BY last LIMIT 1))
    FROM unnest((SELECT $1), (SELECT $2)) WITH ORDINALITY AS asked (key, start, n) ORDER BY n";

/// The front of each of these settled intervals that may be cited, if it has one.
pub(super) async fn citable_fronts(
    db: &mut PgConnection,
    settled: &[(&str, Interval)],
) -> Result<Vec<Option<Interval>>> {
    let unchecked: Vec<Option<Numeric>> = sqlx::query_scalar(FIRST_UNCHECKED)
        .bind(column(settled, |(key, _)| *key))
        .bind(column(settled, |(_, part)| Numeric::from(part.from)))
        .fetch_all(db)
        .await?;
    let front = |(&(_, part), unchecked): (&(&str, Interval), Option<Numeric>)| {
        let unchecked: Option<i128> = unchecked.map(whole).transpose()?;
        let to = unchecked.map_or(part.to, |first| part.to.min(first - 1));
        Ok((part.from <= to).then_some(Interval { to, ..part }))
    };
    settled.iter().zip(unchecked).map(front).collect()
}
