//! Workers that miscalculate.

use pellsweep_protocol::v1::Outcome::{Compared, Counted, Refuted, Unused};
use pellsweep_solver::wide::{Exception, Method, Report, Undecided, Verdict};
use pellsweep_worker::Solver;
use tonic::Code;

use crate::{harness::*, scripted_worker::Hand};

/// A cluster with a paper sweep of one range, and three workers that are known to be alive.
pub async fn three_hands() -> (Cluster, [Hand; 3]) {
    let cluster = Cluster::start(STEADY).await;
    let mut hands = ["a", "b", "c"].map(|name| cluster.hand(name));
    for hand in &mut hands {
        assert!(hand.ask().await.unwrap().is_none());
    }
    cluster.succeed("submit --method paper --to 100").await;
    (cluster, hands)
}

#[tokio::test]
async fn a_worker_with_wrong_tallies_is_caught_and_its_work_redone() {
    let cluster = Cluster::start(QUICK).await;
    let faulty = cluster.plant("faulty", Tampered(miscount));
    cluster.succeed("submit --method paper --to 1e4").await;
    cluster.until_done().await;
    let _sound = [cluster.worker("one"), cluster.worker("two")];
    assert!(faulty.error().await.contains("this worker is barred"));

    cluster.until_done().await;
    assert_eq!(tally(&cluster.db, Method::Paper).await, PAPER_TO_1E4);
    assert_eq!(cluster.coverage().await, "paper|2|10000");
    assert_eq!(cluster.db.sql("SELECT count(*) FROM bounds").await, "9900");
    assert_eq!(cluster.db.sql(BARRED).await, "faulty");
    assert!(
        cluster
            .succeed("status")
            .await
            .contains("The worker faulty is barred")
    );
}

#[tokio::test]
async fn a_disputed_range_is_not_settled_until_a_third_worker_decides() {
    let (cluster, [mut a, mut b, mut c]) = three_hands().await;
    assert_eq!(
        [a.work(honest).await, b.work(miscount).await],
        [Counted, Compared]
    );
    assert_eq!(cluster.coverage().await, "");
    let seen = "SELECT verdict(24), r.verdict, r.audit, o.verdict, p.state FROM ranges r, bounds o, progress p WHERE o.b = 24";
    assert_eq!(
        cluster.db.sql(seen).await,
        "undecided|undecided|disputed|undecided|auditing"
    );
    assert_eq!(cluster.succeed("export").await, "");
    assert_eq!(cluster.db.sql(MISMATCHES).await, "a|pending\nb|pending");
    assert!(a.ask().await.unwrap().is_none() && b.ask().await.unwrap().is_none());

    c.work(honest).await;
    assert_eq!(
        cluster.db.sql(seen).await,
        "settled|settled|passed|settled|done"
    );
    assert_eq!(
        cluster.db.sql(MISMATCHES).await,
        "a|upheld\nb|wrong\nc|upheld"
    );
    assert_eq!(b.ask().await.unwrap_err().code(), Code::PermissionDenied);
}

#[tokio::test]
async fn one_wrong_bound_is_a_mismatch_and_nothing_of_its_worker_stays() {
    let (cluster, [mut a, mut b, mut c]) = three_hands().await;
    a.work(|report| report.bounds[50].c_m -= 1).await;
    cluster.succeed("submit --method paper --to 200").await;
    a.work(honest).await;
    cluster.succeed("submit --method paper --to 300").await;
    let unfinished = a.lease().await;
    assert_eq!(
        [b.work(honest).await, c.work(honest).await],
        [Compared, Compared]
    );

    assert_eq!(a.finish(&unfinished, honest).await, Unused);
    assert_eq!(cluster.coverage().await, "");
    assert_eq!(
        cluster
            .db
            .sql("SELECT count(*), verdict(150) FROM bounds")
            .await,
        "0|not swept"
    );
    assert_eq!(cluster.db.sql(BARRED).await, "a");
    cluster.succeed("unbar --worker a").await;
    assert_eq!(
        [a.work(honest).await, b.work(honest).await],
        [Counted, Compared],
        "it is on probation again"
    );
}

#[tokio::test]
async fn the_coordinator_decides_when_no_third_worker_can() {
    let (cluster, [mut a, mut b, mut c]) = three_hands().await;
    a.work(miscount).await;
    b.work(honest).await;
    c.leave().await;
    cluster
        .db
        .wait_for(MISMATCHES, "(coordinator)|upheld\na|wrong\nb|upheld")
        .await;
    assert_eq!(cluster.db.sql(BARRED).await, "a");
    b.work(honest).await;
    assert_eq!(
        tally(&cluster.db, Method::Paper).await,
        local_tally(Method::Paper, 100)
    );
}

#[tokio::test]
async fn three_different_results_go_to_a_fourth_run() {
    let (cluster, [mut a, mut b, mut c]) = three_hands().await;
    a.work(miscount).await;
    b.work(|report| report.tally.checksum ^= 2).await;
    c.work(honest).await;
    cluster.db.wait_for(BARRED, "a\nb").await;
    assert_eq!(cluster.coverage().await, "");
}

#[tokio::test]
async fn a_false_exception_is_stored_as_not_confirmed() {
    let cluster = Cluster::start(STEADY).await;
    cluster.succeed("submit --to 100").await;
    // Both solve the second equation for b = 24, with no a in common.
    let claim = |report: &mut Report| {
        report.exceptions.push(Exception {
            b: 24,
            x1: 10.into(),
            x2: 99.into(),
        })
    };
    assert_eq!(cluster.hand("dreamer").work(claim).await, Refuted);
    let exceptions = "SELECT b, x1, x2, confirmed, worker FROM exceptions";
    assert_eq!(cluster.db.sql(exceptions).await, "24|10|99|f|dreamer");
    assert_eq!(
        (
            cluster.coverage().await.as_str(),
            cluster.db.sql(BARRED).await.as_str()
        ),
        ("", "dreamer")
    );

    cluster.hand("sound").work(honest).await;
    assert_eq!(
        cluster.run("submit --to 100 --once --wait").await.code,
        Some(0)
    );
    assert_eq!(cluster.db.sql(exceptions).await, "24|10|99|f|dreamer");
}

#[tokio::test]
async fn an_undecided_b_leaves_a_hole_and_exit_code_4() {
    let cluster = Cluster::start(QUICK).await;
    let _worker = cluster.plant(
        "unsure",
        Tampered(|report: &mut Report| {
            if let Some(row) = report.bounds.iter_mut().find(|row| row.b == 24) {
                row.verdict = Verdict::Undecided;
                report.undecided.push(Undecided {
                    b: 24,
                    x: Some(10.into()),
                    reason: "no q serves".into(),
                });
            }
        }),
    );
    let outcome = cluster
        .run("submit --method paper --to 100 --wait --json")
        .await;
    assert_eq!(
        (outcome.code, outcome.json()["verdict"].as_str()),
        (Some(4), Some("undecided"))
    );
    assert_eq!(cluster.coverage().await, "paper|2|23\npaper|25|100");
    assert_eq!(
        cluster
            .db
            .sql("SELECT b, x, reason, verdict(b), verdict(23) FROM undecided")
            .await,
        "24|10|no q serves|undecided|settled"
    );
    assert_eq!(
        cluster
            .db
            .sql("SELECT b FROM bounds WHERE verdict <> 'settled'")
            .await,
        "24"
    );
    assert!(cluster.succeed("export").await.contains("no q serves"));

    cluster.succeed("submit --to 100 --wait").await;
    assert_eq!(
        cluster.db.sql("SELECT verdict(24)").await,
        "settled",
        "the other method settles it"
    );
}

#[tokio::test]
async fn the_closed_form_catches_what_an_audit_agreed_with() {
    let cluster = Cluster::start(STEADY).await;
    let [mut sound, mut a, mut b] = ["sound", "a", "b"].map(|name| cluster.hand(name));
    cluster.succeed("submit --to 1000").await;
    assert_eq!(
        [sound.work(honest).await, a.work(honest).await],
        [Counted, Compared]
    );
    cluster.succeed("submit --to 2000").await;
    let held = a.lease().await;
    sound.leave().await;
    assert!(b.ask().await.unwrap().is_none());
    assert_eq!(
        [a.finish(&held, miscount).await, b.work(miscount).await],
        [Counted, Compared]
    );

    let check = "SELECT state, tally_check, tally_faults FROM progress WHERE id = 2";
    cluster.db.wait_for(check, "running|failed|1").await;
    assert_eq!(cluster.coverage().await, "gap|2|1000");
    assert_eq!(cluster.db.sql(MISMATCHES).await, "a|wrong\nb|wrong");
    assert_eq!(
        cluster.db.sql("SELECT audit FROM ranges").await,
        "unaudited",
        "a barred worker vouches for nothing"
    );

    sound.work(honest).await;
    cluster.db.wait_for(check, "done|passed|1").await;
    assert_eq!(
        tally(&cluster.db, Method::Gap).await,
        local_tally(Method::Gap, 2000)
    );
}

#[tokio::test]
async fn requeue_takes_back_a_workers_or_a_versions_results() {
    let cluster = Cluster::start(STEADY).await;
    let mut hand = cluster.hand("hand");
    cluster.succeed("submit --to 100").await;
    hand.work(honest).await;
    hand.me.solver_version = "0.0.9".into();
    cluster.succeed("submit --to 200").await;
    hand.work(honest).await;
    cluster.until_done().await;

    assert!(
        cluster
            .succeed("requeue --solver-version 0.0.9 --bar")
            .await
            .starts_with("requeued 1 range;")
    );
    assert_eq!(cluster.coverage().await, "gap|2|100");
    assert!(
        hand.ask()
            .await
            .unwrap_err()
            .message()
            .contains("install another version")
    );
    cluster.succeed("unbar --solver-version 0.0.9").await;

    let begun = hand.lease().await;
    cluster.succeed("requeue --worker hand").await;
    assert_eq!(hand.finish(&begun, honest).await, Unused);
    assert_eq!(cluster.coverage().await, "");
    assert_eq!(
        [hand.work(honest).await, hand.work(honest).await],
        [Counted, Counted]
    );
    assert_eq!(cluster.coverage().await, "gap|2|200");
    cluster
        .run("requeue --worker nobody")
        .await
        .fails_with(1, "no worker named");
    cluster
        .run("requeue --solver-version 7")
        .await
        .fails_with(1, "no worker has used");
}

#[tokio::test]
async fn a_worker_that_fails_its_self_test_never_joins() {
    struct Faulty;
    impl Solver for Faulty {
        fn self_test(&self) -> Result<(), String> {
            Err("2 + 2 = 5".into())
        }
    }
    let cluster = Cluster::start(STEADY).await;
    cluster.succeed("submit --to 100").await;
    assert!(
        cluster
            .plant("faulty", Faulty)
            .error()
            .await
            .contains("2 + 2 = 5")
    );
    assert_eq!(cluster.db.sql("SELECT count(*) FROM workers").await, "0");
}

#[tokio::test]
async fn a_worker_of_another_version_is_told_what_to_do() {
    let cluster = Cluster::start(STEADY).await;
    let (mut old, mut new) = (cluster.hand("old"), cluster.hand("new"));
    old.me.method_version -= 1;
    new.me.protocol_version += 1;
    for (hand, advice) in [
        (&mut old, "install pellsweep"),
        (&mut new, "upgrade the coordinator"),
    ] {
        let refusal = hand.ask().await.unwrap_err();
        assert!(
            refusal.code() == Code::FailedPrecondition && refusal.message().contains(advice),
            "{refusal}"
        );
    }
}
