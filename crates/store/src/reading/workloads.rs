//! How each workload stands: what is settled, what may be cited, and what has turned up.

use std::{cmp::Reverse, collections::BTreeMap};

use pellsweep_workload::{Check, Workload};
use serde::Serialize;
use sqlx::{FromRow, PgConnection};

use super::{
    cases::{self, ListedFinding, ListedOpenCase},
    checks,
    interval::Interval,
    progress::{self, Progress},
};
use crate::Result;

/// So many of a workload's settled intervals, the lowest, are searched for what may be cited.
const MOST_SEARCHED: usize = 20;

/// A workload that has a sweep.
#[derive(Debug, Serialize, FromRow)]
pub struct WorkloadStatus {
    /// Its key, which may be a user's text.
    #[serde(rename = "workload")]
    #[sqlx(rename = "workload")]
    pub key: String,
    /// What the key means. A later version may have written one that this version cannot read.
    #[serde(skip)]
    #[sqlx(skip)]
    pub workload: Option<Workload>,
    /// The id of its first sweep, which no other workload has.
    #[serde(skip)]
    pub first_sweep: i64,
    /// The settled intervals, in order.
    #[sqlx(skip)]
    pub settled: Vec<Interval>,
    /// The fronts of the lowest of those, as far as they may be cited. The view `citable` may have more.
    #[sqlx(skip)]
    pub citable: Vec<Interval>,
    /// What even those rest on.
    #[sqlx(skip)]
    pub on_trust: Option<&'static str>,
    /// Its sweeps, in order.
    #[sqlx(skip)]
    pub sweeps: Vec<Progress>,
    /// How much has turned up.
    #[serde(flatten)]
    #[sqlx(flatten)]
    pub news: News,
    /// Its lowest findings, those that are not known first.
    #[sqlx(skip)]
    pub lowest_findings: Vec<ListedFinding>,
    /// Its lowest open cases.
    #[sqlx(skip)]
    pub lowest_open_cases: Vec<ListedOpenCase>,
}

/// A row of the view `workloads`.
#[derive(Debug, Serialize, FromRow)]
#[allow(missing_docs, reason = "the view's comments describe the columns")]
pub struct News {
    pub exceptions: i64,
    pub known_findings: i64,
    pub refuted_claims: i64,
    pub open_cases: i64,
    pub disputed: i64,
    pub audits_waiting: i64,
    /// Those of the waiting audits whose ranges have too few near misses.
    pub doubted: i64,
    /// Those whose ranges were imported without evidence, or repeat a withdrawn run.
    pub unproved: i64,
}

impl WorkloadStatus {
    /// Whether it is a method for the main system.
    pub fn is_main(&self) -> bool {
        matches!(self.workload, Some(Workload::Main(_)))
    }

    /// Its name in a heading. Like its key, that may be a user's text.
    pub fn title(&self) -> String {
        (self.workload.as_ref()).map_or_else(|| self.key.clone(), Workload::title)
    }

    /// The equations that it is about, unless its title names them.
    pub fn equations(&self) -> Option<&'static str> {
        self.workload.as_ref()?.equations()
    }

    /// The name of the parameter that is swept.
    pub fn axis(&self) -> &str {
        self.workload.as_ref().map_or("value", Workload::axis)
    }

    /// Whether it has an exception, an open case or a disputed range.
    pub fn is_alarming(&self) -> bool {
        self.news.exceptions + self.news.open_cases + self.news.disputed > 0
    }

    /// Whether some of what is settled waits for audits, since nothing else can make it citable.
    pub fn lacks_audits(&self) -> bool {
        let checked_by = self.workload.as_ref().map(Workload::checked_by);
        let is_all_citable = self.searched().eq(self.citable.iter().copied());
        checked_by == Some(Check::Audit) && !is_all_citable
    }

    /// The interval from b = 2 that may be cited, if it is a method for the main system.
    pub fn checked_from_two(&self) -> Option<&Interval> {
        (self.citable.first()).filter(|part| self.is_main() && part.from == 2)
    }

    /// The intervals whose fronts are searched. What is cited of the main system begins at b = 2.
    fn searched(&self) -> impl Iterator<Item = Interval> {
        let least = if self.is_main() { 2 } else { i128::MIN };
        let parts = self.settled.iter().filter(move |part| part.to >= least);
        parts.take(MOST_SEARCHED).map(move |&part| Interval {
            from: part.from.max(least),
            ..part
        })
    }

    /// Fills in what follows from its key.
    fn interpret(&mut self) {
        self.workload = self.key.parse().ok();
        let Some(workload) = &self.workload else {
            return;
        };
        self.on_trust = Some(workload.on_trust());
        let found = self.lowest_findings.iter_mut().map(|it| &mut it.parameters);
        let open = (self.lowest_open_cases.iter_mut()).map(|it| &mut it.parameters);
        found.chain(open).for_each(|case| case.arrange(workload));
        // A recount that does not exist has not been skipped.
        if workload.checked_by() == Check::Audit {
            self.sweeps.iter_mut().for_each(|it| it.tally_check = None);
        }
    }
}

#[derive(FromRow)]
struct Settled {
    workload: String,
    #[sqlx(flatten)]
    interval: Interval,
}

/// Hands out the rows of each workload, in the order that they had.
fn by_workload<T>(rows: Vec<T>, key: fn(&T) -> &String) -> impl FnMut(&str) -> Vec<T> {
    let mut groups = BTreeMap::<String, Vec<T>>::new();
    for row in rows {
        groups.entry(key(&row).clone()).or_default().push(row);
    }
    move |key| groups.remove(key).unwrap_or_default()
}

/// Every workload that has a sweep. Those with alarms come first, then those with work, then the newest.
pub(super) async fn read(db: &mut PgConnection) -> Result<Vec<WorkloadStatus>> {
    let all = sqlx::query_as("TABLE private.news");
    let mut all: Vec<WorkloadStatus> = all.fetch_all(&mut *db).await?;
    let settled = sqlx::query_as("TABLE private.quick_coverage ORDER BY first");
    let mut settled = by_workload(settled.fetch_all(&mut *db).await?, |it: &Settled| {
        &it.workload
    });
    let mut sweeps = by_workload(progress::read(db, None).await?, |it| &it.workload);
    let (mut findings, mut open_cases) = (Vec::new(), Vec::new());
    let cases = |news: &News| news.exceptions + news.known_findings + news.open_cases;
    if all.iter().any(|one| cases(&one.news) > 0) {
        (findings, open_cases) = (cases::findings(db).await?, cases::open(db).await?);
    }
    let mut findings = by_workload(findings, |it| &it.workload);
    let mut open_cases = by_workload(open_cases, |it| &it.workload);
    for one in &mut all {
        one.settled = Vec::from_iter(settled(&one.key).iter().map(|it| it.interval));
        one.sweeps = sweeps(&one.key);
        one.lowest_findings = findings(&one.key);
        one.lowest_open_cases = open_cases(&one.key);
        one.interpret();
    }

    let searched = (all.iter()).flat_map(|one| one.searched().map(|part| (&*one.key, part)));
    let searched = Vec::from_iter(searched);
    let mut fronts = checks::citable_fronts(db, &searched).await?.into_iter();
    for one in &mut all {
        let own = fronts.by_ref().take(one.searched().count());
        one.citable = own.flatten().collect();
    }

    all.sort_by_cached_key(|one| {
        let is_idle = one.sweeps.iter().all(Progress::has_ended);
        let newest = one.sweeps.last().map(|sweep| sweep.id);
        (!one.is_alarming(), is_idle, Reverse(newest))
    });
    Ok(all)
}
