//! The order of locks. It is stated here and nowhere else.
//!
//! A transaction that changes work or standing first takes the *standing lock*, with its `BEGIN`.
//! So each of its statements sees every bar and revocation, and none can come before it ends.
//!
//! * [`Hold::Exclusive`] is for whatever bars, takes back, disputes or reopens, and for operators'
//!   commands. These are rare. Such a transaction runs alone, and may touch rows in any order.
//! * [`Hold::Shared`] is for everything else. Such a transaction waits for rows only in the order
//!
//!   ```text
//!   cluster → workers → leases → reports → audits → queue → sweeps → activity
//!   ```
//!
//!   and out of that order it takes them with `SKIP LOCKED`. If it finds that it needs the
//!   exclusive hold, it rolls back and starts again: two that both waited for it would deadlock.
//!
//! The lock is that of the table `barred_versions`. Unlike an advisory lock it cannot be taken by
//! the read-only role, and neither mode holds up a reader or a dump.

use crate::error::{Error, Result};

/// How a transaction holds the standing lock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hold {
    Shared,
    Exclusive,
}

impl Hold {
    /// The text that begins such a transaction, in one round trip.
    pub(crate) const fn begin(self) -> &'static str {
        match self {
            Self::Shared => "BEGIN; LOCK private.barred_versions IN ROW SHARE MODE",
            Self::Exclusive => "BEGIN; LOCK private.barred_versions IN EXCLUSIVE MODE",
        }
    }

    /// The same for a shared transaction that a crash may undo. Its commit does not wait for the disk.
    pub(crate) const BEGIN_SHARED_UNSAVED: &str =
        "BEGIN; SET LOCAL synchronous_commit = off; LOCK private.barred_versions IN ROW SHARE MODE";

    /// The same for one whose statements all find their rows by key. It keeps their plans, as a
    /// batcher does.
    pub(crate) const BEGIN_SHARED_BY_KEY: &str =
        "BEGIN; SET LOCAL plan_cache_mode = force_generic_plan; SET LOCAL enable_seqscan = off;
         LOCK private.barred_versions IN ROW SHARE MODE";

    /// Ends a shared transaction that has met work for an exclusive one.
    pub(crate) fn expect_exclusive(self) -> Result<()> {
        match self {
            Self::Shared => Err(Error::Contended),
            Self::Exclusive => Ok(()),
        }
    }
}

/// Runs the block in a transaction that holds the standing lock, and commits if it returns `Ok`.
macro_rules! holding {
    ($store:expr, $hold:expr, $db:ident => $body:expr) => {
        $crate::tables::locks::holding!($store, $hold, $crate::connection::session::BRIEF, $db => $body)
    };
    ($store:expr, $hold:expr, $limit:expr, $db:ident => $body:expr) => {
        $crate::connection::session::connected!($store, $limit, Some($hold.begin()), $db => $body)
    };
}

pub(crate) use holding;
