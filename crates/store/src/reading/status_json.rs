//! The form of `status --json`. Its released keys mean the main system, and `workloads` has every workload.

use serde::{Serialize, Serializer};

use super::{
    interval::Interval,
    progress::Progress,
    status::Status,
    workers::{NearMissTotals, WorkerStatus},
    workloads::WorkloadStatus,
};

#[derive(Serialize)]
struct Json<'a> {
    coverage: Vec<OfMethod<'a, Interval>>,
    checked: Vec<OfMethod<'a, Interval>>,
    sweeps: Vec<OfMethod<'a, Progress>>,
    workers: &'a [WorkerStatus],
    exceptions: i64,
    refuted_exceptions: i64,
    undecided: i64,
    disputed: i64,
    audits_waiting: i64,
    doubted: i64,
    unproved: i64,
    near_misses: &'a NearMissTotals,
    workloads: &'a [WorkloadStatus],
}

#[derive(Serialize)]
struct OfMethod<'a, T> {
    method: &'a str,
    #[serde(flatten)]
    item: &'a T,
}

/// These items of each method.
fn of_methods<'a, T, Items: IntoIterator<Item = &'a T>>(
    status: &'a Status,
    items: fn(&'a WorkloadStatus) -> Items,
) -> Vec<OfMethod<'a, T>> {
    let own = |one: &'a WorkloadStatus| {
        let method = &one.key;
        (items(one).into_iter()).map(move |item| OfMethod { method, item })
    };
    status.methods().flat_map(own).collect()
}

impl Serialize for Status {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut sweeps = of_methods(self, |one| &one.sweeps);
        sweeps.sort_by_key(|sweep| sweep.item.id);
        let json = Json {
            coverage: of_methods(self, |one| &one.settled),
            checked: of_methods(self, WorkloadStatus::checked_from_two),
            sweeps,
            workers: &self.workers,
            exceptions: self.main.exceptions,
            refuted_exceptions: self.main.refuted_claims,
            undecided: self.undecided_b,
            disputed: self.main.disputed,
            audits_waiting: self.main.audits_waiting,
            doubted: self.main.doubted,
            unproved: self.main.unproved,
            near_misses: &self.near_misses,
            workloads: &self.workloads,
        };
        json.serialize(serializer)
    }
}
