//! Claims, heartbeats and reports that arrive together, and so share a transaction.

use pellsweep_protocol::{
    Client,
    v1::{HeartbeatRequest, Outcome, RangeReport, Worker},
};
use tokio::task::JoinSet;
use tonic::{Code, Status};

use crate::{
    harness::*,
    scripted_worker::{Hand, Held},
};

const OPTIONS: &str = "--lease-seconds 3600 --audit-percent 0 --range-seconds 0.00005";

/// `None` if the call should be repeated: on a busy machine a test's lock can outlast it.
fn final_answer<T>(answer: Result<T, Status>) -> Option<Result<T, Code>> {
    Some(answer.map_err(|status| status.code()))
        .filter(|answer| !matches!(answer, Err(Code::Unavailable)))
}

async fn in_order<T: 'static>(calls: JoinSet<(usize, T)>) -> Vec<T> {
    let mut answers = calls.join_all().await;
    answers.sort_by_key(|(number, _)| *number);
    answers.into_iter().map(|(_, answer)| answer).collect()
}

/// Each new worker asks with its key while the queue is locked, so that their claims gather.
/// The answers come back in the order of the keys.
async fn ask_together(cluster: &Cluster, keys: &[u8]) -> Vec<Result<Option<Held>, Code>> {
    ask_together_as(cluster, keys, |_, _| {}).await
}

/// The same, where `change` may alter what the worker with each key says of itself.
async fn ask_together_as(
    cluster: &Cluster,
    keys: &[u8],
    change: fn(u8, &mut Worker),
) -> Vec<Result<Option<Held>, Code>> {
    let db = &cluster.db;
    db.sql("BEGIN; SELECT FROM private.queue FOR UPDATE").await;
    let mut asking = JoinSet::new();
    for (number, &key) in keys.iter().enumerate() {
        let mut hand = cluster.hand(&format!("crowd-{number}"));
        change(key, &mut hand.me);
        asking.spawn(async move {
            let answer = loop {
                if let Some(answer) = final_answer(hand.ask_with(vec![key; 16]).await) {
                    break answer;
                }
            };
            (number, answer)
        });
        let joined = format!("SELECT count(*) FROM workers WHERE name = 'crowd-{number}'");
        db.wait_for(&joined, "1").await;
    }
    db.sql("COMMIT").await;
    in_order(asking).await
}

#[tokio::test]
async fn each_gets_a_lease_of_its_own_until_the_queue_is_empty() {
    let cluster = Cluster::start(OPTIONS).await;
    cluster.succeed("submit --method paper --to 20").await;
    cluster
        .succeed("submit --method paper --from 31 --to 40 --summary-only")
        .await;
    let answers = ask_together(&cluster, &Vec::from_iter(0..32)).await;

    let mut told = Vec::new();
    for (number, answer) in answers.iter().enumerate() {
        if let Some(Held { task, .. }) = answer.as_ref().unwrap() {
            assert_eq!(task.keep_bounds, task.b_to <= 20);
            told.push(format!("crowd-{number}|{}|{}", task.b_from, task.b_to));
        }
    }
    let stored = "SELECT name, first, last FROM private.leases JOIN workers w ON w.id = worker_id ORDER BY w.id";
    assert_eq!(cluster.db.sql(stored).await, told.join("\n"));
    let summary = "SELECT range_agg(numrange(first, last + 1)), count(DISTINCT xmin::text) < count(*) FROM private.leases";
    assert_eq!(cluster.db.sql(summary).await, "{[2,21),[31,41)}|t");
    assert_eq!(cluster.coverage().await, "");
}

#[tokio::test]
async fn a_key_in_use_fails_only_its_own_claim() {
    let cluster = Cluster::start(OPTIONS).await;
    cluster.succeed("submit --method paper --to 1e6").await;
    cluster.hand("early").ask_with(vec![9; 16]).await.unwrap();
    let answers = ask_together(&cluster, &[1, 2, 9, 3, 3, 4]).await;
    let mut codes = Vec::from_iter(answers.into_iter().map(|answer| match answer {
        Ok(held) => held.map_or(Code::NotFound, |_| Code::Ok),
        Err(code) => code,
    }));
    // Either of the two with one key may be the quicker.
    codes[3..5].sort_by_key(|&code| code != Code::Ok);
    let (served, refused) = (Code::Ok, Code::Aborted);
    assert_eq!(codes, [served, served, refused, served, refused, served]);
    assert_eq!(cluster.coverage().await, "");
}

#[tokio::test]
async fn a_range_that_one_worker_avoids_goes_to_the_others() {
    let cluster = Cluster::start(OPTIONS).await;
    cluster.succeed("submit --method paper --to 1e6").await;
    // Workers are numbered from 1 as they join.
    cluster.db.sql("UPDATE private.queue SET avoid = 3").await;
    let answers = ask_together(&cluster, &[1, 2, 3, 4, 5]).await;
    let served = answers.into_iter().map(|answer| answer.unwrap().is_some());
    assert_eq!(Vec::from_iter(served), [true, true, false, true, true]);
}

#[tokio::test]
async fn a_claim_that_follows_another_gets_nothing_that_its_worker_cannot_run() {
    let cluster = Cluster::start(OPTIONS).await;
    cluster.succeed("submit --from 1e20 --to 1e30").await;
    let answers = ask_together_as(&cluster, &[1, 2, 3, 4, 5, 6], |key, me| match key {
        3 => me.largest_b = None,
        5 => me.kinds.retain(|kind| !kind.starts_with("gap")),
        _ => {}
    });
    let served = Vec::from_iter(
        answers
            .await
            .into_iter()
            .map(|answer| answer.unwrap().is_some()),
    );
    assert_eq!(served, [true, true, false, true, false, true]);
}

/// Waits until the coordinator has the call that was just spawned on this connection. Nothing shows
/// a call that waits for its batch, so an empty one follows it, which is refused at once.
async fn until_arrived(mut connection: Client) {
    tokio::task::yield_now().await;
    let refusal = connection.heartbeat(HeartbeatRequest::default()).await;
    assert_eq!(refusal.unwrap_err().code(), Code::InvalidArgument);
}

/// Locks the table and sends the reports, which gather behind the first until `COMMIT`.
async fn gather(
    cluster: &Cluster,
    reports: Vec<(Hand, Held, RangeReport)>,
) -> JoinSet<(usize, Result<Outcome, Code>)> {
    cluster
        .db
        .sql("BEGIN; LOCK private.reports IN SHARE MODE")
        .await;
    let mut sending = JoinSet::new();
    for (number, (mut hand, held, report)) in reports.into_iter().enumerate() {
        let connection = hand.client.clone();
        sending.spawn(async move {
            let answer = loop {
                if let Some(answer) = final_answer(hand.send(&held, report.clone()).await) {
                    break answer;
                }
            };
            (number, answer)
        });
        until_arrived(connection).await;
    }
    sending
}

/// A cluster whose sweep keeps no bounds, so that its reports can share a transaction.
async fn with_routine_work() -> Cluster {
    let cluster = Cluster::start(OPTIONS).await;
    cluster
        .succeed("submit --method paper --to 1e6 --summary-only")
        .await;
    cluster
}

/// A worker of this name with a lease, and the true report on it.
async fn ready(cluster: &Cluster, name: &str) -> (Hand, Held, RangeReport) {
    let mut hand = cluster.hand(name);
    let held = hand.lease().await;
    let report = (&held.solve()).into();
    (hand, held, report)
}

#[tokio::test]
async fn each_report_of_a_crowd_is_judged_on_its_own() {
    let cluster = with_routine_work().await;
    let mut reports = Vec::new();
    for name in ["a", "b", "twice", "twice", "barred", "short", "thief", "c"] {
        reports.push(ready(&cluster, name).await);
    }
    let expected = Vec::from_iter([0, 1, 2, 3, 7].map(|number| {
        let (hand, _, report) = &reports[number];
        format!(
            "{}|{}|{}|{}",
            hand.me.name, report.b_from, report.candidates, report.checksum
        )
    }));
    cluster.succeed("requeue --worker barred --bar").await;
    reports[5].2.b_from += 1;
    (reports[6].1, reports[6].2) = (reports[7].1.clone(), reports[7].2.clone());
    reports.push((
        cluster.hand("c"),
        reports[7].1.clone(),
        reports[7].2.clone(),
    ));

    let sending = gather(&cluster, reports).await;
    cluster.db.sql("COMMIT").await;
    let mut answers = in_order(sending).await;
    answers[7..].sort_by_key(|&answer| answer != Ok(Outcome::Counted));
    assert_eq!(answers[..4], [Ok(Outcome::Counted); 4]);
    assert_eq!(
        answers[4..],
        [
            Ok(Outcome::Unused),
            Err(Code::InvalidArgument),
            Err(Code::NotFound),
            Ok(Outcome::Counted),
            Ok(Outcome::Repeated)
        ]
    );
    let db = &cluster.db;
    assert_eq!(
        db.sql("SELECT worker, b_from, candidates, checksum FROM ranges ORDER BY b_from")
            .await,
        expected.join("\n")
    );
    assert_eq!(
        db.sql("SELECT name, ranges FROM workers WHERE ranges > 0 ORDER BY 1")
            .await,
        "a|1\nb|1\nc|1\ntwice|2"
    );
    assert_eq!(
        db.sql("SELECT sum(ranges), sum(candidates), sum(b_values) FROM throughput")
            .await,
        db.sql("SELECT count(*), sum(candidates), sum(b_to - b_from + 1) FROM ranges")
            .await
    );
    assert_eq!(
        db.sql("SELECT count(DISTINCT worker_id) FROM private.audits")
            .await,
        "4"
    );
    assert_eq!(cluster.coverage().await.lines().count(), 2);
}

#[tokio::test]
async fn a_report_that_breaks_a_constraint_keeps_no_other_out() {
    let cluster = with_routine_work().await;
    let mut reports = Vec::new();
    for name in ["a", "b", "c", "d", "e"] {
        reports.push(ready(&cluster, name).await);
    }
    cluster
        .db
        .sql("ALTER TABLE private.reports ADD CHECK (worker_id <> 4)")
        .await;
    let (mut hand, held, report) = reports.remove(3);
    let others = gather(&cluster, reports).await;
    let connection = hand.client.clone();
    let broken = tokio::spawn(async move { hand.send(&held, report).await });
    until_arrived(connection).await;
    cluster.db.sql("COMMIT").await;
    assert_eq!(broken.await.unwrap().unwrap_err().code(), Code::Unavailable);
    assert_eq!(in_order(others).await, [Ok(Outcome::Counted); 4]);
    assert_eq!(cluster.coverage().await.lines().count(), 2);
}

#[tokio::test]
async fn no_caller_that_would_be_refused_alone_gets_in_with_a_crowd() {
    let cluster = with_routine_work().await;
    let (mut old, ..) = ready(&cluster, "old").await;
    old.me.solver_version = "0.0.1".into();
    let (mut barred, ..) = ready(&cluster, "barred").await;
    let (mut revoked, held, report) = ready(&cluster, "revoked").await;

    cluster
        .succeed("requeue --solver-version 0.0.1 --bar")
        .await;
    cluster.succeed("requeue --worker barred --bar").await;
    for hand in [&mut old, &mut barred] {
        assert_eq!(hand.ask().await.unwrap_err().code(), Code::PermissionDenied);
    }
    // The coordinator still remembers the token, so it is the store that must refuse it.
    cluster.succeed("revoke all").await;
    let refusal = revoked.send(&held, report).await.unwrap_err();
    assert_eq!(refusal.code(), Code::Unauthenticated);
    assert_eq!(cluster.coverage().await, "");
}

#[tokio::test]
async fn each_heartbeat_of_a_crowd_is_judged_on_its_own() {
    let cluster = with_routine_work().await;
    let mut crowd = Vec::new();
    for name in ["a", "barred", "b", "thief", "hung", "c", "silent", "d"] {
        let mut hand = cluster.hand(name);
        crowd.push((hand.lease().await.key, hand));
    }
    cluster.succeed("requeue --worker barred --bar").await;
    crowd[3].0 = crowd.remove(6).0;
    let db = &cluster.db;
    db.sql(
        "UPDATE private.leases SET steps = 4, idle_beats = 1000, expires_at = now() + interval '30 minutes'",
    )
    .await;

    // They gather behind the first. Each gives its place as its count of steps.
    db.sql("BEGIN; LOCK private.leases IN EXCLUSIVE MODE").await;
    let mut beating = JoinSet::new();
    for (number, (lease_key, mut hand)) in crowd.into_iter().enumerate() {
        let request = HeartbeatRequest {
            worker: Some(hand.me.clone()),
            lease_key,
            steps: Some(number as u64),
        };
        let connection = hand.client.clone();
        beating.spawn(async move {
            loop {
                if let Some(answer) = final_answer(hand.client.heartbeat(request.clone()).await) {
                    break (number, answer.map(|reply| !reply.into_inner().stop));
                }
            }
        });
        until_arrived(connection).await;
    }
    db.sql("COMMIT").await;

    let (kept, lost, refused) = (Ok(true), Ok(false), Err(Code::PermissionDenied));
    assert_eq!(
        in_order(beating).await,
        [kept, refused, kept, lost, lost, kept, kept]
    );
    let held = "SELECT name, steps, expires_at > now() + interval '30 minutes'
                FROM private.leases l JOIN workers w ON w.id = worker_id WHERE l.state = 'held' ORDER BY name";
    assert_eq!(
        db.sql(held).await,
        "a|0|t\nb|2|t\nc|5|t\nd|6|t\nsilent|4|f\nthief|4|f"
    );
    let shared =
        "SELECT count(DISTINCT xmin::text) < count(*) FROM private.leases WHERE steps <> 4";
    assert_eq!(db.sql(shared).await, "t");
}
