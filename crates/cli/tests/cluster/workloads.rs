//! A workload that is unlike the released ones, over the same numbers as they are.
//!
//! The toy finds the cubes. The even ones are known, and the odd ones are exceptions.

use pellsweep_protocol::v1::{self, Outcome::*};
use pellsweep_store::{NewSweep, Span, Store};
use pellsweep_workload::{Case, Range, RangeResult, Workload};
use tonic::Code;

use crate::{desk::Desk, harness::*};

const CITABLE: &str = "SELECT first, last FROM citable WHERE workload = 'toy' ORDER BY 1";
/// What is left of −30 to 30 without the odd cubes.
const BETWEEN_EXCEPTIONS: &str = "-30|-28\n-26|-2\n0|0\n2|26\n28|30";

pub async fn submit_toy(cluster: &Cluster, from: i128, to: i128) {
    let (workload, range) = (Workload::Toy, Range::new(from, to).unwrap());
    let sweep = NewSweep {
        name: "toy".into(),
        span: Span { workload, range },
        summary_only: false,
        skip_tally_check: false,
        once: false,
    };
    let store = Store::connect(cluster.db.url()).await.unwrap();
    store.submit(&sweep).await.unwrap();
}

/// Every released view, key of `status --json` and metric, less what follows the clock.
async fn all_that_is_released(cluster: &Cluster) -> Vec<String> {
    let mut seen = Vec::new();
    // The schema `wide` has the released views and no others.
    let released = "SELECT viewname FROM pg_views WHERE schemaname = 'wide' ORDER BY 1";
    let released = cluster.db.sql(released).await;
    assert_eq!(released.lines().count(), 18);
    for view in released.lines() {
        for schema in ["public", "wide"] {
            let rows = format!(
                "SELECT (to_jsonb(v) - 'last_seen')::text FROM {schema}.{view} v ORDER BY 1"
            );
            seen.push(cluster.db.sql(&rows).await);
        }
    }
    seen.push(
        cluster
            .db
            .sql("SELECT verdict(b) FROM generate_series(-30, 2000::bigint) b")
            .await,
    );
    let mut status = cluster.run("status --json").await.json();
    for worker in status["workers"].as_array_mut().unwrap() {
        for key in ["silent_seconds", "other_ranges", "other_audits"] {
            worker[key].take();
        }
    }
    status["workloads"].take();
    // A new coordinator has nothing in its cache.
    let mut fresh = coordinator(cluster.db.url(), 0, STEADY);
    let (_, metrics) = fetch(&mut fresh, "/metrics").await;
    let is_released = |line: &&str| !line.contains("pellsweep_workload");
    seen.extend(metrics.lines().filter(is_released).map(String::from));
    seen.push(status.to_string());
    seen
}

#[tokio::test]
async fn nothing_that_is_released_shows_it() {
    let cluster = Cluster::start(STEADY).await;
    let (mut one, mut other) = (cluster.hand("one"), cluster.hand("other"));
    cluster.succeed("submit --to 1000").await;
    one.work(honest).await;
    other.work(honest).await;
    cluster
        .db
        .wait_for("SELECT finished_at IS NOT NULL FROM private.sweeps", "t")
        .await;
    let before = all_that_is_released(&cluster).await;

    // A value that is given up on, findings, an audit that disagrees, and work that is left.
    submit_toy(&cluster, 500, 500).await;
    while cluster
        .db
        .sql("SELECT count(*) FROM private.undecided")
        .await
        == "0"
    {
        for hand in [&mut one, &mut other] {
            if let Some(held) = hand.ask().await.unwrap() {
                hand.fail(&held).await;
            }
        }
    }
    submit_toy(&cluster, -30, 400).await;
    assert_eq!(other.work_span(|_| {}).await, Counted);
    assert!(cluster.hand("other").is_idle().await);
    submit_toy(&cluster, 600, 2000).await;
    assert_eq!(all_that_is_released(&cluster).await, before);
    let kinds =
        "SELECT verdict, tally_checked IS NULL FROM results WHERE workload = 'toy' ORDER BY first";
    assert_eq!(cluster.db.sql(kinds).await, "exception|t\nundecided|t");

    // With a third worker alive the coordinator leaves the dispute alone. It is no worker of the views.
    cluster
        .db
        .sql(
            "UPDATE private.workers SET alive_until = 'infinity' WHERE id = 0;
                    UPDATE private.workers SET kinds = '{toy 1}', max_b = 1e30 WHERE id = 0",
        )
        .await;
    assert_eq!(
        one.work_span(|result| result.tally.checksum ^= 1).await,
        Compared
    );
    assert_eq!(
        cluster
            .db
            .sql("SELECT count(*) FROM private.disputed")
            .await,
        "1"
    );
    assert_eq!(all_that_is_released(&cluster).await, before);
    assert_eq!(cluster.coverage().await, "gap|2|1000");
}

#[tokio::test]
async fn a_released_worker_is_handed_none_of_its_ranges_or_audits() {
    let cluster = Cluster::start("--audit-percent 100").await;
    submit_toy(&cluster, -30, 30).await;
    let mut new = cluster.hand("new");
    new.work_span(|_| {}).await;
    submit_toy(&cluster, 31, 10i128.pow(20)).await;

    // In one batch with workers that do get some.
    let asking = (0..40).map(|number| {
        let mut hand = cluster.hand(&format!("hand-{number}"));
        let is_old = number % 2 == 1;
        if is_old {
            hand.me.kinds.clear();
        }
        async move { assert_eq!(hand.is_idle().await, is_old) }
    });
    tokio::task::JoinSet::from_iter(asking).join_all().await;
    let mut old = cluster.hand("old").released();
    let request = v1::LeaseRequest {
        worker: Some(old.me.clone()),
        lease_key: vec![1; 16],
        ..Default::default()
    };
    assert!(
        old.client
            .lease(request)
            .await
            .unwrap()
            .into_inner()
            .all_done
    );

    let Some(binary) = cluster.released_worker("released") else {
        return;
    };
    cluster.succeed("submit --to 1000").await;
    cluster
        .db
        .wait_for(
            "SELECT workload FROM results WHERE worker = 'released'",
            "gap",
        )
        .await;
    assert!(!binary.stderr().contains("ERROR"), "{}", binary.stderr());
    assert_eq!(
        cluster
            .db
            .sql("SELECT sum(failures) FROM private.queue")
            .await,
        "0"
    );
}

#[tokio::test]
async fn real_workers_sweep_it_and_its_file_goes_into_another_cluster() {
    let (first, second) = (Desk::with("--audit-percent 100").await, Desk::new().await);
    let (cluster, db) = (&first.cluster, &first.cluster.db);
    submit_toy(cluster, -30, 30).await;
    cluster.succeed("submit --to 30").await;
    let _worker = cluster.worker("one");
    let sum = "SELECT sum(count), sum(checksum) % 9223372036854775808 FROM results WHERE workload = 'toy'";
    db.wait_for(sum, "61|0").await;
    let sizes = "SELECT count FROM results WHERE workload = 'toy' ORDER BY first LIMIT 3";
    assert_eq!(db.sql(sizes).await, "1\n4\n16");
    assert_eq!(db.sql(CITABLE).await, "");
    let _auditor = cluster.worker("other");
    db.wait_for(CITABLE, BETWEEN_EXCEPTIONS).await;
    db.wait_for(CHECKED, "gap|2|30").await;
    let findings = "SELECT string_agg(parameters ->> 'root' || ':' || known, ' ' ORDER BY (parameters ->> 'n')::numeric) FROM findings";
    let found = "-3:false -2:true -1:false 0:true 1:false 2:true 3:false";
    assert_eq!(db.sql_as_reader(findings).await.unwrap(), found);

    let file = first.path("export");
    cluster.succeed(&format!("export --out {file}")).await;
    assert_eq!(
        cluster
            .run(&format!("verify {file} --samples 10"))
            .await
            .code,
        Some(3)
    );
    assert!(
        second
            .cluster
            .succeed(&format!("import {file}"))
            .await
            .contains("not citable")
    );
    let db = &second.cluster.db;
    assert_eq!(
        (db.sql(findings).await, db.sql(CITABLE).await),
        (found.into(), "".into())
    );
    let _auditor = second.cluster.worker("auditor");
    db.wait_for(CITABLE, BETWEEN_EXCEPTIONS).await;
}

#[tokio::test]
async fn a_worker_that_loses_or_invents_a_finding_is_barred() {
    let cluster = Cluster::start(STEADY).await;
    submit_toy(&cluster, -9, -2).await;
    assert_eq!(
        cluster
            .hand("blind")
            .work_span(|result| result.findings.clear())
            .await,
        Counted
    );
    assert_eq!(cluster.hand("honest").work_span(|_| {}).await, Compared);
    assert_eq!(cluster.db.sql(BARRED).await, "blind");

    let mut dreamer = cluster.hand("dreamer");
    let held = dreamer.lease().await;
    let invent = |at| {
        move |result: &mut RangeResult| {
            result.findings.push(Case {
                at,
                others: vec![5.into()],
            })
        }
    };
    assert_eq!(
        dreamer.finish_span(&held, invent(0)).await,
        Err(Code::InvalidArgument)
    );
    assert_eq!(dreamer.finish_span(&held, invent(-4)).await, Ok(Refuted));
    assert_eq!(
        cluster
            .db
            .sql("SELECT parameters ->> 'n' FROM findings")
            .await,
        "-8"
    );
}

#[tokio::test]
async fn its_ranges_are_cut_where_the_index_changes() {
    let cluster = Cluster::start(STEADY).await;
    let border = -9 * 10i128.pow(18);
    submit_toy(&cluster, border - 5, border + 5).await;
    let mut hand = cluster.hand("hand");
    hand.work_span(|_| {}).await;
    hand.work_span(|_| {}).await;
    assert_eq!(
        cluster
            .db
            .sql("SELECT count FROM results ORDER BY first")
            .await,
        "5\n6"
    );
}
