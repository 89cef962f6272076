//! The load benchmark: one coordinator, PostgreSQL with its defaults, and simulated workers, all
//! on this machine.
//!
//!     cargo test --release --test cluster load -- --ignored --nocapture

use std::time::{Duration, Instant};

use pellsweep_protocol::v1;
use pellsweep_store::Store;
use pellsweep_testkit::{Database, Postgres};
use tokio::task::JoinSet;

use crate::{
    harness::*,
    scripted_worker::{Hand, Held},
};

const WORKERS: usize = 1000;
const INVITATIONS: usize = 20;
const LOAD_TIME: Duration = Duration::from_secs(20);
const SAMPLES: usize = 201;

/// Takes a lease and reports on it. Returns how long the claim took.
async fn cycle(hand: &mut Hand) -> Result<Duration, tonic::Status> {
    let start = Instant::now();
    let held = hand.ask().await?.expect("the sweep is endless");
    let claim = start.elapsed();
    report(hand, &held).await?;
    Ok(claim)
}

/// Reports on a lease without solving it.
async fn report(hand: &mut Hand, held: &Held) -> Result<v1::Outcome, tonic::Status> {
    let v1::Task {
        method,
        b_from,
        b_to,
        ..
    } = held.task;
    let report = v1::RangeReport {
        method,
        b_from,
        b_to,
        verdict: v1::Verdict::Settled.into(),
        candidates: b_to - b_from,
        checksum: b_from,
        largest: Some(v1::Limits {
            log_epsilon: 1e3,
            c_m_high: 1,
            c_m_low: b_to,
            c_n1: 15,
            c_n2: 15,
        }),
        ..Default::default()
    };
    hand.send(held, report).await
}

/// Moves the front of the queue into finished ranges, until there are this many.
async fn fill(db: &Database, ranges: u64) {
    db.sql(&format!(
        "WITH missing AS (SELECT {ranges} - count(*) AS n FROM ranges),
         front AS (UPDATE private.queue SET first = first + 1000 * n FROM missing
                   WHERE last = 9e18 RETURNING first - 1000 * n AS start, n)
         INSERT INTO private.reports (lease_key, worker_id, solver_version, sweep_id, workload, first, last, work, keep_bounds,
             candidates, checksum, max_log_epsilon, max_c_m, max_c_n1, max_c_n2, digest, seconds, state)
         SELECT uuid_send(gen_random_uuid()), 1 + i % {WORKERS}, '0.1.0', 1, 'paper', start + 1000 * i, start + 1000 * i + 999,
             1, false, 1000, i, 1e3, 1e20, 15, 15, sha256(int8send(i)), 1, 'counted'
         FROM front, generate_series(0, n - 1) i"
    ))
    .await;
    db.sql("VACUUM ANALYZE").await;
    db.sql("CHECKPOINT").await;
}

#[derive(Clone, Copy)]
enum Calls {
    Cycles,
    Heartbeats,
}

/// Has every worker make these calls without rest. Returns the workers, and the calls each second.
async fn load(hands: Vec<Hand>, calls: Calls) -> (Vec<Hand>, f64) {
    let start = Instant::now();
    let mut running = JoinSet::new();
    for mut hand in hands {
        running.spawn(async move {
            let held = match calls {
                Calls::Cycles => None,
                Calls::Heartbeats => Some(hand.lease().await),
            };
            let mut count = 0;
            while start.elapsed() < LOAD_TIME {
                match &held {
                    None => _ = cycle(&mut hand).await.unwrap(),
                    Some(held) => assert!(hand.heartbeat_at(held, Some(count.into())).await),
                }
                count += 1;
            }
            if let Some(held) = held {
                report(&mut hand, &held).await.unwrap();
            }
            (hand, count)
        });
    }
    let (hands, counts): (Vec<_>, Vec<u32>) = running.join_all().await.into_iter().unzip();
    (
        hands,
        f64::from(counts.iter().sum::<u32>()) / start.elapsed().as_secs_f64(),
    )
}

async fn median_millis(mut sample: impl AsyncFnMut() -> Duration) -> f64 {
    let mut times = Vec::new();
    for _ in 0..SAMPLES {
        times.push(sample().await);
    }
    times.sort();
    times[SAMPLES / 2].as_secs_f64() * 1e3
}

#[tokio::test]
#[ignore = "a benchmark"]
async fn a_thousand_workers_and_a_million_ranges() {
    let server = Postgres::with_settings("");
    let cluster = Cluster::on(Database::on(&server).await, "--lease-seconds 600").await;
    cluster
        .succeed("submit --method paper --to 9e18 --summary-only")
        .await;
    let mut hands = Vec::new();
    for invitation in 0..INVITATIONS {
        let join = cluster
            .succeed(&format!("invite --address 127.0.0.1:{}", cluster.port))
            .await
            .parse()
            .unwrap();
        for number in 0..WORKERS / INVITATIONS {
            let mut hand = Hand::new(&join, &format!("{invitation}-{number}"));
            cycle(&mut hand).await.unwrap();
            hands.push(hand);
        }
    }
    let store = Store::connect(cluster.db.url()).await.unwrap();

    println!("\n   ranges  cycles/s  claim ms  status ms");
    let mut rows = Vec::new();
    for ranges in [100_000, 1_000_000] {
        fill(&cluster.db, ranges).await;
        let claim = median_millis(async || cycle(&mut hands[0]).await.unwrap()).await;
        let status = median_millis(async || {
            let start = Instant::now();
            store.status().await.unwrap();
            start.elapsed()
        })
        .await;
        let rate;
        (hands, rate) = load(hands, Calls::Cycles).await;
        println!("{ranges:9} {rate:9.0} {claim:9.2} {status:10.2}");
        rows.push([rate, claim, status]);
    }
    let [rate, claim, status] = [0, 1, 2].map(|column| rows[1][column] / rows[0][column]);
    println!("    ratio {rate:9.2} {claim:9.2} {status:10.2}");
    let (_, rate) = load(hands, Calls::Heartbeats).await;
    println!("heartbeats/s {rate:.0}");
    assert_eq!(cluster.coverage().await.lines().count(), 1);
    assert_eq!(cluster.db.sql("SELECT count(*) FROM mismatches").await, "0");
}
