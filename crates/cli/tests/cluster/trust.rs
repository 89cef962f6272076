//! The rules on barring, audits and disputes, at the places where they could be got round.

use std::time::Duration;

use pellsweep_protocol::v1::Outcome::{Compared, Counted, Refuted};
use pellsweep_solver::wide::{Exception, MAX_B, Report, Tally, Undecided, VERSION};
use pellsweep_store::{Caller, Delivery, Store};
use pellsweep_testkit::eventually;

use crate::{harness::*, scripted_worker::Hand, wrong_results::three_hands};

#[tokio::test]
async fn a_worker_that_joins_while_its_version_is_being_barred_gets_nothing_counted() {
    let cluster = Cluster::start(STEADY).await;
    let [mut early, mut late] = ["early", "late"].map(|name| cluster.hand(name));
    (early.me.solver_version, late.me.solver_version) = ("0.0.9".into(), "0.0.9".into());
    cluster.succeed("submit --method paper --to 100").await;
    early.work(honest).await;
    cluster.db.sql("DELETE FROM private.audits").await;
    cluster.succeed("submit --method paper --to 200").await;

    // The command stops halfway, at the report that it must take back.
    cluster
        .db
        .sql("BEGIN; SELECT FROM private.reports FOR UPDATE")
        .await;
    let command = cluster.spawn("requeue --solver-version 0.0.9 --bar");
    cluster.db.wait_for("SELECT count(*) FROM pg_locks WHERE transactionid = pg_current_xact_id()::xid AND NOT granted", "1").await;
    let mut joining = tokio::spawn(async move {
        if let Ok(Some(held)) = late.ask().await {
            late.finish(&held, honest).await;
        }
    });
    // Nothing shows that a call waits for the command, and none needs so long if it does not.
    let has_ended = tokio::time::timeout(Duration::from_secs(2), &mut joining)
        .await
        .is_ok();
    cluster.db.sql("COMMIT").await;
    assert_eq!(Outcome::of(command).await.code, Some(0));
    if !has_ended {
        joining.await.unwrap();
    }
    assert_eq!(cluster.db.sql("SELECT count(*) FROM ranges").await, "0");
    assert_eq!(
        cluster
            .db
            .sql("SELECT count(*) FROM private.leases WHERE state = 'held'")
            .await,
        "0"
    );
}

fn no_candidates(report: &mut Report) {
    report.tally = Tally::default();
}

#[tokio::test]
async fn tallies_are_checked_at_once_after_a_pause_or_a_cancel() {
    for command in ["pause", "cancel"] {
        let cluster = Cluster::start(STEADY).await;
        let [mut sound, mut idle] = ["sound", "idle"].map(|name| cluster.hand(name));
        cluster.succeed("submit --to 1000").await;
        let first = sound.lease().await;
        cluster.succeed("submit --to 2000").await;
        let second = idle.lease().await;
        cluster.succeed(command).await;
        sound.finish(&first, honest).await;
        assert_eq!(idle.finish(&second, no_candidates).await, Counted);

        cluster.db.wait_for(BARRED, "idle").await;
        cluster.db.wait_for(CHECKED, "gap|2|1000").await;
        assert_eq!(cluster.coverage().await, "gap|2|1000");
    }
}

#[tokio::test]
async fn tallies_are_checked_while_a_sweep_runs() {
    let cluster = Cluster::start("--lease-seconds 2").await;
    // The first sweep asks for no check, and only cuts the second in two.
    cluster.succeed("submit --to 1000 --skip-tally-check").await;
    cluster.succeed("submit --to 2000").await;
    assert_eq!(cluster.hand("idle").work(no_candidates).await, Counted);
    cluster.db.wait_for(BARRED, "idle").await;
    assert_eq!(cluster.coverage().await, "");
}

#[tokio::test]
async fn only_checked_ranges_may_be_cited() {
    let (cluster, [mut a, mut b, _]) = three_hands().await;
    a.work(honest).await;
    cluster.succeed("submit --to 1000 --skip-tally-check").await;
    a.work(honest).await;
    assert_eq!(cluster.coverage().await, "gap|2|1000\npaper|2|100");
    assert_eq!(cluster.db.sql(CHECKED).await, "");
    b.work(honest).await;
    assert_eq!(cluster.db.sql(CHECKED).await, "paper|2|100");
    cluster.succeed("submit --to 1000 --wait").await;
    assert_eq!(
        cluster
            .db
            .sql_as_reader("TABLE checked_coverage")
            .await
            .unwrap(),
        "gap|2|1000\npaper|2|100"
    );
}

#[tokio::test]
async fn an_audit_that_keeps_failing_waits_for_another_worker() {
    let (cluster, [mut a, mut broken, mut c]) = three_hands().await;
    a.work(honest).await;
    for _ in 0..5 {
        let audit = broken.lease().await;
        broken.fail(&audit).await;
    }
    assert!(broken.is_idle().await);
    assert_eq!(
        cluster.run("status --json").await.json()["audits_waiting"],
        1
    );
    let audits = "SELECT worker, state, reason, failures FROM audits";
    assert_eq!(cluster.db.sql(audits).await, "a|waiting|routine|5");

    c.leave().await;
    cluster.until_done().await;
    assert_eq!(c.work(honest).await, Compared);
    assert_eq!(cluster.db.sql(audits).await, "a|passed|routine|");
}

#[tokio::test]
async fn a_coordinator_whose_version_is_barred_decides_nothing() {
    let (mut cluster, [mut a, mut b, mut c]) = three_hands().await;
    c.leave().await;
    cluster
        .succeed(&format!("requeue --solver-version {VERSION} --bar"))
        .await;
    (a.me.solver_version, b.me.solver_version) = ("9.0.0".into(), "9.0.0".into());
    a.work(miscount).await;
    b.work(honest).await;
    let seen = cluster.coordinator.logs("dispute").await;
    assert!(seen.contains("leaves disputes to others"), "{seen}");
    assert_eq!(cluster.db.sql(MISMATCHES).await, "a|pending\nb|pending");

    cluster
        .succeed(&format!("unbar --solver-version {VERSION}"))
        .await;
    cluster.db.wait_for(BARRED, "a").await;
}

#[tokio::test]
async fn a_dispute_that_loses_its_second_run_is_still_to_be_decided() {
    let (cluster, [mut a, mut b, mut c]) = three_hands().await;
    a.work(honest).await;
    b.work(miscount).await;
    cluster.succeed("requeue --worker b").await;
    assert_eq!(cluster.db.sql(MISMATCHES).await, "a|pending\nb|withdrawn");
    assert_eq!(cluster.coverage().await, "");

    c.work(honest).await;
    assert_eq!(
        cluster.db.sql(MISMATCHES).await,
        "a|upheld\nb|withdrawn\nc|upheld"
    );
    assert_eq!(cluster.coverage().await, "paper|2|100");
    cluster.succeed("requeue --worker c").await;
    assert_eq!(
        cluster.db.sql(MISMATCHES).await,
        "a|pending\nb|withdrawn\nc|withdrawn"
    );
}

#[tokio::test]
async fn a_dispute_that_loses_its_first_run_upholds_nobody_and_the_range_is_audited_again() {
    let (cluster, [mut a, mut b, mut c]) = three_hands().await;
    a.work(miscount).await;
    b.work(honest).await;
    cluster.succeed("requeue --worker a").await;
    assert_eq!(cluster.db.sql(MISMATCHES).await, "a|withdrawn\nb|withdrawn");

    cluster
        .db
        .sql("UPDATE private.workers SET on_probation = false")
        .await;
    assert_eq!(
        [a.work(miscount).await, c.work(honest).await],
        [Counted, Compared]
    );
    assert_eq!(cluster.coverage().await, "");
}

/// No true exception is known. This hands one to the store with arithmetic that confirms it.
async fn find_an_exception(cluster: &Cluster, hand: &mut Hand) {
    let held = hand.lease().await;
    let mut report = held.solve();
    report.exceptions.push(Exception {
        b: 24,
        x1: 10.into(),
        x2: 99.into(),
    });
    let caller = Caller {
        name_fault: None,
        token_hash: Some(cluster.join_string().token.hash()),
        name: hand.me.name.clone(),
        solver_version: VERSION.into(),
        kernel: hand.me.kernel.clone(),
        threads: 1,
        machine: None,
        kinds: hand.me.kinds.clone(),
        max_b: MAX_B as i128,
        finds_near_misses: true,
    };
    let delivery = Delivery {
        key: held.key.try_into().unwrap(),
        seconds: 1.0,
        confirmed: vec![true],
        misses_a_known_finding: false,
        evidence: report.near_misses.as_ref().map(|_| Default::default()),
        result: report.into(),
    };
    let store = Store::connect(cluster.db.url()).await.unwrap();
    store.report(&caller, &delivery, false).await.unwrap();
}

#[tokio::test]
async fn two_runs_that_miss_a_confirmed_exception_do_not_outvote_the_one_that_found_it() {
    let (cluster, [mut finder, mut b, mut c]) = three_hands().await;
    find_an_exception(&cluster, &mut finder).await;
    assert_eq!(
        [b.work(honest).await, c.work(honest).await],
        [Refuted, Refuted]
    );
    assert_eq!(cluster.db.sql(BARRED).await, "b\nc");
    assert_eq!(
        cluster.db.sql("SELECT worker, verdict FROM ranges").await,
        "a|exception"
    );
}

#[tokio::test]
async fn a_confirmed_exception_convicts_the_runs_before_and_after_it_that_call_its_b_settled() {
    let (cluster, [mut a, mut finder, mut c]) = three_hands().await;
    a.work(honest).await;
    find_an_exception(&cluster, &mut finder).await;
    assert_eq!(cluster.db.sql(MISMATCHES).await, "a|wrong\nb|upheld");
    assert_eq!(cluster.db.sql(BARRED).await, "a");

    cluster.succeed("cancel").await;
    cluster.succeed("submit --to 100").await;
    assert_eq!(c.work(honest).await, Refuted);
    let unsure = |report: &mut Report| {
        report.undecided.push(Undecided {
            b: 24,
            x: None,
            reason: "too hard".into(),
        })
    };
    assert_eq!(cluster.hand("unsure").work(unsure).await, Counted);
}

#[tokio::test]
async fn two_runs_do_not_outvote_a_tally_that_the_closed_form_has_confirmed() {
    let cluster = Cluster::start(STEADY).await;
    let [mut a, mut b, mut c] = ["a", "b", "c"].map(|name| cluster.hand(name));
    cluster.succeed("submit --to 1000").await;
    a.work(honest).await;
    cluster.until_done().await;
    let audit = b.lease().await;
    assert!(c.is_idle().await);
    b.finish(&audit, miscount).await;
    c.work(miscount).await;
    eventually("somebody is barred", async || {
        !cluster.db.sql(BARRED).await.is_empty()
    })
    .await;
    assert_eq!(cluster.db.sql(BARRED).await, "b\nc");
    assert_eq!(cluster.db.sql(CHECKED).await, "gap|2|1000");
}

#[tokio::test]
async fn an_audit_goes_to_another_machine_if_one_is_alive() {
    let cluster = Cluster::start(STEADY).await;
    let [mut a, mut twin, mut far] = [("a", 1), ("twin", 1), ("far", 2)]
        .map(|(name, machine)| cluster.hand(name).on_machine(machine));
    assert!(far.is_idle().await);
    cluster.succeed("submit --method paper --to 100").await;
    a.work(honest).await;
    assert!(twin.is_idle().await);
    assert_eq!(far.work(honest).await, Compared);

    far.leave().await;
    cluster.succeed("submit --method paper --to 200").await;
    twin.work(honest).await;
    // A restart gives the machine a new name, and does not make it another.
    let (mut a, mut twin) = (a.on_machine(3), twin.on_machine(3));
    assert!(twin.is_idle().await);
    assert_eq!(a.work(honest).await, Compared);
    let audits = "SELECT worker, audit, other_machine FROM ranges JOIN audits USING (worker) ORDER BY worker";
    assert_eq!(cluster.db.sql(audits).await, "a|passed|t\ntwin|passed|f");
}

#[tokio::test]
async fn two_workers_of_one_bad_machine_do_not_outvote_a_good_one() {
    let cluster = Cluster::start(STEADY).await;
    let [mut a, mut twin, mut far] = [("a", 1), ("twin", 1), ("far", 2)]
        .map(|(name, machine)| cluster.hand(name).on_machine(machine));
    assert!(twin.is_idle().await);
    cluster.succeed("submit --method paper --to 100").await;
    a.work(miscount).await;
    far.work(honest).await;
    twin.work(miscount).await;
    eventually("somebody is barred", async || {
        !cluster.db.sql(BARRED).await.is_empty()
    })
    .await;
    assert_eq!(cluster.db.sql(BARRED).await, "a\ntwin");
}

#[tokio::test]
async fn heartbeats_keep_a_lease_only_while_the_solver_takes_steps() {
    let cluster = Cluster::start(STEADY).await;
    let (mut hand, mut heir) = (cluster.hand("hand"), cluster.hand("heir"));
    cluster.succeed("submit --to 1000").await;
    let held = hand.lease().await;
    for beat in 0..60 {
        assert!(hand.heartbeat_at(&held, Some(beat / 30)).await);
    }
    assert!(heir.is_idle().await);

    // First a solver that stands still, then one of the release, which counts no steps.
    let (mut stuck, mut held, mut heir) = (hand, held, heir.released());
    for steps in [Some(2), None] {
        let mut beats = 0;
        while stuck.heartbeat_at(&held, steps).await {
            beats += 1;
            assert!(beats < 60, "it keeps its lease");
        }
        assert!(beats > 36 && !stuck.heartbeat_at(&held, steps).await);
        held = heir.lease().await;
        assert!(held.task.suspect && held.task.b_from == 2);
        (stuck, heir) = (heir, stuck);
    }
}
