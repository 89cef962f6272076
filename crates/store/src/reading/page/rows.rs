//! The rows of a snapshot. A field named like a column of a view means what that column's
//! comment says.
#![allow(missing_docs)]

use sqlx::FromRow;

use crate::{Interval, tables::numeric::Numeric};

/// Counts over the whole database.
#[derive(Debug, FromRow)]
pub struct Totals {
    /// The database's clock, as text in UTC.
    pub now: String,
    /// The same in minutes since 1970.
    pub minute: i64,
    /// Ranges of the main system that were reported, those later requeued included.
    pub ranges: i64,
    pub audits: i64,
    pub candidates: f64,
    pub mismatches: i64,
    /// The same over every workload.
    pub all_ranges: i64,
    pub all_audits: i64,
    pub all_mismatches: i64,
}

/// A confirmed row of `exceptions`.
#[derive(Debug, FromRow)]
pub struct Exception {
    #[sqlx(try_from = "Numeric")]
    pub b: u128,
    pub x1: String,
    pub x2: String,
    pub a: String,
}

/// A row of `undecided`.
#[derive(Debug, FromRow)]
pub struct Undecided {
    #[sqlx(try_from = "Numeric")]
    pub b: u128,
    pub x: Option<String>,
    pub reason: String,
    pub method: String,
    /// Whether the other method has settled this b.
    pub settled_otherwise: bool,
}

/// A row of `disagreements`.
#[derive(Debug, FromRow)]
pub struct Mismatch {
    pub workload: String,
    #[sqlx(flatten)]
    pub interval: Interval,
    pub worker: String,
    pub found_by: String,
    pub outcome: String,
}

/// The work that was finished in one minute, in one workload.
#[derive(Debug, FromRow)]
pub struct Minute {
    /// Minutes since 1970.
    pub minute: i64,
    /// The workload, by the id of its first sweep.
    pub first_sweep: i64,
    pub candidates: f64,
    /// How many values of the axis.
    pub values: f64,
    pub near_misses: f64,
    pub near_misses_expected: f64,
}

/// A row of `bounds` whose bounds are known.
#[derive(Debug, FromRow)]
pub struct Bounds {
    pub b: i64,
    pub log_epsilon: f64,
    /// To double precision.
    pub c_m: f64,
    pub c_n1: i32,
    pub c_n2: i32,
    pub candidates: i32,
}

/// A row of `near_misses`.
#[derive(Debug, FromRow)]
pub struct NearMiss {
    #[sqlx(try_from = "Numeric")]
    pub b: u128,
    pub x: i64,
    pub k: i64,
    pub closeness: f64,
    pub worker: String,
}
