//! Whole numbers of up to 128 bits in PostgreSQL's `numeric`, which is how the tables hold an axis.

use bigdecimal::{BigDecimal, ToPrimitive};

/// A value to bind or to read as `numeric`.
#[derive(Clone, Debug, sqlx::Type)]
#[sqlx(transparent)]
pub(crate) struct Numeric(BigDecimal);

#[derive(Debug, thiserror::Error)]
#[error("the value does not fit 128 bits")]
pub(crate) struct TooLarge;

impl Numeric {
    pub(crate) fn from(value: impl Into<BigDecimal>) -> Self {
        Self(value.into())
    }
}

impl TryFrom<Numeric> for i128 {
    type Error = TooLarge;

    fn try_from(Numeric(value): Numeric) -> Result<Self, TooLarge> {
        value.to_i128().ok_or(TooLarge)
    }
}

impl TryFrom<Numeric> for u128 {
    type Error = TooLarge;

    fn try_from(Numeric(value): Numeric) -> Result<Self, TooLarge> {
        value.to_u128().ok_or(TooLarge)
    }
}

/// Reads it as either of those.
pub(crate) fn whole<T: TryFrom<Numeric, Error = TooLarge>>(value: Numeric) -> sqlx::Result<T> {
    value.try_into().map_err(sqlx::Error::decode)
}
