//! What a recount makes of one claim.

use pellsweep_workload::Tally;

/// What [`recount`](crate::recount) found out about one claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recount {
    /// Its tally is the true one.
    Right,
    /// It and some neighbours have the true tally between them.
    RightInSum,
    /// It is wrong. The true tally is this, though a family's checksum leaves its findings out.
    Wrong(Tally),
    /// It was not reached, or lies in a wrong block that was not narrowed down. Ask again.
    Open,
    /// The claims were too many to count, and it was not in the sample.
    PassedOver,
}
