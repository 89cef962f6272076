//! Claims that arrive together, and so share a transaction.

use tokio::task::JoinSet;
use tonic::Code;

use crate::{
    hand::{Hand, Held},
    harness::*,
};

const OPTIONS: &str = "--lease-seconds 3600 --audit-percent 0 --range-seconds 0.001";

/// Each new worker asks with its key while the queue is locked, so that their claims gather.
/// The answers come back in the order of the keys.
async fn ask_together(cluster: &Cluster, keys: &[u8]) -> Vec<Result<Option<Held>, Code>> {
    async fn ask(mut hand: Hand, key: u8) -> Result<Option<Held>, Code> {
        loop {
            match hand.ask_with(vec![key; 16]).await {
                // On a busy machine the lock can outlast a call.
                Err(status) if status.code() == Code::Unavailable => {}
                Err(status) if status.code() == Code::ResourceExhausted => {}
                answer => return answer.map_err(|status| status.code()),
            }
        }
    }

    let db = &cluster.db;
    db.sql("BEGIN; SELECT FROM private.queue FOR UPDATE").await;
    let mut asking = JoinSet::new();
    for (number, &key) in keys.iter().enumerate() {
        let hand = cluster.hand(&format!("crowd-{number}"));
        asking.spawn(async move { (number, ask(hand, key).await) });
        let joined = format!("SELECT count(*) FROM workers WHERE name = 'crowd-{number}'");
        db.wait_for(&joined, "1").await;
    }
    db.sql("COMMIT").await;
    let mut answers = asking.join_all().await;
    answers.sort_by_key(|(number, _)| *number);
    answers.into_iter().map(|(_, answer)| answer).collect()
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
    let stored = "SELECT name, b_from, b_to FROM private.leases JOIN workers w ON w.id = worker_id ORDER BY w.id";
    assert_eq!(cluster.db.sql(stored).await, told.join("\n"));
    let summary = "SELECT range_agg(int8range(b_from, b_to, '[]')), count(DISTINCT xmin::text) < count(*) FROM private.leases";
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
