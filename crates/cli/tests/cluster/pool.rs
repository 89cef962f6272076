//! The store's pool of connections.

use pellsweep_store::Store;
use pellsweep_testkit::{Database, Postgres, eventually};
use tokio::task::JoinSet;

/// The sessions of the store. The tests' own have no name.
const POOLED: &str =
    "FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'pellsweep'";

async fn store_on(db: &Database) -> Store {
    let store = Store::connect(db.url()).await.unwrap();
    store.migrate().await.unwrap();
    store
}

#[tokio::test]
async fn a_call_that_is_given_up_takes_its_transaction_with_it() {
    let (db, holder) = (Database::new().await, "BEGIN; LOCK private.barred_versions");
    let store = store_on(&db).await;
    db.sql(holder).await;
    let waiting = "SELECT pid FROM pg_locks WHERE NOT granted AND relation = 'private.barred_versions'::regclass
                   AND database = (SELECT oid FROM pg_database WHERE datname = current_database())";
    let session = tokio::select! {
        outcome = store.answers() => panic!("{outcome:?}"),
        pid = async {
            db.wait_for(&format!("SELECT count(*) FROM ({waiting}) w"), "1").await;
            db.sql(waiting).await
        } => pid,
    };
    db.sql("COMMIT").await;

    // Lent again, that connection would commit here, and live on.
    store.answers().await.unwrap();
    let left = format!("SELECT count(*) {POOLED} AND pid = {session}");
    db.wait_for(&left, "0").await;
}

#[tokio::test]
async fn a_connection_that_was_cut_while_idle_fails_no_call() {
    let db = Database::new().await;
    let store = store_on(&db).await;
    let are_stale = format!("SELECT bool_and(state_change < now() - interval '2 s') {POOLED}");
    db.wait_for(&are_stale, "t").await;
    db.sql(&format!("SELECT pg_terminate_backend(pid) {POOLED}"))
        .await;
    db.wait_for(&format!("SELECT count(*) {POOLED}"), "0").await;
    store.answers().await.unwrap();
}

#[tokio::test]
async fn a_short_refusal_is_waited_out_and_a_long_one_is_named() {
    let server = Postgres::start();
    let db = Database::on(&server).await;
    store_on(&db).await;
    let allow = async |count: i32| {
        db.sql(&format!("ALTER ROLE guest CONNECTION LIMIT {count}"))
            .await
    };
    db.sql("CREATE ROLE guest LOGIN IN ROLE pellsweep_reader; GRANT SELECT ON _sqlx_migrations TO guest")
        .await;
    let url = db.reader_url().replace("pellsweep_reader", "guest");
    let store = Store::connect(&url).await.unwrap();
    let call = || {
        let store = store.clone();
        async move { store.expect_schema().await }
    };

    // There are more calls than the pool has places.
    allow(0).await;
    for outcome in JoinSet::from_iter((0..40).map(|_| call())).join_all().await {
        let error = outcome.unwrap_err().to_string();
        assert!(error.contains("too many connections"), "{error}");
    }

    let refusals = || server.log().matches("too many connections").count();
    let (before, patient) = (refusals(), tokio::spawn(call()));
    eventually("it is refused", async || refusals() > before).await;
    allow(-1).await;
    patient.await.unwrap().unwrap();
}
