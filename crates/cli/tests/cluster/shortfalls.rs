//! Workers that have the right tally and do not examine their candidates. Only near misses show it.

use std::{collections::BTreeMap, sync::Mutex};

use pellsweep_protocol::v1::Outcome::{self, Compared, Counted, Refuted};
use pellsweep_solver::wide::{self, Control, Method, NearMisses, Options, Range, Report};

use crate::{harness::*, scripted_worker::Hand};

/// Cheap to sweep, and it has one near miss, at b = 126017463.
const WITH_ONE: (u128, u128) = (126_000_000, 126_100_000);
/// These expect about five near misses each. Finding none in one of them is no shortfall.
const SMALL: [(u128, u128); 2] = [(1001, E9), (E9 + 1, 4 * E9)];
const E9: u128 = 1_000_000_000;

/// The true report, computed once for all these tests.
fn truth((from, to): (u128, u128)) -> Report {
    static KNOWN: Mutex<BTreeMap<(u128, u128), Report>> = Mutex::new(BTreeMap::new());
    let range = Range::new(from, to).unwrap();
    let sweep =
        || wide::sweep(Method::Gap, range, Options::default(), &Control::default()).unwrap();
    KNOWN
        .lock()
        .unwrap()
        .entry((from, to))
        .or_insert_with(sweep)
        .clone()
}

fn none_found(report: Report) -> Report {
    Report {
        near_misses: Some(NearMisses::default()),
        ..report
    }
}

/// A cluster that audits only first ranges, where `idle` has passed that audit.
struct Trial {
    cluster: Cluster,
    idle: Hand,
    sound: [Hand; 2],
}

impl Trial {
    async fn start() -> Self {
        let cluster = Cluster::start(STEADY).await;
        let [mut idle, mut one, mut two] = ["idle", "one", "two"].map(|name| cluster.hand(name));
        cluster.succeed("submit --to 1000").await;
        assert_eq!(
            [idle.work(honest).await, one.work(honest).await],
            [Counted, Compared]
        );
        assert!(two.is_idle().await);
        // So that each sweep is one lease.
        (idle.speed, one.speed, two.speed) = (100.0, 100.0, 100.0);
        Self {
            cluster,
            idle,
            sound: [one, two],
        }
    }

    /// Has `idle` hand in this report, for a sweep of its own. The tally is true, so its check is left out.
    async fn hand_in(&mut self, report: Report) -> Outcome {
        let (from, to) = (report.range.from(), report.range.to());
        self.cluster
            .succeed(&format!(
                "submit --from {from} --to {to} --skip-tally-check"
            ))
            .await;
        let held = self.idle.lease().await;
        self.idle.send(&held, (&report).into()).await.unwrap()
    }

    /// Has the sound workers do all that there is, and asserts that they have replaced `idle`.
    async fn expect_caught_and_redone(
        mut self,
        truth: impl Fn((u128, u128)) -> Report,
        coverage: &str,
    ) -> Cluster {
        let mut is_busy = true;
        while std::mem::take(&mut is_busy) {
            for hand in &mut self.sound {
                if let Some(held) = hand.ask().await.unwrap() {
                    let report = truth((held.task.b_from.into(), held.task.b_to.into()));
                    hand.send(&held, (&report).into()).await.unwrap();
                    is_busy = true;
                }
            }
        }
        let db = &self.cluster.db;
        assert_eq!(db.sql(BARRED).await, "idle");
        assert_eq!(self.cluster.coverage().await, coverage);
        assert_eq!(
            db.sql("SELECT count(*) FROM near_miss_counts WHERE worker = 'idle' OR shortfall")
                .await,
            "0"
        );
        self.cluster
    }
}

const OPEN_AUDITS: &str =
    "SELECT b_from, reason FROM audits WHERE state <> 'passed' ORDER BY b_from";

#[tokio::test]
async fn a_worker_that_judges_nothing_is_caught_by_its_sum() {
    let mut trial = Trial::start().await;
    for range in SMALL {
        assert_eq!(trial.cluster.db.sql(OPEN_AUDITS).await, "");
        assert_eq!(trial.hand_in(none_found(truth(range))).await, Counted);
    }
    let db = &trial.cluster.db;
    assert_eq!(
        db.sql(OPEN_AUDITS).await,
        "1001|shortfall\n1000000001|shortfall"
    );
    assert_eq!(db.sql(BARRED).await, "", "a shortfall alone bars nobody");
    let totals = "SELECT found, expected BETWEEN 8 AND 13, shortfalls FROM near_miss_totals WHERE worker = 'idle'";
    assert_eq!(db.sql(totals).await, "0|t|1");

    let cluster = trial
        .expect_caught_and_redone(truth, "gap|2|4000000000")
        .await;
    let found: u64 = SMALL
        .map(|range| truth(range).near_misses.unwrap().count)
        .iter()
        .sum();
    let shown = "SELECT sum(found), (SELECT count(*) FROM near_misses) FROM near_miss_counts";
    assert_eq!(
        cluster.db.sql_as_reader(shown).await.unwrap(),
        format!("{found}|{found}")
    );
}

#[tokio::test]
async fn a_worker_that_judges_half_is_caught_by_one_report() {
    let (first, second, whole) = ((1001, 150 * E9), (150 * E9 + 1, 600 * E9), (1001, 600 * E9));
    let (mut half, rest) = (truth(first), truth(second));
    half.range = Range::new(whole.0, whole.1).unwrap();
    half.tally += rest.tally;
    let mut all = half.clone();
    *all.near_misses.as_mut().unwrap() += rest.near_misses.as_ref().unwrap();

    let mut trial = Trial::start().await;
    assert_eq!(trial.hand_in(half).await, Counted);
    assert_eq!(trial.cluster.db.sql(OPEN_AUDITS).await, "1001|shortfall");
    // As if the closed form had passed it, which it would.
    trial
        .cluster
        .db
        .sql("UPDATE private.reports SET tally_checked = true WHERE state = 'counted'")
        .await;
    assert_eq!(trial.cluster.db.sql(CHECKED).await, "gap|2|1000");
    let truth = |range| {
        if range == whole {
            all.clone()
        } else {
            truth(range)
        }
    };
    trial
        .expect_caught_and_redone(truth, "gap|2|600000000000")
        .await;
}

#[tokio::test]
async fn a_worker_that_invents_a_near_miss_is_barred_at_once() {
    let mut report = truth(WITH_ONE);
    let mut invented = report.near_misses.unwrap().closest[0];
    (invented.j, invented.k) = (invented.j + 4, invented.k + 4);
    report.near_misses = Some(NearMisses::from_iter([invented]));

    let mut trial = Trial::start().await;
    assert_eq!(trial.hand_in(report).await, Refuted);
    let why = "SELECT barred_because, found_by FROM workers JOIN mismatches ON worker = name";
    assert_eq!(
        trial.cluster.db.sql(why).await,
        "it claimed a near miss that is none|exact arithmetic"
    );
    let cluster = trial
        .expect_caught_and_redone(truth, "gap|2|1000\ngap|126000000|126100000")
        .await;
    assert_eq!(
        cluster
            .db
            .sql("SELECT b, x, z, j, k, round(closeness * 1e12) FROM near_misses")
            .await,
        "126017463|359224|4032558817|11380355610003845|19250878087682437|21833"
    );
    let exported: pellsweep_results::Record =
        cluster.succeed("export --from 2000").await.parse().unwrap();
    assert_eq!(exported.result.near_misses, truth(WITH_ONE).near_misses);
}

#[tokio::test]
async fn a_worker_that_loses_one_near_miss_is_caught_by_an_audit() {
    let mut trial = Trial::start().await;
    // Its next range is audited.
    trial.cluster.succeed("unbar --worker idle").await;
    assert_eq!(trial.hand_in(none_found(truth(WITH_ONE))).await, Counted);
    assert_eq!(trial.cluster.db.sql(OPEN_AUDITS).await, "126000000|routine");
    trial
        .expect_caught_and_redone(truth, "gap|2|1000\ngap|126000000|126100000")
        .await;
}

#[tokio::test]
async fn a_shortfall_that_no_worker_can_audit_is_decided_by_the_coordinator() {
    let mut trial = Trial::start().await;
    let mut old = trial.cluster.hand("old").released();
    assert!(old.is_idle().await);
    for hand in &mut trial.sound {
        hand.leave().await;
    }
    for range in SMALL {
        trial.hand_in(none_found(truth(range))).await;
    }
    let offered = old.ask().await.unwrap();
    assert!(
        offered.is_none() || trial.cluster.db.sql(BARRED).await == "idle",
        "it could not tell"
    );
    trial.cluster.db.wait_for(BARRED, "idle").await;
    assert_eq!(trial.cluster.coverage().await, "");
}

#[tokio::test]
async fn a_shortfall_that_a_second_run_confirms_bars_nobody() {
    let mut trial = Trial::start().await;
    for range in SMALL {
        trial.hand_in(none_found(truth(range))).await;
    }
    let auditor = &mut trial.sound[0];
    while let Some(held) = auditor.ask().await.unwrap() {
        let report = none_found(truth((held.task.b_from.into(), held.task.b_to.into())));
        assert_eq!(
            auditor.send(&held, (&report).into()).await.unwrap(),
            Compared
        );
    }
    trial.cluster.until_done().await;
    assert_eq!(trial.cluster.db.sql(OPEN_AUDITS).await, "");
    assert_eq!(trial.cluster.db.sql(BARRED).await, "");
}

#[tokio::test]
async fn released_and_new_workers_audit_each_other_on_what_both_report() {
    let cluster = Cluster::start(STEADY).await;
    let (mut old, mut new) = (cluster.hand("old").released(), cluster.hand("new"));
    cluster.succeed("submit --from 126e6 --to 126.1e6").await;
    assert_eq!(
        [new.work(honest).await, old.work(honest).await],
        [Counted, Compared]
    );
    cluster.succeed("submit --to 1000").await;
    assert_eq!(
        [old.work(honest).await, new.work(honest).await],
        [Counted, Compared]
    );
    let shown = "SELECT worker, audit, found FROM ranges JOIN near_miss_counts USING (worker) ORDER BY worker";
    assert_eq!(cluster.db.sql(shown).await, "new|passed|1\nold|passed|");
}
