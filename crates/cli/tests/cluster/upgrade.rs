//! What the releases left behind: their databases in mid-sweep, what they printed, and their workers.
//!
//! Private tables are touched only before an upgrade, while they are still a release's own.

use pellsweep_migrations::MIGRATOR;
use pellsweep_store::Store;
use pellsweep_testkit::{Database, Process, eventually};
use serde_json::Value;
use sqlx::{Connection, PgConnection, Row, migrate::Migrate};

use crate::harness::*;

/// A database that a release left in mid-sweep.
struct Release {
    schema: i64,
    rows: &'static str,
    /// How many views it has in `public` and `wide`.
    views: usize,
    /// The sweeps to finish, as `submit` takes them. Any that the rows lack is submitted anew.
    sweeps: &'static [&'static str],
    /// `wide.coverage` once they are done.
    coverage: &'static [&'static str],
}

const ACROSS_9E18: &str = "--from 9e18-1e3 --to 9e18+1e3";

const RELEASES: [Release; 2] = [
    Release {
        schema: 3,
        rows: include_str!("released/mid_sweep.sql"),
        views: 10,
        sweeps: &["--to 1e6", ACROSS_9E18],
        coverage: &[
            "gap|2|1000000",
            "gap|8999999999999999000|9000000000000001000",
            "paper|2|29",
            "paper|31|40",
        ],
    },
    Release {
        schema: 6,
        rows: include_str!("released/schema_6_mid_sweep.sql"),
        views: 36,
        sweeps: &[
            "--to 1e6",
            "--from 126017001 --to 126018000",
            "--from 564017001 --to 564020000",
            ACROSS_9E18,
            "--from 9152140077779458001 --to 9152140077779460000",
            "--method paper --from 16 --to 200",
        ],
        coverage: &[
            "gap|2|1000000",
            "gap|126017001|126018000",
            "gap|564017001|564020000",
            "gap|8999999999999999000|9000000000000001000",
            "gap|9152140077779458001|9152140077779460000",
            "paper|2|11",
            "paper|13|200",
        ],
    },
];
const FIRST: &Release = &RELEASES[0];
const SCHEMA_6: &Release = &RELEASES[1];

const QUERIES: &str = include_str!("released/queries.sql");
/// What that release printed for the rows of [`SCHEMA_6`], with no worker alive.
const STATUS: &str = include_str!("released/schema_6_status.json");
const METRICS: &str = include_str!("released/schema_6_metrics.txt");

/// Columns and keys whose values follow the clock. Only their types are compared.
const TIMED: [&str; 5] = [
    "rate",
    "candidates_per_second",
    "eta",
    "eta_seconds",
    "silent_seconds",
];

impl Release {
    async fn database(&self) -> Database {
        database_of(self.schema, self.rows).await
    }

    /// The names of its views, from its database before the upgrade.
    async fn views(&self, db: &Database) -> Vec<String> {
        let names = "SELECT schemaname || '.' || viewname FROM pg_views WHERE schemaname IN ('public', 'wide')";
        let views = Vec::from_iter(db.sql(names).await.lines().map(String::from));
        assert_eq!(views.len(), self.views);
        views
    }

    /// Waits for its sweeps, and compares each with a sweep on this machine.
    async fn finish(&self, cluster: &Cluster) {
        for sweep in self.sweeps {
            let found = cluster
                .run(&format!("submit {sweep} --once --wait --json"))
                .await
                .json();
            let truth = cluster.run(&format!("sweep {sweep} --json")).await.json();
            assert_eq!(found["verdict"], "settled", "{sweep}");
            for key in ["candidates", "checksum"] {
                assert_eq!(found[key].as_str().unwrap(), truth[key], "{sweep}");
            }
        }
        cluster.until_done().await;
        let db = &cluster.db;
        assert_eq!(
            db.sql("TABLE wide.coverage ORDER BY 1, 2").await,
            self.coverage.join("\n")
        );
        let tally = "SELECT sum(candidates), sum(checksum) FROM ranges WHERE method = 'gap' AND b_to <= 1e6";
        assert_eq!(db.sql(tally).await, GAP_TO_1E6);
        assert_eq!(db.sql(BARRED).await, "dreamer\nfaulty");
    }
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
    db.sql(
        "UPDATE private.workers SET alive_until = '-infinity'; UPDATE private.leases SET expires_at = now();
         UPDATE private.cluster SET checker = NULL, checker_until = NULL",
    )
    .await;
    db
}

async fn upgrade(db: &Database) {
    let store = Store::connect(db.url()).await.unwrap();
    store.migrate().await.unwrap();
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

/// What the first release's queries and these views answer, each under its question.
async fn answers(db: &Database, views: &[String]) -> Vec<(String, String)> {
    let mut answers = Vec::new();
    for query in QUERIES.split(';').filter(|query| !query.trim().is_empty()) {
        answers.push((query.into(), db.sql(query).await));
        answers.push((query.into(), columns(db, query).await));
    }
    let timed = TIMED.join(",");
    for view in views {
        let rows =
            format!("SELECT (to_jsonb(v) - '{{{timed}}}'::text[])::text FROM {view} v ORDER BY 1");
        let shape = format!(
            "SELECT attname, format_type(atttypid, atttypmod), col_description(attrelid, attnum) IS NOT NULL,
                    obj_description(attrelid, 'pg_class') IS NOT NULL
             FROM pg_attribute WHERE attrelid = '{view}'::regclass ORDER BY attnum"
        );
        for question in [rows, shape] {
            let answer = db.sql(&question).await;
            answers.push((question, answer));
        }
    }
    answers
}

#[tokio::test]
async fn each_releases_views_give_the_same_rows_and_types_after_the_upgrade() {
    for release in &RELEASES {
        let db = release.database().await;
        let views = release.views(&db).await;
        let before = answers(&db, &views).await;
        upgrade(&db).await;
        for ((question, old), (_, new)) in before.into_iter().zip(answers(&db, &views).await) {
            assert_ne!(old, "", "schema {}: {question}", release.schema);
            assert_eq!(new, old, "schema {}: {question}", release.schema);
        }
    }
}

/// Asserts that `new` has all that `old` has. Its objects may have more keys.
fn assert_keeps(new: &Value, old: &Value, path: &str) {
    match old {
        Value::Object(old) => {
            for (key, old) in old {
                let path = format!("{path}.{key}");
                let new = new.get(key).unwrap_or_else(|| panic!("{path} is gone"));
                if !(TIMED.contains(&key.as_str()) && old.is_f64() && new.is_f64()) {
                    assert_keeps(new, old, &path);
                }
            }
        }
        Value::Array(old) => {
            assert_eq!(new.as_array().map(Vec::len), Some(old.len()), "{path}");
            for (place, old) in old.iter().enumerate() {
                assert_keeps(&new[place], old, &format!("{path}[{place}]"));
            }
        }
        _ => assert_eq!(new, old, "{path}"),
    }
}

/// A line of the metrics, less the value if it is a sample.
fn series(line: &str) -> &str {
    match line.split_once(' ') {
        Some((series, _)) if series != "#" => series,
        _ => line,
    }
}

#[tokio::test]
async fn status_and_the_metrics_keep_all_that_the_release_gave() {
    let db = SCHEMA_6.database().await;
    // Only recent work gives a sweep a rate and a time left.
    db.sql(
        "UPDATE private.activity SET minute = date_trunc('minute', now());
         UPDATE private.sweeps SET started_at = date_trunc('minute', now()) - interval '1 minute' WHERE started_at IS NOT NULL",
    )
    .await;
    upgrade(&db).await;
    let status = run(db.url(), "status --json").await.json();
    assert_keeps(&status, &serde_json::from_str(STATUS).unwrap(), "status");

    let mut cluster = Cluster::on(db, STEADY).await;
    let (_, metrics) = fetch(&mut cluster.coordinator, "/metrics").await;
    for old in METRICS.lines().map(series) {
        assert!(
            metrics.lines().map(series).any(|new| new == old),
            "{old} is not in {metrics}"
        );
    }
}

#[tokio::test]
async fn each_releases_sweeps_are_finished_under_a_users_own_views() {
    for release in &RELEASES {
        let db = release.database().await;
        let views = release.views(&db).await;
        let mine = |view: &str| format!("my_{}", view.replace('.', "_"));
        for view in &views {
            db.sql(&format!("CREATE VIEW {} AS TABLE {view}", mine(view)))
                .await;
        }
        db.sql("CREATE VIEW mine AS SELECT int8range(b_from, b_to), verdict(b_to) FROM my_public_coverage WHERE method = 'gap'").await;
        let waiting = db
            .sql("SELECT method, b_from, b_to FROM private.audits")
            .await;
        let mismatches = db.sql(MISMATCHES).await;

        let cluster = Cluster::on(db, QUICK).await;
        let _worker = cluster.worker("new");
        release.finish(&cluster).await;
        let db = &cluster.db;
        // Each audit that was waiting has compared a new digest with one that the release stored.
        let passed = "SELECT method, b_from, b_to FROM wide.audits WHERE state = 'passed' AND worker <> 'new'";
        let passed = db.sql(passed).await;
        let has_passed = |range| passed.lines().any(|line| line == range);
        assert!(
            !waiting.is_empty() && waiting.lines().all(has_passed),
            "{passed}"
        );
        assert_eq!(db.sql(MISMATCHES).await, mismatches);

        assert_eq!(
            db.sql("TABLE mine ORDER BY 1 LIMIT 1").await,
            "[2,1000000)|settled"
        );
        for view in &views {
            let mine = mine(view);
            let differences = format!(
                "(TABLE {view} EXCEPT TABLE {mine}) UNION ALL (TABLE {mine} EXCEPT TABLE {view})"
            );
            assert_eq!(db.sql(&differences).await, "", "{view}");
        }
    }
}

#[tokio::test]
async fn the_last_releases_worker_finishes_its_sweeps_and_agrees_with_a_new_one() {
    let [.., last] = &RELEASES;
    let db = last.database().await;
    let mismatches = db.sql(MISMATCHES).await;
    let cluster = Cluster::on(db, &format!("{QUICK} --audit-percent 100")).await;
    let Some(old) = cluster.released_worker("old") else {
        return;
    };
    last.finish(&cluster).await;
    drop(old);

    let db = &cluster.db;
    let audited = |worker| {
        format!("SELECT bool_and(audit = 'passed') FROM wide.ranges WHERE worker = '{worker}'")
    };
    let new = cluster.worker("new");
    db.wait_for(&audited("old"), "t").await;
    // It has a near miss, which the old worker must find too.
    cluster
        .succeed("submit --from 731099001 --to 731100000")
        .await;
    db.wait_for(
        "SELECT b FROM near_misses WHERE worker = 'new'",
        "731099798",
    )
    .await;
    drop(new);
    let _old = cluster.released_worker("old");
    db.wait_for(&audited("new"), "t").await;
    assert_eq!(db.sql(MISMATCHES).await, mismatches);
}

#[tokio::test]
async fn a_command_waits_for_migrations_under_way_but_starts_no_upgrade() {
    const INVITE: &str = "invite --address 127.0.0.1:1";
    let db = FIRST.database().await;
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
async fn an_upgrade_waits_for_an_open_reader_and_names_it() {
    let db = FIRST.database().await;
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

/// The bar keeps the coordinator from deciding the shortfalls while a test looks at them.
async fn database_with_imports() -> Database {
    let db = database_of(6, include_str!("released/schema_6_imports.sql")).await;
    let version = pellsweep_solver::VERSION;
    db.sql(&format!(
        "INSERT INTO private.barred_versions VALUES ('{version}')"
    ))
    .await;
    db
}

#[tokio::test]
async fn what_the_release_imported_comes_under_the_rules_on_trust() {
    let db = database_with_imports().await;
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

#[tokio::test]
async fn what_a_user_has_made_under_the_name_of_a_new_view_is_kept() {
    let db = database_with_imports().await;
    db.sql("CREATE TABLE results AS SELECT 7 AS mine; CREATE VIEW citable AS SELECT count(*) FROM coverage").await;
    let mut cluster = Cluster::on(db, STEADY).await;
    cluster.coordinator.logs("results_before_upgrade").await;
    let kept = "SELECT * FROM results_before_upgrade, citable_before_upgrade";
    assert_eq!(cluster.db.sql(kept).await, "7|4");
    assert!(cluster.db.sql_as_reader(kept).await.is_err());
    assert_eq!(
        cluster.db.sql_as_reader("TABLE citable").await.unwrap(),
        "gap|2|1000000000"
    );
}
