//! What `status`, the metrics and the views say of a workload beside the main system.

use pellsweep_protocol::v1::Outcome::{Compared, Counted};
use pellsweep_workload::Workload;
use serde_json::{Value, json};

use crate::{harness::*, workloads::submit_toy};

/// The first workload of `status --json`. It must call nothing citable that the view does not.
async fn first_workload(cluster: &Cluster) -> Value {
    let one = cluster.run("status --json").await.json()["workloads"][0].take();
    for part in one["citable"].as_array().unwrap() {
        let [from, to] = ["from", "to"].map(|end| part[end].as_str().unwrap());
        let row = format!("SELECT last FROM citable WHERE workload = 'toy' AND first = {from}");
        assert_eq!(cluster.db.sql(&row).await, to);
    }
    one
}

fn intervals(ends: &[(i32, i32)]) -> Value {
    let interval =
        |(from, to): &(i32, i32)| json!({"from": from.to_string(), "to": to.to_string()});
    ends.iter().map(interval).collect()
}

/// From a new coordinator, which has nothing in its cache.
async fn fresh(cluster: &Cluster, path: &str) -> String {
    let (code, body) = fetch(&mut coordinator(cluster.db.url(), 0, STEADY), path).await;
    assert_eq!(code, "200");
    body
}

#[track_caller]
fn assert_has(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "{phrase:?} is not in {text}");
    }
}

#[tokio::test]
async fn a_workload_is_shown_with_its_findings_and_only_what_is_audited_as_citable() {
    let cluster = Cluster::start(STEADY).await;
    let (mut one, mut other) = (cluster.hand("one"), cluster.hand("other"));
    submit_toy(&cluster, -9, 4).await;
    assert_eq!(one.work_span(|_| {}).await, Counted);
    let toy = first_workload(&cluster).await;
    assert_eq!(
        (&toy["citable"], &toy["audits_waiting"]),
        (&json!([]), &json!(1))
    );
    assert!(!cluster.succeed("status").await.contains("on trust"));

    // Only a worker's first range is audited.
    assert_eq!(other.work_span(|_| {}).await, Compared);
    submit_toy(&cluster, 5, 30).await;
    assert_eq!(one.work_span(|_| {}).await, Counted);
    submit_toy(&cluster, 31, 40).await;
    let toy = first_workload(&cluster).await;
    assert_eq!(
        toy["settled"],
        intervals(&[(-9, -2), (0, 0), (2, 26), (28, 30)])
    );
    assert_eq!(toy["citable"], intervals(&[(-9, -2), (0, 0), (2, 4)]));
    assert_eq!([&toy["exceptions"], &toy["known_findings"]], [3, 3]);
    let lowest = json!({"parameters": {"n": "-1", "root": "-1"}, "known": false});
    assert_eq!(toy["lowest_findings"][0], lowest);
    assert_eq!(toy["sweeps"][2]["state"], "running");

    let text = cluster.succeed("status").await;
    let text = Vec::from_iter(text.split_whitespace()).join(" ");
    assert!(text.starts_with("UNEXPECTED FINDINGS: 3"), "{text}");
    assert!(
        !text.contains("main system") && !text.contains("method"),
        "{text}"
    );
    assert_has(
        &text,
        &[
            &format!(
                "fit to cite n = -9 to -2, 0 to 0, 2 to 4 {}",
                Workload::Toy.on_trust()
            ),
            "EXCEPTION n = 27, root = 3 known n = -8, root = -2",
            "and 1 more finding",
            "Only audited ranges may be cited",
            "3 toy toy 31 to 40 running 0.0%",
            "one all idle 1 2 0",
            "other all idle 1 0 1",
        ],
    );
    assert_has(
        &fresh(&cluster, "/metrics").await,
        &[
            "pellsweep_workload_settled_from{workload=\"toy\"} -9\n",
            "pellsweep_workload_citable_to{workload=\"toy\"} -2\n",
            "pellsweep_workload_exceptions{workload=\"toy\"} 3\n",
            "pellsweep_workload_sweep_done_ratio{sweep=\"2\",workload=\"toy\"} 1\n",
            "pellsweep_workload_sweep_done_ratio{sweep=\"3\",workload=\"toy\"} 0\n",
            "pellsweep_exceptions 0\n",
        ],
    );
    for (query, answer) in [
        ("TABLE workloads", "toy|3|3|0|0|0|0"),
        (
            "SELECT first, last, state, exceptions FROM sweeps WHERE id = 1",
            "-9|4|done|2",
        ),
        ("SELECT max(at) FROM findings WHERE known", "8"),
    ] {
        assert_eq!(cluster.db.sql_as_reader(query).await.unwrap(), answer);
    }
}

#[tokio::test]
async fn any_workload_can_be_paused_cancelled_resumed_and_requeued() {
    let cluster = Cluster::start(STEADY).await;
    let mut hand = cluster.hand("hand");
    let state = async || first_workload(&cluster).await["sweeps"][0]["state"].take();
    submit_toy(&cluster, -7, -2).await;
    for (halt, halted) in [("pause toy", "paused"), ("cancel 1", "cancelled")] {
        assert_eq!(cluster.succeed(halt).await, format!("{halted} sweep 1"));
        assert_eq!(state().await, halted);
        assert!(hand.is_idle().await);
        cluster.succeed("resume toy").await;
        assert_eq!(state().await, "running");
    }
    let held = hand.lease().await;
    cluster.succeed("pause").await;
    hand.finish_span(&held, |_| {}).await.unwrap();
    assert_eq!(
        first_workload(&cluster).await["settled"],
        intervals(&[(-7, -2)])
    );

    let requeued = cluster.run("requeue --worker hand").await;
    assert!(
        requeued.stderr.contains("`pellsweep resume 1`"),
        "{requeued:?}"
    );
    assert_eq!(first_workload(&cluster).await["settled"], json!([]));
    cluster.succeed("resume 1").await;
    assert_eq!(hand.work_span(|_| {}).await, Counted);
}

#[tokio::test]
async fn a_value_that_no_worker_can_finish_is_shown_and_ends_the_wait_with_4() {
    let cluster = Cluster::start(STEADY).await;
    let waiting = cluster.spawn("submit --wait triples --from 120 --to 120");
    let mut hands = ["one", "other"].map(|name| cluster.hand(name));
    while cluster.db.sql("SELECT count(*) FROM open_cases").await == "0" {
        for hand in &mut hands {
            if let Some(held) = hand.ask().await.unwrap() {
                hand.fail(&held).await;
            }
        }
    }
    let waited = Outcome::of(waiting).await;
    assert_eq!(waited.code, Some(4), "{waited:?}");
    assert_has(&waited.stdout, &["undecided   c = 120: "]);
    let text = cluster.succeed("status").await;
    assert_has(
        &text,
        &[
            "UNDECIDED CASES: 1",
            "undecided    c = 120: ",
            "settled      nothing yet",
        ],
    );
    let open = cluster
        .db
        .sql_as_reader("SELECT workload, at FROM open_cases");
    assert_eq!(open.await.unwrap(), "triples n=1|120");
}

#[tokio::test]
async fn keys_stay_text_and_many_workloads_hide_no_alarm() {
    let cluster = Cluster::start(STEADY).await;
    // No worker has their kind. They differ only at their ends, and the oldest has the open case.
    let plant = r#"
        INSERT INTO private.workloads (key, problem, kind)
        SELECT e'<script>"\\ \n\x1b[2J' || repeat('k', 1900) || n, n, 'none' FROM generate_series(1, 70) n;
        INSERT INTO private.sweeps (name, workload, first, last, keep_bounds, check_tally, work)
        SELECT problem, key, 1, 9, false, false, 1 FROM private.workloads WHERE kind = 'none' ORDER BY problem::int;
        INSERT INTO private.reports (lease_key, worker_id, solver_version, sweep_id, workload, first, last, work,
                                     keep_bounds, candidates, checksum, digest, seconds, state)
        SELECT int8send(id), 0, '', id, workload, 1, 9, 1, false, 0, 0, '', 0, 'counted' FROM private.sweeps;
        INSERT INTO private.undecided (report_id, workload, at, parameters, reason)
        SELECT id, workload, 5, jsonb_build_object('k', '5', 'x', repeat('7', 5000)), e'<b>\x1b' FROM private.reports WHERE sweep_id = 1"#;
    cluster.db.sql(plant).await;

    let text = cluster.succeed("status").await;
    assert!(
        !text.contains('\x1b') && text.lines().count() < 200,
        "{text}"
    );
    assert_has(
        &text,
        &[
            "UNDECIDED CASES: 1",
            "(5000 digits): <b>",
            "and 50 more workloads",
        ],
    );
    let all = cluster.run("status --json").await.json();
    assert_eq!(all["workloads"].as_array().unwrap().len(), 70);

    let page = fresh(&cluster, "/").await;
    assert!(!page.contains("<script") && !page.contains('\x1b'));
    assert_has(
        &page,
        &[
            "&lt;script&gt;",
            "1 undecided case",
            "&lt;b&gt;",
            "50 more in the SQL view",
        ],
    );

    let metrics = fresh(&cluster, "/metrics").await;
    let mut series = Vec::from_iter(
        metrics
            .lines()
            .filter(|line| line.starts_with("pellsweep_workload_open_cases")),
    );
    let start = r#"pellsweep_workload_open_cases{workload="<script>\"\\ \\n\\u{1b}[2Jkkk"#;
    assert!(
        series[0].starts_with(start) && series[0].ends_with("k… #1\"} 1"),
        "{}",
        series[0]
    );
    series.dedup();
    assert_eq!(series.len(), 50);
    assert!(metrics.lines().all(|line| line.len() < 400));
}

#[tokio::test]
async fn a_refresh_reads_no_more_for_more_finished_ranges() {
    let cluster = Cluster::start(STEADY).await;
    submit_toy(&cluster, 1, 20_000).await;
    // The lower half has been audited.
    let fill = "
        DELETE FROM private.queue;
        INSERT INTO private.reports (lease_key, worker_id, solver_version, sweep_id, workload, first, last, work,
                                     keep_bounds, candidates, checksum, digest, seconds, state, audit)
        SELECT int8send(n), 0, '', 1, 'toy', n, n, 1, false, 1, n, '', 0, 'counted', CASE WHEN n <= 1e4 THEN 'passed' ELSE 'unaudited' END
        FROM generate_series(1, 20000) n;
        ANALYZE";
    cluster.db.sql(fill).await;
    let Cluster {
        coordinator: first,
        db,
        ..
    } = cluster;
    drop(first);
    // A session hands in its counts as it ends.
    let rows_read = async || {
        let others = "SELECT count(*) FROM pg_stat_activity
                      WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()";
        db.wait_for(others, "0").await;
        let read = "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_user_tables WHERE relname = 'reports'";
        db.sql(read).await.parse::<u64>().unwrap()
    };
    // The fill has read each of its rows, to check that none overlap. That must not be counted later.
    db.end_session().await;
    let before = rows_read().await;
    assert!(before >= 20_000, "{before}");

    let toy = run(db.url(), "status --json").await.json()["workloads"][0].take();
    assert_eq!(toy["citable"], intervals(&[(1, 10_000)]));
    let (_, page) = fetch(&mut coordinator(db.url(), 0, STEADY), "/").await;
    assert_has(&page, &["from 1 to 10⁴"]);
    pellsweep_testkit::eventually("the counts arrive", async || rows_read().await > before).await;
    let read = rows_read().await - before;
    assert!(read < 100, "{read}");
}
