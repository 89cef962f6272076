//! Names that could deceive whoever reads them.

use tonic::Code;

use crate::harness::*;

const DECEIVING: [&str; 4] = [
    "(coordinator)",
    "import:gap.jsonl",
    "=HYPERLINK(\"http://localhost\")",
    "left\u{202e}thgir",
];

#[tokio::test]
async fn a_new_worker_may_not_take_one_but_an_old_one_keeps_its_own() {
    let cluster = Cluster::start(STEADY).await;
    for name in DECEIVING {
        let refusal = cluster.hand(name).ask().await.unwrap_err();
        assert!(
            refusal.code() == Code::PermissionDenied && refusal.message().contains("--name"),
            "{refusal}"
        );
    }
    assert_eq!(cluster.db.sql("SELECT count(*) FROM workers").await, "0");

    for name in DECEIVING {
        let joined = format!(
            "INSERT INTO private.workers (invite_id, name, solver_version, kernel, threads) VALUES (1, '{name}', '', '', 1)"
        );
        cluster.db.sql(&joined).await;
        assert!(cluster.hand(name).is_idle().await);
    }
    let _worker = cluster.worker(DECEIVING[3]);
    cluster.succeed("submit --to 1000").await;
    cluster
        .db
        .wait_for("SELECT worker FROM ranges", DECEIVING[3])
        .await;
    let status = cluster.succeed("status").await;
    assert!(status.contains("left\\u{202e}thgir"), "{status}");
}

#[tokio::test]
async fn the_manuals_csv_recipe_passes_on_no_formula() {
    let cluster = Cluster::start(STEADY).await;
    assert!(cluster.hand("plain").is_idle().await);
    cluster
        .db
        .sql("UPDATE private.workers SET name = '=1+1' WHERE name = 'plain'")
        .await;
    let manual = include_str!("../../../../docs/sql.md");
    let recipes = manual.split("COPY (").skip(1);
    let queries = recipes.map(|rest| rest.split_once(") TO STDOUT").unwrap().0);
    let mut of_workers = queries.filter(|query| query.contains("FROM workers"));
    let rows = cluster.db.sql(of_workers.next().unwrap()).await;
    assert!(rows.starts_with("'=1+1|"), "{rows}");
}
