//! What `requeue` says, what `export` picks, and what upkeep passes over.

use std::time::Duration;

use pellsweep_store::Store;
use pellsweep_testkit::Database;

use crate::harness::*;

#[tokio::test]
async fn requeue_says_which_ranges_will_not_be_redone() {
    let cluster = Cluster::start(STEADY).await;
    let mut hand = cluster.hand("hand");
    for (from, halt) in [(100, Some("cancel 1")), (200, Some("pause 2")), (300, None)] {
        cluster
            .succeed(&format!(
                "submit --method paper --from {from} --to {from}+9"
            ))
            .await;
        let held = hand.lease().await;
        if let Some(halt) = halt {
            cluster.succeed(halt).await;
        }
        hand.finish(&held, honest).await;
    }
    let outcome = cluster.run("requeue --worker hand").await;
    assert!(
        outcome.stdout.starts_with("requeued 3 ranges"),
        "{outcome:?}"
    );
    assert_eq!(
        outcome.stderr.trim(),
        "2 ranges will not be redone until you run `pellsweep resume 1 2`: sweep 1 is cancelled, sweep 2 is paused"
    );

    cluster.succeed("resume 1 2").await;
    for _ in 0..3 {
        hand.work(honest).await;
    }
    assert_eq!(cluster.run("requeue --worker hand").await.stderr, "");
}

#[tokio::test]
async fn export_picks_a_sweep_or_a_range_and_writes_a_file_whole() {
    let cluster = Cluster::start(STEADY).await;
    let mut hand = cluster.hand("hand");
    for sweep in [
        "--to 99 --name low",
        "--from 100 --to 199",
        "--to 299 --name low",
        "--method paper --to 50",
    ] {
        cluster.succeed(&format!("submit {sweep}")).await;
        hand.work(honest).await;
    }
    let starts = async |options: &str| {
        let lines = cluster.succeed(&format!("export {options}")).await;
        let start = |line: &str| line.split('"').nth(3).unwrap().to_owned();
        Vec::from_iter(lines.lines().map(start)).join(" ")
    };
    assert_eq!(starts("--sweep 2").await, "100");
    assert_eq!(starts("--sweep 4").await, "2");
    assert_eq!(starts("--sweep low").await, "2 100 200");
    assert_eq!(starts("--from 199 --to 200").await, "100 200");
    assert_eq!(starts("--to 99").await, "2 2");
    assert_eq!(starts("--sweep low --from 1e20").await, "");
    cluster
        .run("export --sweep high")
        .await
        .fails_with(1, "no sweep has the id or name");
    cluster
        .run("export --from 9 --to 5")
        .await
        .fails_with(2, "reversed");

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("part.jsonl").display().to_string();
    cluster
        .succeed(&format!("export --from 150 --out {file}"))
        .await;
    cluster
        .succeed(&format!("export --from 300 --out {file}"))
        .await;
    cluster
        .succeed(&format!("verify {file} --from 100 --to 299 --samples 10"))
        .await;
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    cluster
        .run(&format!("export --out {file}/x"))
        .await
        .fails_with(1, "cannot export to");
}

#[tokio::test]
async fn upkeep_passes_over_the_sweeps_that_are_finished() {
    let db = Database::new().await;
    succeed(db.url(), "submit --to 100").await;
    // Each phase that is worked out now draws a number.
    db.sql(
        "INSERT INTO private.sweeps (name, method, b_from, b_to, keep_bounds, check_tally, work, finished_at)
         SELECT 'old', 'gap', n, n, false, true, 1, now() FROM generate_series(1001, 1500) n;
         CREATE SEQUENCE looks;
         CREATE FUNCTION noted(phase text) RETURNS text STABLE LANGUAGE plpgsql
             AS 'BEGIN PERFORM nextval(''looks''); RETURN phase; END';
         ALTER VIEW private.phases RENAME TO unseen_phases;
         CREATE VIEW private.phases AS SELECT id, noted(phase) AS phase FROM private.unseen_phases",
    )
    .await;
    let store = Store::connect(db.url()).await.unwrap();
    store.tend(Duration::from_secs(60), 0.0).await.unwrap();
    assert_eq!(
        db.sql("SELECT is_called, last_value < 5 FROM looks").await,
        "t|t"
    );
}
