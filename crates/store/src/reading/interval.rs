//! The columns `method`, `b_from` and `b_to`, which many views share.

use serde::{Serialize, Serializer};
use sqlx::FromRow;

use crate::tables::numeric::Numeric;

/// A method, and the values of b from one end to the other. In JSON the ends are decimal strings.
#[derive(Debug, Serialize, FromRow)]
#[allow(missing_docs, reason = "the views' comments describe the columns")]
pub struct Interval {
    pub method: String,
    #[serde(serialize_with = "decimal")]
    #[sqlx(rename = "b_from", try_from = "Numeric")]
    pub from: u128,
    #[serde(serialize_with = "decimal")]
    #[sqlx(rename = "b_to", try_from = "Numeric")]
    pub to: u128,
}

impl Interval {
    /// Whether b lies in it.
    pub fn holds(&self, b: u128) -> bool {
        (self.from..=self.to).contains(&b)
    }
}

fn decimal<S: Serializer>(number: &u128, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(number)
}
