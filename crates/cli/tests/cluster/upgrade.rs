//! A database that the first release left in mid-sweep.
//!
//! If `PELLSWEEP_TEST_RELEASE` names that release's binary, one of the workers is that.

use std::process::Command;

use pellsweep_migrations::MIGRATOR;
use pellsweep_solver::wide::{self, Control, MAX_NARROW_B, Method, Options, Range};
use pellsweep_store::Store;
use pellsweep_testkit::{Database, Process, eventually};
use sqlx::{Connection, PgConnection, Row, migrate::Migrate};

use crate::harness::*;

const ROWS: &str = include_str!("released/mid_sweep.sql");
const QUERIES: &str = include_str!("released/queries.sql");

/// Every released view. Columns that follow the clock are left to the check of types.
const VIEWS: [(&str, &str); 10] = [
    ("coverage", "*"),
    ("ranges", "*"),
    ("bounds", "*"),
    ("exceptions", "*"),
    ("undecided", "*"),
    (
        "progress",
        "id, name, method, b_from, b_to, state, done, tally_check, tally_faults, undecided, exceptions, finished_at",
    ),
    ("workers", "*"),
    ("mismatches", "*"),
    ("throughput", "*"),
    ("invites", "*"),
];

async fn released_database() -> Database {
    database_of(3, ROWS).await
}

/// A database with the migrations up to `schema`, and rows that the release with that schema wrote.
async fn database_of(schema: i64, rows: &str) -> Database {
    let db = Database::new().await;
    let mut connection = PgConnection::connect(db.url()).await.unwrap();
    MIGRATOR.run_to(schema, &mut connection).await.unwrap();
    // The rows bring the release's own checksums of its migrations.
    db.sql(
        "DELETE FROM _sqlx_migrations; DELETE FROM private.workers; DELETE FROM private.cluster",
    )
    .await;
    db.sql(rows).await;
    db.sql("UPDATE private.workers SET alive_until = '-infinity'; UPDATE private.leases SET expires_at = now()").await;
    db
}

/// The names and types of a query's columns.
async fn columns(db: &Database, query: &str) -> String {
    db.sql(&format!(
        "CREATE TEMPORARY VIEW asked AS {query};
         SELECT attname, format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = 'asked'::regclass ORDER BY attnum;
         DROP VIEW asked"
    ))
    .await
}

/// What the release's queries and views answer, with the types.
async fn answers(db: &Database) -> Vec<String> {
    let mut answers = Vec::new();
    for query in QUERIES.split(';').filter(|query| !query.trim().is_empty()) {
        answers.extend([db.sql(query).await, columns(db, query).await]);
    }
    for (view, steady) in VIEWS {
        let rows = format!("SELECT v::text FROM (SELECT {steady} FROM {view}) v ORDER BY 1");
        answers.extend([
            db.sql(&rows).await,
            columns(db, &format!("TABLE {view}")).await,
        ]);
    }
    answers
}

#[tokio::test]
async fn the_releases_queries_give_the_same_rows_and_types_after_the_upgrade() {
    let db = released_database().await;
    let before = answers(&db).await;
    assert!(
        before.len() == 40 && before.iter().all(|answer| !answer.is_empty()),
        "{before:#?}"
    );
    Store::connect(db.url())
        .await
        .unwrap()
        .migrate()
        .await
        .unwrap();
    assert_eq!(answers(&db).await, before);
}

#[tokio::test]
async fn a_command_waits_for_migrations_under_way_but_starts_no_upgrade() {
    const INVITE: &str = "invite --address 127.0.0.1:1";
    let db = released_database().await;
    run(db.url(), INVITE)
        .await
        .fails_with(1, "from an older pellsweep");

    let mut migrator = PgConnection::connect(db.url()).await.unwrap();
    migrator.lock().await.unwrap();
    let invite = Process::spawn(pellsweep(INVITE).env("DATABASE_URL", db.url()));
    db.wait_for(
        "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'",
        "1",
    )
    .await;
    MIGRATOR.run(&mut migrator).await.unwrap();
    migrator.close().await.unwrap();
    let outcome = Outcome::of(invite).await;
    assert_eq!(outcome.code, Some(0), "{outcome:?}");
}

#[tokio::test]
async fn a_released_sweep_is_finished_after_the_upgrade_and_goes_on_past_9e18() {
    let db = released_database().await;
    for (view, _) in VIEWS {
        db.sql(&format!("CREATE VIEW my_{view} AS TABLE {view}"))
            .await;
    }
    db.sql("CREATE VIEW mine AS SELECT method, int8range(b_from, b_to), verdict(b_to) FROM my_coverage").await;
    let cluster = Cluster::on(db, QUICK).await;
    let _old = match std::env::var_os("PELLSWEEP_TEST_RELEASE") {
        Some(binary) => Process::spawn(Command::new(binary).args([
            "worker",
            "--name",
            "old",
            "--threads",
            "1",
            "--join",
            &cluster.join,
        ])),
        None => cluster.worker("old"),
    };
    let db = &cluster.db;
    cluster.succeed("submit --to 1e6 --once --wait").await;
    cluster.until_done().await;
    // The audit that was waiting has compared a new hash with one that the release stored.
    assert_eq!(
        db.sql("SELECT audit FROM ranges WHERE method = 'gap' AND b_from = 2")
            .await,
        "passed"
    );
    assert_eq!(db.sql(BARRED).await, "dreamer\nfaulty");
    assert_eq!(tally(db, Method::Gap).await, GAP_TO_1E6);
    assert_eq!(
        db.sql("TABLE mine ORDER BY 1, 2").await,
        "gap|[2,1000000)|settled\npaper|[2,29)|settled\npaper|[31,40)|settled"
    );

    // The narrow side goes out while the old worker is alone.
    cluster
        .succeed("submit --from 9e18-1e5 --to 9e18+1e5")
        .await;
    db.wait_for("SELECT worker FROM ranges WHERE b_to = 9e18", "old")
        .await;
    let _new = cluster.worker("new");
    let summary = cluster
        .run("submit --from 9e18-1e5 --to 9e18+1e5 --once --wait --json")
        .await
        .json();
    let range = Range::new(MAX_NARROW_B - 100_000, MAX_NARROW_B + 100_000).unwrap();
    let truth = wide::sweep(Method::Gap, range, Options::default(), &Control::default())
        .unwrap()
        .tally;
    assert_eq!(
        [
            &summary["verdict"],
            &summary["candidates"],
            &summary["checksum"]
        ],
        [
            "settled",
            &truth.candidates.to_string(),
            &truth.checksum.to_string()
        ]
    );
    println!(
        "{}",
        db.sql("SELECT worker, max_b, ranges, audits FROM machines JOIN workers USING (id)")
            .await
    );
}

#[tokio::test]
async fn an_upgrade_waits_for_an_open_reader_and_names_it() {
    let db = released_database().await;
    let mut reader = PgConnection::connect(db.url()).await.unwrap();
    let open = sqlx::raw_sql("BEGIN; TABLE coverage; SELECT pg_backend_pid()");
    let rows = open.fetch_all(&mut reader).await.unwrap();
    let pid: i32 = rows.last().unwrap().get(0);
    let upgrade = "coordinator --listen 127.0.0.1:0 --http 127.0.0.1:0";
    let mut coordinator = Process::spawn(pellsweep(upgrade).env("DATABASE_URL", db.url()));
    coordinator
        .logs(&format!("pg_terminate_backend({pid})"))
        .await;

    // It outlasts the time-out of a lock, which ends the session that waited.
    let waiting = "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
    let first = db.sql(waiting).await;
    eventually("the upgrade tries again", async || {
        assert!(coordinator.ended().is_none());
        ![first.as_str(), ""].contains(&db.sql(waiting).await.as_str())
    })
    .await;
    reader.close().await.unwrap();
    coordinator.logs("listening").await;
}

#[tokio::test]
async fn what_the_release_imported_comes_under_the_rules_on_trust() {
    let db = database_of(6, include_str!("released/schema_6_imports.sql")).await;
    let before = db.sql("TABLE wide.coverage ORDER BY 1, 2").await;
    let mut cluster = Cluster::on(db, STEADY).await;
    cluster.coordinator.logs("bare: 1 range not citable").await;
    assert_eq!(cluster.coverage().await, before);
    assert_eq!(cluster.db.sql(CHECKED).await, "gap|2|1000000000");
    assert_eq!(
        cluster
            .db
            .sql("SELECT worker, reason FROM audits ORDER BY 1")
            .await,
        "import:again|withdrawn run\nimport:bare|no evidence\nimport:idle-1|shortfall\n\
         import:idle-2|shortfall\nimport:paper|no evidence"
    );
}
