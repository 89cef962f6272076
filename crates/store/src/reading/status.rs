//! What `pellsweep status` shows, and the status page starts from. Nothing here grows slower with
//! the number of finished ranges.

use std::cmp::Reverse;

use sqlx::PgConnection;

use super::{
    progress::Progress,
    workers::{self, NearMissTotals, WorkerStatus},
    workloads::{self, News, WorkloadStatus},
};
use crate::{
    Result, Store,
    connection::session::{BRIEF, connected},
};

/// All the statements of one answer see the same moment, so they cannot contradict each other.
pub(super) const ONE_MOMENT: Option<&str> = Some("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");

/// The state of the cluster at one moment.
#[derive(Debug)]
pub struct Status {
    /// Every workload that has a sweep, those that need attention first.
    pub workloads: Vec<WorkloadStatus>,
    /// Every worker, those that need attention first.
    pub workers: Vec<WorkerStatus>,
    /// What has turned up for the main system, by either method.
    pub main: News,
    /// Values of b that some method has left undecided.
    pub undecided_b: i64,
    /// The main system's near misses, found and expected.
    pub near_misses: NearMissTotals,
}

impl Status {
    /// The methods for the main system that have a sweep, by name.
    pub fn methods(&self) -> impl Iterator<Item = &WorkloadStatus> + Clone {
        let mut methods = Vec::from_iter(self.workloads.iter().filter(|one| one.is_main()));
        methods.sort_by_key(|one| &one.key);
        methods.into_iter()
    }

    /// Whether the main system has a sweep.
    pub fn has_main(&self) -> bool {
        self.workloads.iter().any(WorkloadStatus::is_main)
    }

    /// The workloads beside the main system.
    pub fn others(&self) -> impl Iterator<Item = &WorkloadStatus> + Clone {
        self.workloads.iter().filter(|one| !one.is_main())
    }

    /// One of the counts, over the workloads beside the main system.
    pub fn of_others(&self, count: fn(&News) -> i64) -> i64 {
        self.others().map(|one| count(&one.news)).sum()
    }

    /// One of the counts, over the whole cluster.
    pub fn in_all(&self, count: fn(&News) -> i64) -> i64 {
        count(&self.main) + self.of_others(count)
    }

    /// Every sweep with its workload: those that have not ended first, and then the newest.
    pub fn sweeps(&self) -> impl ExactSizeIterator<Item = (&WorkloadStatus, &Progress)> {
        let all = self.workloads.iter();
        let mut all =
            Vec::from_iter(all.flat_map(|one| one.sweeps.iter().map(move |it| (one, it))));
        all.sort_by_key(|(_, sweep)| (sweep.has_ended(), Reverse(sweep.id)));
        all.into_iter()
    }
}

/// The two methods share their findings, and each has its own ranges.
fn news_of_main(workloads: &[WorkloadStatus]) -> News {
    let methods = || (workloads.iter().filter(|one| one.is_main())).map(|one| &one.news);
    let shared = |count: fn(&News) -> i64| methods().next().map_or(0, count);
    let summed = |count: fn(&News) -> i64| methods().map(count).sum();
    News {
        exceptions: shared(|news| news.exceptions),
        known_findings: shared(|news| news.known_findings),
        refuted_claims: shared(|news| news.refuted_claims),
        open_cases: summed(|news| news.open_cases),
        disputed: summed(|news| news.disputed),
        audits_waiting: summed(|news| news.audits_waiting),
        doubted: summed(|news| news.doubted),
        unproved: summed(|news| news.unproved),
    }
}

pub(super) async fn read(db: &mut PgConnection) -> Result<Status> {
    let workloads = workloads::read(db).await?;
    let (workers, near_misses) = workers::with_totals(db).await?;
    let main = news_of_main(&workloads);
    let undecided = sqlx::query_scalar("SELECT count(DISTINCT b) FROM wide.undecided");
    Ok(Status {
        undecided_b: match main.open_cases {
            0 => 0,
            _ => undecided.fetch_one(db).await?,
        },
        main,
        workloads,
        workers,
        near_misses,
    })
}

impl Store {
    /// The state of the whole cluster.
    pub async fn status(&self) -> Result<Status> {
        connected!(self, BRIEF, ONE_MOMENT, db => read(db).await)
    }
}
