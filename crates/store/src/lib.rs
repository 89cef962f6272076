//! Every SQL statement of pellsweep.
//!
//! PostgreSQL is the queue and the only state. For each method, every b that was ever submitted is
//! in exactly one of three places, and each change of state moves a range in one transaction:
//!
//! ```text
//!             claim                  report
//!   queue ───────────▶ held lease ───────────▶ counted report
//!     ▲  ◀───────────                               │
//!     │  lapse, release                             │
//!     └─────────────────────────────────────────────┘
//!                     requeue, or a barred worker
//! ```
//!
//! Only a counted report settles anything, and an exclusion constraint keeps two from overlapping.
//! This crate serves the `pellsweep` binary; the stable interface to the data is the SQL views.

mod access;
mod audit;
mod claim;
mod error;
mod export;
mod front;
mod lease;
mod line;
pub mod page;
mod plain;
mod queue;
mod record;
mod report;
mod requeue;
mod schema;
mod session;
mod span;
mod status;
mod sweep;
mod tally;
mod upkeep;

pub use access::{Caller, Identity, WORKERS_PER_INVITE};
pub use claim::Offer;
pub use error::{Error, Refusal, Result};
pub use export::Finished;
pub use front::Opening;
pub use lease::{Key, Lease};
pub use report::{Delivery, Outcome};
pub use requeue::Source;
pub use status::{Interval, Progress, Status, WorkerStatus};
pub use sweep::{NewSweep, Submitted, SweepState};
pub use tally::Unchecked;
pub use upkeep::Outlook;

/// A pool of connections to the database. Clones share it.
#[derive(Clone)]
pub struct Store {
    pool: sqlx::PgPool,
    lines: std::sync::Arc<line::Lines>,
}
