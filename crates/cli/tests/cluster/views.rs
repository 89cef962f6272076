//! The SQL interface, and what the tables themselves forbid.

use pellsweep_migrations::{CURRENT_VIEWS, MIGRATOR};
use pellsweep_testkit::{Process, postgres_program};
use sha2::{Digest, Sha256};

use crate::harness::*;

#[tokio::test]
async fn every_view_and_column_has_a_comment() {
    let cluster = Cluster::start(STEADY).await;
    let counts = "SELECT count(*) > 240, count(*) FILTER (WHERE obj_description(c.oid) IS NULL OR col_description(c.oid, attnum) IS NULL)
                  FROM pg_class c JOIN pg_attribute ON attrelid = c.oid WHERE relkind = 'v' AND relnamespace::regnamespace::text IN ('public', 'wide')";
    assert_eq!(cluster.db.sql(counts).await, "t|0");
}

#[tokio::test]
async fn verdict_answers_for_exactly_the_b_that_was_written() {
    let cluster = Cluster::start(STEADY).await;
    cluster.succeed("submit --from 9e18-10 --to 9e18-1").await;
    cluster.succeed("submit --from 100 --to 1000").await;
    let mut hand = cluster.hand("hand");
    hand.work(honest).await;
    hand.work(honest).await;
    let inside = "SELECT verdict(100), verdict(1e3), verdict(10^3), verdict(9e18 - 1), verdict(8999999999999999990)";
    assert_eq!(cluster.db.sql(inside).await, ["settled"; 5].join("|"));
    let outside = "SELECT verdict(99), verdict(1001), verdict(-5), verdict(9e18), verdict(8999999999999999989)";
    assert_eq!(cluster.db.sql(outside).await, ["not swept"; 5].join("|"));
    for inexact in ["100.5", "9 * 10^18 - 1"] {
        let error = cluster
            .db
            .sql_as_reader(&format!("SELECT verdict({inexact})"))
            .await
            .unwrap_err();
        assert!(error.contains("whole number"), "{error}");
    }
}

/// No true exception is known, so this one is planted in the table.
#[tokio::test]
async fn a_confirmed_exception_overrides_every_report() {
    let cluster = Cluster::start(STEADY).await;
    let mut hand = cluster.hand("hand");
    for method in ["gap", "paper"] {
        cluster
            .succeed(&format!("submit --method {method} --to 100"))
            .await;
        hand.work(honest).await;
    }
    cluster.db.sql(&planted_exception("24")).await;
    assert_eq!(
        cluster.coverage().await,
        "gap|2|23\ngap|25|100\npaper|2|23\npaper|25|100"
    );
    let verdicts = "SELECT verdict(24) UNION SELECT verdict FROM ranges UNION SELECT verdict FROM bounds WHERE b = 24";
    assert_eq!(cluster.db.sql(verdicts).await, "exception");
    assert_eq!(
        cluster
            .succeed("export")
            .await
            .matches(r#""verdict":"exception""#)
            .count(),
        2
    );
    assert!(
        cluster
            .succeed("status")
            .await
            .starts_with("CONFIRMED EXCEPTIONS: 1")
    );
}

#[tokio::test]
async fn finished_ranges_of_one_workload_cannot_overlap() {
    let cluster = Cluster::start(STEADY).await;
    // Near 9e18 a double cannot tell neighbours apart.
    for start in ["-1e30", "-9e18", "-5", "1", "9e18 - 100", "1e30 - 100"] {
        let is_stored = async |workload: &str, first: u8, last: u8| {
            let key = format!("'{workload} {start} {first} {last}'");
            let insert = format!(
                "DO $$ BEGIN
                 INSERT INTO private.reports (lease_key, worker_id, solver_version, sweep_id, workload, first, last, work,
                                              keep_bounds, candidates, checksum, digest, seconds, state)
                 VALUES ({key}, 1, '', 1, '{workload}', {start} + {first}, {start} + {last}, 0, false, 0, 0, '', 0, 'counted');
                 EXCEPTION WHEN exclusion_violation THEN END $$;
                 SELECT count(*) FROM private.reports WHERE lease_key = {key}"
            );
            cluster.db.sql(&insert).await == "1"
        };
        assert!(is_stored("gap", 2, 4).await, "{start}");
        for (first, last) in [(0, 2), (3, 3), (4, 5), (1, 5)] {
            assert!(!is_stored("gap", first, last).await, "{start} + {first}");
        }
        for (workload, first, last) in [("gap", 1, 1), ("gap", 5, 5), ("paper", 2, 4)] {
            assert!(is_stored(workload, first, last).await, "{start} + {first}");
        }
    }
}

/// An upgrade makes the views anew only when it has a migration to run.
#[test]
fn the_views_change_only_with_a_new_migration() {
    let version = MIGRATOR.iter().last().unwrap().version;
    let hash = Sha256::digest(CURRENT_VIEWS);
    assert_eq!(
        (version, u32::from_be_bytes(hash[..4].try_into().unwrap())),
        (9, 1699244552),
        "if the schema is released, add a migration; then put the new pair here"
    );
}

#[tokio::test]
async fn a_view_that_stops_at_9e18_says_so_and_citable_goes_on() {
    let cluster = Cluster::start(STEADY).await;
    let notices = async |view: &str| {
        let mut psql = std::process::Command::new(postgres_program("psql"));
        psql.args([&cluster.db.reader_url(), "-Xc", &format!("TABLE {view}")]);
        let outcome = Outcome::of(Process::spawn(&mut psql)).await;
        assert_eq!(outcome.code, Some(0), "{outcome:?}");
        outcome.stderr.matches("stops at b = 9e18").count()
    };
    let mut hand = cluster.hand("hand");
    cluster.succeed("submit --from 9e18-9 --to 9e18+9").await;
    hand.work(honest).await;
    assert_eq!(notices("coverage").await, 0);
    hand.work(honest).await;
    cluster
        .db
        .wait_for(
            "TABLE citable",
            "gap|8999999999999999991|9000000000000000009",
        )
        .await;
    for view in [
        "coverage",
        "checked_coverage",
        "ranges",
        "near_misses",
        "near_miss_counts",
    ] {
        assert_eq!(notices(view).await, 1, "{view}");
    }
    for view in ["citable", "results", "findings", "wide.coverage"] {
        assert_eq!(notices(view).await, 0, "{view}");
    }
}
