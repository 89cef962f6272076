//! The single cases that a result lists.

use pellsweep_solver::wide::Integer;

/// One choice of a workload's parameters, in the order of [their names](crate::Workload::parameter_names).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Case {
    /// The value on the axis.
    pub at: i128,
    /// The other parameters. An open case has only those that were known.
    pub others: Vec<Integer>,
}

/// A case with no proof and no finding.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct OpenCase {
    /// Which it is.
    pub case: Case,
    /// Why it is open.
    pub reason: String,
}
