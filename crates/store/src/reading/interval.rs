//! The columns `first` and `last`, which many views share.

use serde::{Serialize, Serializer};
use sqlx::FromRow;

use crate::tables::numeric::Numeric;

/// The values of an axis from one end to the other. In JSON the ends are decimal strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, FromRow)]
#[allow(missing_docs, reason = "the views' comments describe the columns")]
pub struct Interval {
    #[serde(serialize_with = "decimal")]
    #[sqlx(rename = "first", try_from = "Numeric")]
    pub from: i128,
    #[serde(serialize_with = "decimal")]
    #[sqlx(rename = "last", try_from = "Numeric")]
    pub to: i128,
}

impl Interval {
    /// Whether a value lies in it.
    pub fn holds(&self, value: i128) -> bool {
        (self.from..=self.to).contains(&value)
    }
}

fn decimal<S: Serializer>(number: &i128, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(number)
}
