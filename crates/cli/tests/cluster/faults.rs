//! One fault at a time. `chaos` mixes them.

use std::sync::{Arc, Mutex, mpsc};

use pellsweep_protocol::v1::Outcome::{Compared, Counted, Repeated, Unused};
use pellsweep_solver::wide::{Method, Report};
use pellsweep_testkit::{Database, Link, Postgres, Proxy, Signal, free_port};

use crate::harness::*;

/// One range that takes far longer than any test.
const ENDLESS: &str = "submit --method paper --from 1e15 --to 2e15 --summary-only";
const HELD: &str = "SELECT count(*) FROM private.leases WHERE state = 'held'";

#[tokio::test]
async fn sigterm_hands_the_lease_back_at_once() {
    let mut cluster = Cluster::start(&format!("{STEADY} --range-seconds 86400")).await;
    cluster.succeed(ENDLESS).await;
    let mut worker = cluster.worker("leaving");
    worker.logs("sweeping").await;
    worker.signal(Signal::TERM);
    assert_eq!(worker.exit_code().await, Some(0));
    let next = cluster.hand("next").lease().await.task;
    assert_eq!((next.b_from, next.suspect), (10u64.pow(15), false));

    // The hand's connection is still open, and is not waited for.
    cluster.coordinator.signal(Signal::TERM);
    assert_eq!(cluster.coordinator.exit_code().await, Some(0));
}

/// The test asserts the lease's own deadline, and prints the time that it saw, which load can stretch.
#[tokio::test]
async fn a_killed_workers_range_is_handed_out_again() {
    let cluster = Cluster::start("--lease-seconds 6 --range-seconds 86400").await;
    cluster
        .succeed("submit --method paper --from 1e15 --to 10^15+10^6 --summary-only")
        .await;
    let mut doomed = cluster.worker("doomed");
    doomed.logs("sweeping").await;
    let mut heir = cluster.worker("heir");
    cluster
        .db
        .wait_for("SELECT count(*) FROM workers", "2")
        .await;
    doomed.signal(Signal::KILL);
    let killed = std::time::Instant::now();
    heir.logs("range=1000000000000000 to").await;
    println!(
        "handed out again after {:?} of a 6 s lease period",
        killed.elapsed()
    );

    let mut hand = cluster.hand("hand");
    cluster.succeed("submit --to 100").await;
    let key = hex(&hand.lease().await.key);
    let deadline = format!(
        "SELECT expires_at < now() + '4.6 s' OR state = 'lapsed' FROM private.leases WHERE key = '\\x{key}'"
    );
    assert_eq!(cluster.db.sql(&deadline).await, "t");
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[tokio::test]
async fn a_worker_outlives_a_long_outage_and_loses_no_finished_range() {
    let mut cluster = Cluster::start("--lease-seconds 2").await;
    cluster.succeed("submit --to 1e4").await;
    let (go, wait) = mpsc::channel::<()>();
    let (wait, runs) = (Mutex::new(wait), Arc::new(Mutex::new(0)));
    let counter = runs.clone();
    let _worker = cluster.plant(
        "patient",
        Tampered(move |_: &mut Report| {
            *counter.lock().unwrap() += 1;
            let _ = wait.lock().unwrap().recv();
        }),
    );
    pellsweep_testkit::eventually("the range is begun", async || *runs.lock().unwrap() == 1).await;
    cluster.coordinator.signal(Signal::KILL);
    cluster.coordinator.exit_code().await;
    drop(go);
    // The outage lasts for twenty of the worker's tries, and until its lease has run out.
    let port = std::net::TcpListener::bind(("127.0.0.1", cluster.port)).unwrap();
    port.set_nonblocking(true).unwrap();
    for _ in 0..20 {
        pellsweep_testkit::eventually("the worker tries again", async || port.accept().is_ok())
            .await;
    }
    drop(port);
    let db = &cluster.db;
    db.wait_for(&format!("{HELD} AND expires_at < now()"), "1")
        .await;
    // The next coordinator measures an outage against its own, longer lease period.
    db.sql("UPDATE private.cluster SET tended_at = tended_at - interval '30 s'")
        .await;

    cluster.coordinator = coordinator(cluster.db.url(), cluster.port, "--lease-seconds 30");
    cluster.until_done().await;
    assert_eq!(
        (cluster.coverage().await.as_str(), *runs.lock().unwrap()),
        ("gap|2|10000", 1)
    );
    assert!(
        !cluster.coordinator.stderr().contains("lapsed"),
        "the lease got no grace"
    );
}

#[tokio::test]
async fn a_sweep_goes_on_through_a_crash_of_the_database_and_of_one_of_two_coordinators() {
    let server = Postgres::start();
    let mut cluster = Cluster::on(Database::on(&server).await, QUICK).await;
    let port = free_port();
    let mut second = coordinator(cluster.db.url(), port, QUICK);
    let join = cluster
        .succeed(&format!(
            "invite --address 127.0.0.1:{},127.0.0.1:{port}",
            cluster.port
        ))
        .await;
    let mut waiting = cluster.spawn("submit --method paper --to 1e4 --wait");
    waiting.logs("is queued").await;
    second.logs("listening").await;
    cluster.hand("first").work(honest).await;

    server.crash();
    second.logs("cannot use the database").await;
    let mut worker = worker(&join, "--name second");
    worker.logs("a call has failed").await;
    cluster.coordinator.signal(Signal::STOP);
    server.resume();
    assert_eq!(waiting.exit_code().await, Some(0));
    assert_eq!(tally(&cluster.db, Method::Paper).await, PAPER_TO_1E4);
}

#[tokio::test]
async fn a_database_that_vanishes_does_not_hang_the_coordinator() {
    let server = Postgres::start();
    let (db, proxy, port) = (
        Database::on(&server).await,
        Proxy::to(server.port()).await,
        free_port(),
    );
    let mut coordinator = coordinator(
        &db.url().replace(
            &format!(":{}", server.port()),
            &format!(":{}", proxy.port()),
        ),
        port,
        QUICK,
    );
    coordinator.logs("listening").await;
    let health = format!("health --address 127.0.0.1:{port}");
    succeed(db.url(), &health).await;
    proxy.set(Link::BlackHole);
    coordinator.logs("cannot reach the database").await;
    run(db.url(), &health)
        .await
        .fails_with(1, "cannot use its database");
    proxy.set(Link::Up);
    pellsweep_testkit::eventually("it serves again", async || {
        run(db.url(), &health).await.code == Some(0)
    })
    .await;
}

#[tokio::test]
async fn a_repeated_call_changes_nothing() {
    let cluster = Cluster::start(STEADY).await;
    cluster.succeed("submit --method paper --to 100").await;
    let mut hand = cluster.hand("hand");
    let held = hand.lease().await;
    assert_eq!(
        hand.ask_with(held.key.clone()).await.unwrap().unwrap().task,
        held.task
    );
    assert_eq!(cluster.db.sql(HELD).await, "1");

    let outcomes = [
        hand.finish(&held, honest).await,
        hand.finish(&held, honest).await,
        hand.finish(&held, miscount).await,
    ];
    assert_eq!(outcomes, [Counted, Repeated, Repeated]);
    assert_eq!(
        tally(&cluster.db, Method::Paper).await,
        local_tally(Method::Paper, 100)
    );
    assert_eq!(
        cluster
            .db
            .sql("SELECT audit, ranges, audits FROM ranges, workers")
            .await,
        "unaudited|1|0"
    );
}

#[tokio::test]
async fn a_late_report_is_used_while_its_range_is_open() {
    let cluster = Cluster::start(STEADY).await;
    cluster.succeed("submit --method paper --to 1000").await;
    let (mut late, mut heir) = (cluster.hand("late"), cluster.hand("heir"));
    heir.speed = 1e-5;
    let first = late.lease().await;
    cluster.lapse().await;
    assert!(late.heartbeat(&first).await);
    assert!(
        heir.ask().await.unwrap().is_none(),
        "the heartbeat takes the range again"
    );

    cluster.lapse().await;
    let second = heir.lease().await;
    assert_eq!(late.finish(&first, honest).await, Counted);
    assert_eq!(cluster.coverage().await, "paper|2|1000");
    assert!(!heir.heartbeat(&second).await);
    assert_eq!(
        heir.finish(&second, honest).await,
        Unused,
        "it is for a part of the range"
    );
    assert_eq!(
        tally(&cluster.db, Method::Paper).await,
        local_tally(Method::Paper, 1000)
    );
}

#[tokio::test]
async fn a_report_that_is_too_late_counts_only_as_another_workers_opinion() {
    let cluster = Cluster::start(STEADY).await;
    let (mut one, mut two) = (cluster.hand("one"), cluster.hand("two"));
    cluster.succeed("submit --to 1000").await;
    let late = one.lease().await;
    cluster.lapse().await;
    assert_eq!(one.work(honest).await, Counted);
    assert_eq!(one.finish(&late, honest).await, Unused);
    assert_eq!(
        cluster.db.sql("SELECT audit FROM ranges").await,
        "unaudited"
    );
    assert_eq!(two.work(honest).await, Compared);

    cluster.succeed("submit --to 2000").await;
    let late = two.lease().await;
    cluster.lapse().await;
    assert_eq!(
        [one.work(honest).await, two.finish(&late, honest).await],
        [Counted, Compared]
    );
    assert_eq!(
        cluster.db.sql("SELECT worker, audit FROM ranges").await,
        "one|passed\none|passed"
    );
}

/// Asserts that b = 777 alone is undecided in a gap sweep to 2000.
async fn assert_narrowed_down(cluster: &Cluster, reason: &str) {
    let outcome = cluster.run("submit --to 2000 --once --wait --json").await;
    assert_eq!(
        (
            outcome.code,
            outcome.json()["undecided"].as_array().map(Vec::len)
        ),
        (Some(4), Some(1))
    );
    assert_eq!(cluster.coverage().await, "gap|2|776\ngap|778|2000");
    let open = cluster
        .db
        .sql("SELECT b, verdict(b), reason FROM undecided")
        .await;
    assert!(
        open.starts_with("777|undecided|") && open.contains(reason),
        "{open}"
    );
}

#[tokio::test]
async fn a_range_that_always_crashes_the_solver_is_narrowed_down() {
    let cluster = Cluster::start("--lease-seconds 4").await;
    cluster.succeed("submit --to 2000").await;
    let crashing =
        || Tampered(|report: &mut Report| assert!(!report.range.contains(777), "planted crash"));
    let workers = [
        cluster.plant("one", crashing()),
        cluster.plant("two", crashing()),
    ];
    assert_narrowed_down(&cluster, "planted crash").await;

    drop(workers);
    let _mended = cluster.plant("one", Tampered(honest));
    assert_eq!(
        cluster.run("submit --to 2000 --wait").await.code,
        Some(0),
        "a new sweep tries it again"
    );
    assert_eq!(cluster.coverage().await, "gap|2|2000");
}

#[tokio::test]
async fn a_range_that_always_kills_its_worker_does_not_stall_the_rest() {
    let cluster = Cluster::start(STEADY).await;
    cluster.succeed("submit --to 2000").await;
    let mut hand = cluster.hand("restarted");
    let mut deaths = 0;
    while cluster.db.sql("SELECT count(*) FROM undecided").await == "0" {
        let mut fatal = None;
        while let Some(held) = hand.ask().await.unwrap() {
            if held.work().1.contains(777) {
                fatal = Some(held.task);
            } else {
                hand.finish(&held, honest).await;
            }
        }
        let (fatal, settled) = (
            fatal.unwrap(),
            "SELECT coalesce(sum(b_to - b_from + 1), 0) FROM coverage",
        );
        assert_eq!(
            cluster.db.sql(settled).await,
            (1999 - (fatal.b_to - fatal.b_from + 1)).to_string()
        );
        cluster.lapse().await;
        deaths += 1;
        assert!(deaths < 10);
    }
    assert_narrowed_down(&cluster, "fell silent").await;
}

#[tokio::test]
async fn a_worker_that_fails_on_everything_leaves_nothing_undecided() {
    let cluster = Cluster::start(STEADY).await;
    cluster.succeed("submit --from 5 --to 5").await;
    let (mut broken, mut sound) = (cluster.hand("broken"), cluster.hand("sound"));
    broken.lease().await;
    assert!(sound.ask().await.unwrap().is_none());
    cluster.lapse().await;
    broken.lease().await;
    cluster.lapse().await;
    assert!(broken.ask().await.unwrap().is_none());
    sound.work(honest).await;
    assert_eq!(cluster.coverage().await, "gap|5|5");
}
