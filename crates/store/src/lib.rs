//! Every SQL statement of pellsweep.
//!
//! PostgreSQL is the queue and the only state. It knows workloads only by their keys, ranges and
//! digests. For each workload, every value that was ever submitted is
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
//!
//! Each folder imports only from those below it:
//!
//! | folder | job |
//! |---|---|
//! | `operating`, `reading` | Operators' commands; `status`, `export` and the page |
//! | `work` | Handing work out, keeping it alive and taking it in |
//! | `trust` | Who may work, whose results stand, and what is taken back |
//! | `tables` | The rows that the others share, and the order of locks |
//! | `connection` | The pool, time limits, shared transactions and the schema |
//!
//! This crate is internal to the `pellsweep` binary; the stable interface to the data is the SQL views.

mod connection;
mod error;
mod operating;
mod reading;
mod tables;
mod trust;
mod work;

pub use connection::session::Store;
pub use error::{Error, Refusal, Result};
pub use operating::{
    import::{ImportFile, ImportLine, Imported},
    invites::Identity,
    requeue::{Requeued, Source},
    sweeps::{Submitted, SweepState},
};
pub use reading::{
    cases::{ListedFinding, ListedOpenCase, Parameters, shortened},
    interval::Interval,
    page,
    progress::Progress,
    status::Status,
    workers::WorkerStatus,
    workloads::{News, WorkloadStatus},
};
pub use tables::{leases::Lease, runs::Key, span::Span, sweeps::NewSweep};
pub use trust::{
    imports::{Doubt, Withheld},
    standing::{Caller, WORKERS_PER_INVITE},
    tallies::Recounted,
};
pub use work::{
    beat::BEATS_PER_PERIOD, claim::Offer, delivery::Delivery, frozen::Frozen, queue_head::Opening,
    report::Outcome, upkeep::Outlook,
};
