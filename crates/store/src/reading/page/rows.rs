//! The rows of a snapshot. A field named like a column of a view means what that column's
//! comment says.
#![allow(missing_docs)]

use sqlx::FromRow;

use crate::tables::numeric::Numeric;

/// Counts over the whole database.
#[derive(Debug, FromRow)]
#[non_exhaustive]
pub struct Totals {
    /// The database's clock, as text in UTC.
    pub now: String,
    /// The same in minutes since 1970.
    pub minute: i64,
    /// Ranges reported, those later requeued included.
    pub ranges: i64,
    pub audits: i64,
    pub candidates: f64,
    pub sweeps: i64,
    pub audits_waiting: i64,
    /// Ranges on which two runs disagree.
    pub disputed: i64,
    /// Ranges with too few near misses, which wait for a second run.
    pub doubted: i64,
    /// Imported ranges that lack evidence or repeat a withdrawn run, and wait likewise.
    pub unproved: i64,
    pub mismatches: i64,
    /// Confirmed pairs.
    pub exceptions: i64,
    /// Claimed pairs that exact arithmetic refutes.
    pub refuted: i64,
    /// Values of b that a method left open.
    pub undecided: i64,
}

/// A row of `coverage`.
#[derive(Debug, FromRow)]
#[non_exhaustive]
pub struct Interval {
    pub method: String,
    #[sqlx(try_from = "Numeric")]
    pub b_from: u128,
    #[sqlx(try_from = "Numeric")]
    pub b_to: u128,
    /// How many intervals its method has.
    pub intervals: i64,
}

/// A row of `progress`.
#[derive(Debug, FromRow)]
#[non_exhaustive]
pub struct Sweep {
    pub id: i64,
    pub name: String,
    pub method: String,
    #[sqlx(try_from = "Numeric")]
    pub b_from: u128,
    #[sqlx(try_from = "Numeric")]
    pub b_to: u128,
    pub state: String,
    pub done: f64,
    /// In seconds.
    pub eta: Option<f64>,
    pub tally_check: Option<String>,
    pub undecided: i64,
    pub exceptions: i64,
}

/// A row of `workers`.
#[derive(Debug, FromRow)]
#[non_exhaustive]
pub struct Worker {
    pub name: String,
    pub state: String,
    pub barred_because: Option<String>,
    pub threads: i32,
    pub kernel: String,
    pub solver_version: String,
    pub ranges: i64,
    pub audits: i64,
    /// Seconds since it was last heard from.
    pub silent_for: f64,
}

/// A confirmed row of `exceptions`.
#[derive(Debug, FromRow)]
#[non_exhaustive]
pub struct Exception {
    #[sqlx(try_from = "Numeric")]
    pub b: u128,
    pub x1: String,
    pub x2: String,
    pub a: String,
}

/// A row of `undecided`.
#[derive(Debug, FromRow)]
#[non_exhaustive]
pub struct Undecided {
    #[sqlx(try_from = "Numeric")]
    pub b: u128,
    pub x: Option<String>,
    pub reason: String,
    pub method: String,
    /// Whether the other method has settled this b.
    pub settled_otherwise: bool,
}

/// A row of `mismatches`.
#[derive(Debug, FromRow)]
#[non_exhaustive]
pub struct Mismatch {
    pub method: String,
    #[sqlx(try_from = "Numeric")]
    pub b_from: u128,
    #[sqlx(try_from = "Numeric")]
    pub b_to: u128,
    pub worker: String,
    pub found_by: String,
    pub outcome: String,
}

/// A row of `throughput`.
#[derive(Debug, FromRow)]
#[non_exhaustive]
pub struct Minute {
    /// Minutes since 1970.
    pub minute: i64,
    pub method: String,
    pub candidates: f64,
    pub b_values: f64,
}

/// A row of `bounds` whose bounds are known.
#[derive(Debug, FromRow)]
#[non_exhaustive]
pub struct Bounds {
    pub b: i64,
    pub log_epsilon: f64,
    /// To double precision.
    pub c_m: f64,
    pub c_n1: i32,
    pub c_n2: i32,
    pub candidates: i32,
}

/// The near misses of a minute or of a worker.
#[derive(Debug, FromRow)]
#[non_exhaustive]
pub struct NearMissCount {
    pub found: i64,
    pub expected: f64,
}

/// A row of `near_misses`.
#[derive(Debug, FromRow)]
#[non_exhaustive]
pub struct NearMiss {
    #[sqlx(try_from = "Numeric")]
    pub b: u128,
    pub x: i64,
    pub k: i64,
    pub closeness: f64,
    pub worker: String,
}
