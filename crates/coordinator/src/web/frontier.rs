//! How far each method has come.

use pellsweep_solver::wide::Method;
use pellsweep_store::{Status, WorkloadStatus};

/// Hilgart and Ziegler's theorem covers b up to this, for a > b.
pub(super) const PUBLISHED: i128 = 10_000;

pub(super) const METHODS: [Method; 2] = [Method::Gap, Method::Paper];

pub(super) fn title(method: Method) -> &'static str {
    match method {
        Method::Gap => "Gap method",
        Method::Paper => "Paper’s method",
    }
}

/// How a method stands, if it has a sweep.
pub(super) fn standing(status: &Status, method: Method) -> Option<&WorkloadStatus> {
    status.workloads.iter().find(|one| one.key == method.name())
}

/// The greatest B such that the method has settled every b from 2 to B.
pub(super) fn settled(status: &Status, method: Method) -> Option<i128> {
    let parts = &standing(status, method)?.settled;
    parts.iter().find(|part| part.holds(2)).map(|part| part.to)
}

/// The same for what may be cited.
pub(super) fn checked(status: &Status, method: Method) -> Option<i128> {
    Some(standing(status, method)?.checked_from_two()?.to)
}
