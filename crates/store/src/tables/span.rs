//! A workload with a range, as the tables hold them.

use pellsweep_workload::{Range, RangeResult, Workload};
use sqlx::{
    FromRow, Postgres, Row,
    postgres::{PgArguments, PgRow},
    query::Query,
};

use super::numeric::{Numeric, whole};

/// No range of work crosses this or its negative. The index of those between is the quicker one,
/// and a worker of the first release can be given any of them.
const NEAR: i128 = 9 * 10i128.pow(18);

/// The columns `workload`, `first` and `last`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    /// What is swept.
    pub workload: Workload,
    /// Where.
    pub range: Range,
}

impl Span {
    pub(crate) fn of(result: &RangeResult) -> Self {
        Self {
            workload: result.workload.clone(),
            range: result.range,
        }
    }

    /// A statement whose parameters $1, $2 and $3 are the workload and the two ends.
    pub(crate) fn query(&self, sql: &'static str) -> Query<'static, Postgres, PgArguments> {
        sqlx::query(sql)
            .bind(self.workload.to_string())
            .bind(Numeric::from(self.range.from()))
            .bind(Numeric::from(self.range.to()))
    }

    /// The part from `from` to `to`, unless that is empty.
    pub fn clip(&self, from: i128, to: i128) -> Option<Self> {
        let (workload, range) = (self.workload.clone(), self.range.clip(from, to)?);
        Some(Self { workload, range })
    }

    /// Its parts that can each be a range of work.
    pub(crate) fn sides(&self) -> impl Iterator<Item = Self> {
        let zones = [(i128::MIN, -NEAR - 1), (-NEAR, NEAR), (NEAR + 1, i128::MAX)];
        zones
            .into_iter()
            .filter_map(|(from, to)| self.clip(from, to))
    }

    pub(crate) fn work(&self) -> f64 {
        self.workload.work(self.range)
    }
}

impl FromRow<'_, PgRow> for Span {
    fn from_row(row: &PgRow) -> sqlx::Result<Self> {
        let (key, end): (&str, _) = (row.try_get("workload")?, |name| whole(row.try_get(name)?));
        Ok(Self {
            workload: key.parse().map_err(sqlx::Error::decode)?,
            range: Range::new(end("first")?, end("last")?).map_err(sqlx::Error::decode)?,
        })
    }
}

/// Reads each row.
pub(crate) fn read_all<T: for<'r> FromRow<'r, PgRow>>(rows: &[PgRow]) -> sqlx::Result<Vec<T>> {
    rows.iter().map(T::from_row).collect()
}
