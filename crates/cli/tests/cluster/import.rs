//! `import`: results files into the database.

use pellsweep_protocol::v1::Outcome::Unused;
use pellsweep_solver::wide::Method;

use crate::{desk::Desk, harness::*};

#[tokio::test]
async fn a_cluster_begins_where_a_file_ends_and_requeue_takes_it_back() {
    let desk = Desk::new().await;
    let (cluster, db) = (&desk.cluster, &desk.cluster.db);
    let record = desk.file("record.jsonl", "--to 1e4").await;
    let import = format!("import {record}");
    assert_eq!(
        cluster.succeed(&import).await,
        "record.jsonl: imported 1 range"
    );
    assert_eq!(
        cluster.succeed(&import).await,
        "record.jsonl: imported 0 ranges; 1 finished already"
    );
    assert_eq!(db.sql(CHECKED).await, "gap|2|10000");
    let origin = "SELECT worker, i.ranges, length(sha256), p.state, (SELECT count(*) FROM throughput) FROM ranges, imports i, progress p";
    assert_eq!(
        db.sql_as_reader(origin).await.unwrap(),
        "import:record.jsonl|1|64|done|0"
    );
    assert_eq!(
        cluster.succeed("export").await,
        std::fs::read_to_string(&record).unwrap().trim()
    );

    cluster.succeed("submit --to 2e4").await;
    let mut hand = cluster.hand("hand");
    let next = hand.lease().await;
    assert_eq!(next.task.b_from, 10_001);
    hand.finish(&next, honest).await;

    assert!(
        cluster
            .succeed("requeue --import record.jsonl")
            .await
            .starts_with("requeued 1 range;")
    );
    assert_eq!(
        cluster.succeed(&format!("{import} --once")).await,
        "record.jsonl was imported before"
    );
    assert_eq!(cluster.coverage().await, "gap|10001|20000");
    hand.work(honest).await;
    assert_eq!(
        tally(db, Method::Gap).await,
        local_tally(Method::Gap, 20_000)
    );
    cluster
        .run("requeue --import other.jsonl")
        .await
        .fails_with(1, "no import has the id or name");
}

#[tokio::test]
async fn files_take_the_place_of_queued_and_leased_ranges_but_not_of_finished_ones() {
    let desk = Desk::new().await;
    let cluster = &desk.cluster;
    let mut hand = cluster.hand("hand");
    cluster.succeed("submit --to 150").await;
    hand.work(honest).await;
    cluster.succeed("submit --to 350").await;
    let overtaken = hand.lease().await;
    cluster.succeed("submit --to 1000").await;

    let mut files = Vec::new();
    for (name, sweep) in [
        ("low", "--to 199"),
        ("middle", "--from 300 --to 499"),
        ("paper", "--method paper --to 100"),
        ("near", "--from 126e6 --to 126.1e6"),
        ("wide", "--from 9e18-9 --to 9e18+9"),
    ] {
        files.push(desk.file(name, sweep).await);
    }
    let told = cluster
        .succeed(&format!("import {} {}", files.join(" "), files[1]))
        .await;
    assert!(
        told.starts_with("low: imported 0 ranges; 1 left out")
            && told.ends_with("wide: imported 2 ranges"),
        "{told}"
    );
    assert_eq!(
        cluster.coverage().await,
        "gap|2|150\ngap|300|499\ngap|126000000|126100000\ngap|8999999999999999991|9000000000000000009\npaper|2|100"
    );
    assert_eq!(
        cluster.db.sql("SELECT b, worker FROM near_misses").await,
        "126017463|import:near"
    );

    assert_eq!(hand.finish(&overtaken, honest).await, Unused);
    while let Some(held) = hand.ask().await.unwrap() {
        hand.finish(&held, honest).await;
    }
    assert!(cluster.coverage().await.starts_with("gap|2|1000\n"));
}

#[tokio::test]
async fn one_bad_file_changes_nothing() {
    let desk = Desk::new().await;
    let cluster = &desk.cluster;
    let (good, other) = (
        desk.file("good", "--to 100").await,
        desk.file("other", "--from 101 --to 1e4").await,
    );
    let version = format!(r#""solver_version":"{}""#, pellsweep_solver::VERSION);
    cluster
        .succeed("requeue --solver-version 0.0.9 --bar")
        .await;
    for (bad, cause) in [
        (
            desk.edited(
                &other,
                "miscounted",
                r#""candidates":""#,
                r#""candidates":"1"#,
            ),
            "miscounted",
        ),
        (desk.edited(&other, "torn", "}\n", ""), "cut short"),
        (
            desk.edited(&other, "barred", &version, r#""solver_version":"0.0.9""#),
            "barred, line 1: solver version 0.0.9 is barred",
        ),
        (
            desk.edited(&other, "odd", &version, r#""solver_version":"\u0000""#),
            "control character",
        ),
        (desk.path("missing"), "cannot read results from"),
        ("-".into(), "not a regular file"),
    ] {
        cluster
            .run(&format!("import {good} {bad}"))
            .await
            .fails_with(1, cause);
    }
    let rows = "SELECT count(*) FROM (SELECT FROM imports UNION ALL SELECT FROM ranges UNION ALL SELECT FROM progress) made";
    assert_eq!(cluster.db.sql(rows).await, "0");

    cluster.succeed("submit --to 100 --skip-tally-check").await;
    cluster.hand("faulty").work(miscount).await;
    cluster
        .run(&format!("import {other} {good}"))
        .await
        .fails_with(1, "another tally");
    assert_eq!(cluster.coverage().await, "gap|2|100");
}
