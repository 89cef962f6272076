//! Nothing that an operator does or leaves undone holds the cluster up for long.

use pellsweep_testkit::{Database, Signal, eventually};
use sqlx::{AssertSqlSafe, Connection, PgConnection};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
};

use crate::harness::*;

const WAITING: &str = "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()";

async fn open_transaction(db: &Database, sql: &str) -> PgConnection {
    let mut connection = PgConnection::connect(db.url()).await.unwrap();
    let begin = sqlx::raw_sql(AssertSqlSafe(format!("BEGIN; {sql}")));
    begin.execute(&mut connection).await.unwrap();
    connection
}

async fn health(cluster: &mut Cluster) -> String {
    let line = cluster.coordinator.logs("listening").await;
    let mut stream = TcpStream::connect(line.split_once("http=").unwrap().1.trim())
        .await
        .unwrap();
    stream
        .write_all(b"GET /healthz HTTP/1.0\r\n\r\n")
        .await
        .unwrap();
    let mut answer = String::new();
    stream.read_to_string(&mut answer).await.unwrap();
    answer.split(' ').nth(1).unwrap().to_owned()
}

#[tokio::test]
async fn a_requeue_that_is_stopped_while_it_reads_its_rows_loses_its_lock() {
    let mut cluster = Cluster::start(STEADY).await;
    cluster.succeed("submit --to 100").await;
    cluster.hand("hand").work(honest).await;
    // Enough to fill the sockets' buffers.
    cluster.db.sql(
        "INSERT INTO private.reports (lease_key, worker_id, solver_version, sweep_id, method, b_from, b_to, work,
                                      keep_bounds, candidates, checksum, digest, seconds, state, audit_of)
         SELECT int8send(n), 1, '', 1, 'gap', n, n, 0, false, 0, 0, '', 0, 'audit', 1 FROM generate_series(1, 120000) n",
    ).await;
    let blocker = open_transaction(
        &cluster.db,
        "SELECT FROM private.reports WHERE id = 1 FOR UPDATE",
    )
    .await;
    let mut requeue = cluster.spawn("requeue --worker hand");
    cluster
        .db
        .wait_for(&format!("{WAITING} AND wait_event = 'transactionid'"), "1")
        .await;
    requeue.signal(Signal::STOP);
    blocker.close().await.unwrap();
    cluster
        .db
        .wait_for(&format!("{WAITING} AND wait_event = 'ClientWrite'"), "1")
        .await;

    let submit = "submit --to 200";
    eventually("the lock is free", async || {
        cluster.run(submit).await.code == Some(0)
    })
    .await;
    eventually("all is well", async || health(&mut cluster).await == "200").await;
    requeue.signal(Signal::CONT);
    assert_eq!(requeue.exit_code().await, Some(1));
    assert_eq!(cluster.coverage().await, "gap|2|100");
}

/// As over a Unix socket, where the server's own time-out for TCP does not apply.
#[tokio::test]
async fn a_coordinator_ends_a_session_that_holds_the_lock_and_reads_nothing() {
    let mut cluster = Cluster::start(STEADY).await;
    let mut frozen = open_transaction(
        &cluster.db,
        "LOCK private.barred_versions IN EXCLUSIVE MODE",
    )
    .await;
    // Idle is not frozen: the server has its own limit for that, which this session lacks.
    eventually("the stall shows", async || {
        health(&mut cluster).await == "503"
    })
    .await;
    let mut rows = sqlx::raw_sql("SELECT generate_series(1, 1e9::bigint)").fetch(&mut frozen);
    tokio_stream::StreamExt::next(&mut rows)
        .await
        .unwrap()
        .unwrap();
    cluster.coordinator.logs("ending a session").await;
    eventually("all is well", async || health(&mut cluster).await == "200").await;
}

#[tokio::test]
async fn progress_reads_each_queued_range_once_however_many_sweeps_there_are() {
    let db = Database::new().await;
    succeed(db.url(), "submit --to 10").await;
    // Sweeps side by side, sweeps inside each other, and sweeps with nothing left, below them all.
    db.sql(
        "INSERT INTO private.queue (method, b_from, b_to, work) SELECT 'gap', n, n + 6, 1 + n % 7 FROM generate_series(1e4, 6e4, 10) n;
         INSERT INTO private.sweeps (name, method, b_from, b_to, keep_bounds, check_tally, work)
         SELECT '', 'gap', ends.*, false, true, 1e5 FROM generate_series(1, 100) n,
             LATERAL (VALUES (1e4 + 499 * n, 1e4 + 499 * n + 321), (1e4 + 3, 6e4 - 37 * n), (10 + n, 10 + n)) ends;
         ANALYZE",
    )
    .await;
    let read = "BEGIN; SELECT count(done), count(*) FILTER (WHERE state = 'running') FROM (TABLE wide.progress OFFSET 0) p;
                SELECT seq_tup_read + idx_tup_fetch < 2 * 5001 FROM pg_stat_xact_user_tables WHERE relname = 'queue'; COMMIT";
    assert_eq!(db.sql(read).await, "301|201\nt");
    let wrong = "SELECT count(*) FROM wide.progress p WHERE id > 1 AND state = 'running' AND 1e-8 < abs(done - least(0.9999, 1 - (
                     SELECT sum(work * (least(q.b_to, p.b_to) - greatest(q.b_from, p.b_from) + 1) / 7) / 1e5
                     FROM private.queue q WHERE q.b_to >= p.b_from AND q.b_from <= p.b_to)))";
    assert_eq!(db.sql(wrong).await, "0");
}
