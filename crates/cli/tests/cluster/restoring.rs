//! A restored database gives its ids out again, under processes that still hold the old ones.

use std::time::Duration;

use pellsweep_solver::wide::{Report, Tally};
use pellsweep_store::{Recounted, Store};
use pellsweep_testkit::{Dump, eventually};

use crate::harness::*;

/// Goes back to the backup, and waits until the coordinator has let go of its old connections.
async fn restore(cluster: &mut Cluster, dump: &Dump) -> Store {
    cluster.db.go_back_to(dump).await;
    cluster.coordinator.signal(pellsweep_testkit::Signal::KILL);
    cluster.coordinator.exit_code().await;
    cluster.coordinator = coordinator(cluster.db.url(), cluster.port, STEADY);
    cluster.coordinator.logs("listening").await;
    Store::connect(cluster.db.url()).await.unwrap()
}

/// The first report is being checked when the second takes its id. Returns what then stands.
async fn check_across_a_restore(
    first: fn(&mut Report),
    second: fn(&mut Report),
    is_right: bool,
) -> String {
    let mut cluster = Cluster::start(STEADY).await;
    // The sweep that asks for the check stays unfinished, so the coordinator's own is not due.
    cluster.succeed("submit --to 1000 --skip-tally-check").await;
    cluster.succeed("submit --to 2000").await;
    let dump = cluster.db.dump().await;
    cluster.hand("first").work(first).await;
    let store = Store::connect(cluster.db.url()).await.unwrap();
    let in_hand = store.unchecked(Duration::ZERO).await.unwrap();
    assert_eq!(in_hand.len(), 1);

    let store = restore(&mut cluster, &dump).await;
    cluster.hand("second").work(second).await;
    let mut found = Recounted::default();
    match is_right {
        true => found.right.push(&in_hand[0]),
        false => found.wrong.push((&in_hand[0], Tally::default())),
    }
    store.record_tallies(&found).await.unwrap();
    let standing =
        "SELECT name, state, tally_checked FROM workers LEFT JOIN ranges ON worker = name";
    cluster.db.sql(standing).await
}

#[tokio::test]
async fn a_tally_check_in_hand_passes_and_fails_only_what_it_checked() {
    let outcome = check_across_a_restore(honest, miscount, true).await;
    assert_eq!(outcome, "second|idle|f");
    let outcome = check_across_a_restore(miscount, honest, false).await;
    assert_eq!(outcome, "second|idle|f");
    let outcome = check_across_a_restore(honest, honest, true).await;
    assert_eq!(outcome, "second|idle|t");
}

#[tokio::test]
async fn a_wait_for_a_sweep_ends_when_a_restore_loses_it() {
    let mut cluster = Cluster::start(STEADY).await;
    let dump = cluster.db.dump().await;
    let mut waiting = cluster.spawn("submit --to 1e6 --wait");
    waiting.logs("is queued").await;
    restore(&mut cluster, &dump).await;
    cluster.succeed("submit --method paper --to 100").await;
    eventually("the wait ends", async || waiting.ended().is_some()).await;
    Outcome::of(waiting)
        .await
        .fails_with(1, "no longer in the database");
}
