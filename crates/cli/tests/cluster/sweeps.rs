//! Sweeps from submission to export, when nothing goes wrong.

use pellsweep_protocol::v1;
use pellsweep_solver::Method;
use pellsweep_testkit::Process;

use crate::harness::*;

/// Runs a sweep of each method on two worker processes, and checks what SQL then shows.
async fn two_workers_sweep(
    options: &str,
    gap_to: u64,
    gap_tally: &str,
    paper_to: u64,
) -> (Cluster, [Process; 2]) {
    let cluster = Cluster::start(options).await;
    let workers = [cluster.worker("one"), cluster.worker("two")];
    cluster
        .db
        .wait_for("SELECT count(*) FROM workers", "2")
        .await;
    let paper = cluster.spawn(&format!(
        "submit --method paper --to {paper_to} --wait --json"
    ));
    let gap = cluster.spawn(&format!("submit --to {gap_to} --wait --json"));
    for outcome in [Outcome::of(paper).await, Outcome::of(gap).await] {
        let summary = outcome.json();
        assert_eq!(
            (outcome.code, summary["verdict"].as_str()),
            (Some(0), Some("settled"))
        );
        let printed = format!(
            "{}|{}",
            summary["candidates"].as_str().unwrap(),
            summary["checksum"].as_str().unwrap()
        );
        assert_eq!(
            printed,
            tally(
                &cluster.db,
                summary["method"].as_str().unwrap().parse().unwrap()
            )
            .await
        );
    }

    assert_eq!(
        cluster.coverage().await,
        format!("gap|2|{gap_to}\npaper|2|{paper_to}")
    );
    assert_eq!(tally(&cluster.db, Method::Gap).await, gap_tally);
    let rows = "SELECT count(*), min(b), count(*) FILTER (WHERE verdict <> 'settled' OR sqrt(b) = floor(sqrt(b))) FROM bounds";
    assert_eq!(
        cluster.db.sql(rows).await,
        format!("{}|2|0", paper_to - paper_to.isqrt())
    );
    assert_eq!(
        cluster
            .db
            .sql("SELECT state, done, tally_check FROM progress ORDER BY method")
            .await,
        "done|1|passed\ndone|1|"
    );
    let first_ranges = "SELECT DISTINCT audit FROM (SELECT DISTINCT ON (worker) audit FROM ranges ORDER BY worker, finished_at) f";
    assert_eq!(cluster.db.sql(first_ranges).await, "passed");
    (cluster, workers)
}

#[tokio::test]
async fn two_workers_finish_both_methods_and_the_export_verifies() {
    let (cluster, _workers) = two_workers_sweep(QUICK, 1_000_000, GAP_TO_1E6, 10_000).await;
    assert_eq!(tally(&cluster.db, Method::Paper).await, PAPER_TO_1E4);
    let b24 = "SELECT round(log_epsilon::numeric, 4), round(c_m / 1e11), c_n1, verdict FROM bounds WHERE b = 24";
    assert_eq!(cluster.db.sql(b24).await, "2.2924|3345|15|settled");

    let file = tempfile::NamedTempFile::new().unwrap();
    let exported = cluster.succeed("export").await;
    assert_eq!(
        exported.lines().count().to_string(),
        cluster.db.sql("SELECT count(*) FROM ranges").await
    );
    std::fs::write(&file, exported + "\n").unwrap();
    cluster
        .succeed(&format!("verify {}", file.path().display()))
        .await;

    let status = cluster.run("status --json").await.json();
    assert_eq!(
        status["coverage"][0],
        serde_json::json!({"method": "gap", "from": "2", "to": "1000000"})
    );
    assert!(cluster.succeed("status").await.contains("100.0%"));
    assert_eq!(
        cluster
            .succeed(&format!("health --address 127.0.0.1:{}", cluster.port))
            .await,
        "serving"
    );
}

#[tokio::test]
#[ignore = "takes minutes"]
async fn two_workers_finish_gap_to_1e12_and_paper_to_1e6_in_little_memory() {
    let (cluster, workers) = two_workers_sweep(
        "",
        10u64.pow(12),
        "162948876|6110530059913049128",
        1_000_000,
    )
    .await;
    assert_eq!(
        tally(&cluster.db, Method::Paper).await,
        local_tally(Method::Paper, 1_000_000)
    );
    for worker in &workers {
        let status = std::fs::read_to_string(format!("/proc/{}/status", worker.id())).unwrap();
        let peak = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:"))
            .unwrap();
        let kilobytes: u64 = peak.trim_end_matches("kB").trim().parse().unwrap();
        println!("a worker's peak memory: {kilobytes} kB");
        assert!(kilobytes < 200_000);
    }
}

#[tokio::test]
async fn one_worker_is_not_held_up_by_audits_and_exits_when_idle() {
    let cluster = Cluster::start(&format!("{QUICK} --audit-percent 100")).await;
    cluster
        .succeed("submit --method paper --to 3000 --summary-only")
        .await;
    let outcome = Outcome::of(worker(&cluster.join, "--exit-when-idle --log-format json")).await;
    assert_eq!(outcome.code, Some(0));
    assert!(outcome.stderr.lines().all(|line| {
        serde_json::from_str::<serde_json::Value>(line).unwrap()["message"].is_string()
    }));

    assert_eq!(cluster.coverage().await, "paper|2|3000");
    assert_eq!(
        cluster
            .db
            .sql("SELECT DISTINCT audit, max_c_m > 1e13 FROM ranges")
            .await,
        "unaudited|t"
    );
    assert_eq!(
        cluster
            .db
            .sql("SELECT count(*), verdict(24) FROM bounds")
            .await,
        "0|settled"
    );
    assert_eq!(cluster.db.sql("SELECT state FROM workers").await, "offline");
}

#[tokio::test]
async fn a_new_sweep_skips_what_is_settled_or_underway() {
    let cluster = Cluster::start(STEADY).await;
    let mut hand = cluster.hand("hand");
    cluster.succeed("submit --from 100 --to 200").await;
    hand.work(honest).await;
    cluster.succeed("submit --from 300 --to 400").await;
    let underway = hand.lease().await;
    cluster.succeed("submit --to 500").await;
    let mut handed_out = Vec::new();
    while let Some(held) = hand.ask().await.unwrap() {
        handed_out.push((held.task.b_from, held.task.b_to));
        hand.finish(&held, honest).await;
    }
    assert_eq!(handed_out, [(2, 99), (201, 299), (401, 500)]);
    assert_eq!(cluster.coverage().await, "gap|2|299\ngap|401|500");
    assert_eq!(
        cluster
            .db
            .sql("SELECT state FROM progress WHERE id = 3")
            .await,
        "running"
    );

    hand.finish(&underway, honest).await;
    assert_eq!(
        cluster.run("submit --to 500 --once --json").await.json(),
        serde_json::json!({"id": 3, "new": false})
    );
    assert_eq!(
        cluster.run("submit --to 500 --once --wait").await.code,
        Some(0)
    );
    assert_eq!(
        tally(&cluster.db, Method::Gap).await,
        local_tally(Method::Gap, 500)
    );
}

#[tokio::test]
async fn sweeps_take_turns_and_can_be_paused_resumed_and_cancelled() {
    let cluster = Cluster::start(&format!("{STEADY} --range-seconds 0.001")).await;
    let mut hand = cluster.hand("hand");
    cluster
        .succeed("submit --method paper --to 1e6 --name low")
        .await;
    let waiting = cluster.spawn("submit --method paper --from 2e6 --to 3e6 --name high --wait");
    cluster
        .db
        .wait_for("SELECT count(*) FROM progress", "2")
        .await;
    let (low, high) = (hand.lease().await, hand.lease().await);
    assert_eq!((low.task.b_from, high.task.b_from), (2, 2_000_000));

    assert_eq!(
        cluster.succeed("pause").await,
        "paused sweep 1\npaused sweep 2"
    );
    assert!(hand.ask().await.unwrap().is_none());
    assert!(hand.heartbeat(&low).await);
    assert_eq!(hand.finish(&low, honest).await, v1::Outcome::Counted);

    cluster.succeed("cancel high").await;
    assert!(!hand.heartbeat(&high).await);
    Outcome::of(waiting)
        .await
        .fails_with(1, "sweep 2 was cancelled");
    assert_eq!(cluster.succeed("resume").await, "resumed sweep 1");
    assert_eq!(hand.lease().await.task.b_from, low.task.b_to + 1);
    assert!(hand.lease().await.task.b_to < 1_000_000);
    assert_eq!(
        cluster.coverage().await,
        format!("paper|2|{}", low.task.b_to)
    );
    assert_eq!(
        cluster
            .db
            .sql("SELECT state, done > 0 FROM progress ORDER BY id")
            .await,
        "running|t\ncancelled|f"
    );
    cluster
        .run("pause nothing")
        .await
        .fails_with(1, "no sweep has the id or name");
}

#[tokio::test]
async fn workers_on_one_host_get_names_of_their_own_and_run_at_low_priority() {
    let cluster = Cluster::start(QUICK).await;
    let locks = tempfile::tempdir().unwrap();
    let start = || {
        Process::spawn(
            pellsweep("worker")
                .env("PELLSWEEP_JOIN", &cluster.join)
                .env("TMPDIR", locks.path()),
        )
    };
    let workers = [start(), start()];
    cluster
        .db
        .wait_for(
            "SELECT count(*), max(name) = min(name) || '-2' FROM workers",
            "2|t",
        )
        .await;
    let pid = rustix::process::Pid::from_raw(workers[0].id() as i32);
    assert!(rustix::process::getpriority_process(pid).unwrap() >= 10);
}
