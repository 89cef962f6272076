//! The system with a common z in the cluster. Its sweeps have real findings.

use pellsweep_protocol::v1::Outcome::*;
use pellsweep_store::{Recounted, Store};
use pellsweep_workload::{NearMisses, RangeResult};

use crate::{
    desk::{Desk, bare, rewrite},
    harness::*,
};

const CITABLE: &str = "SELECT first, last FROM citable WHERE workload = 'common-z'";
const FINDINGS: &str = "SELECT at, parameters ->> 'a', parameters ->> 'z1', parameters ->> 'z2'
                        FROM findings WHERE known AND workload = 'common-z' ORDER BY 1";
/// Bennett's family up to 10⁶, by its formula.
const BENNETT: &str = "783|3|1|56\n10403|8|1|204\n61503|15|1|496\n152099|3|1|780\n\
                       240099|24|1|980\n725903|35|1|1704";

#[tokio::test]
async fn bennetts_pairs_reach_the_view_and_leave_no_hole() {
    let (first, second) = (Desk::with(QUICK).await, Desk::new().await);
    let (cluster, db) = (&first.cluster, &first.cluster.db);
    let _workers = ["one", "other"].map(|name| cluster.worker(name));
    let words = "--problem common-z --to 1e6 --json";
    let waited = cluster.run(&format!("submit --wait {words}")).await;
    assert_eq!(waited.code, Some(0), "{waited:?}");
    assert_eq!(
        waited.json(),
        cluster.run(&format!("sweep {words}")).await.json()
    );
    let tally = "SELECT sum(count), sum(checksum) FROM results WHERE tally_checked";
    assert_eq!(db.sql(tally).await, "3502271|468126658362");
    assert_eq!(db.sql(FINDINGS).await, BENNETT);
    assert_eq!(db.sql(CITABLE).await, "2|1000000");
    assert_eq!(cluster.coverage().await, "");

    let file = first.path("export");
    cluster
        .succeed(&format!("export --problem common-z --out {file}"))
        .await;
    second.cluster.succeed(&format!("import {file}")).await;
    for query in [tally, FINDINGS, CITABLE] {
        assert_eq!(second.cluster.db.sql(query).await, db.sql(query).await);
    }
}

#[tokio::test]
async fn a_worker_that_misses_a_pair_or_a_candidate_is_barred() {
    let cluster = Cluster::start(STEADY).await;
    cluster.succeed("submit --problem common-z --to 1000").await;
    let mut blind = cluster.hand_for("blind", "common-z");
    assert_eq!(
        blind.work_span(|result| result.findings.clear()).await,
        Refuted
    );
    let mut hasty = cluster.hand_for("hasty", "common-z");
    assert_eq!(
        hasty.work_span(|result| result.tally.candidates -= 1).await,
        Counted
    );
    cluster.db.wait_for(BARRED, "blind\nhasty").await;
    assert_eq!(cluster.db.sql(CITABLE).await, "");
}

#[tokio::test]
async fn a_worker_that_judges_nothing_is_never_citable() {
    let cluster = Cluster::start(STEADY).await;
    // Each range is too short to fall short alone.
    for from in (0..8).map(|part| 20_000_001 + part * 1_000_000) {
        let to = from + 999_999;
        cluster
            .succeed(&format!(
                "submit --problem common-z --from {from} --to {to}"
            ))
            .await;
    }
    let mut idle = cluster.hand_for("idle", "common-z");
    let find_none = |result: &mut RangeResult| result.near_misses = Some(NearMisses::default());
    for _ in 0..3 {
        assert_eq!(idle.work_span(find_none).await, Counted);
    }
    // With no other worker, the coordinator runs them again.
    cluster.db.wait_for(BARRED, "idle").await;
    assert_eq!(cluster.db.sql(CITABLE).await, "");
}

#[tokio::test]
async fn an_imported_line_without_near_misses_waits_for_an_audit() {
    let desk = Desk::new().await;
    let file = desk.file("bare", "--problem common-z --to 1000").await;
    rewrite(&file, bare);
    let said = desk.cluster.succeed(&format!("import {file}")).await;
    assert!(said.contains("not citable until audited"), "{said}");
    assert_eq!(desk.cluster.db.sql(CITABLE).await, "");
    let _auditor = desk.cluster.worker("auditor");
    desk.cluster.db.wait_for(CITABLE, "2|1000").await;
}

#[tokio::test]
async fn a_range_that_the_sample_of_recounts_passes_over_needs_an_audit() {
    let cluster = Cluster::start(STEADY).await;
    // No recount comes by itself, so the test can say what became of it.
    let submit = "submit --problem common-z --skip-tally-check";
    let (mut one, mut claims) = (cluster.hand_for("one", "common-z"), Vec::new());
    for range in ["--to 500", "--from 501 --to 1000"] {
        cluster.succeed(&format!("{submit} {range}")).await;
        one.work_span(|_| {}).await;
    }
    let store = Store::connect(cluster.db.url()).await.unwrap();
    for span in store.find_sweeps("2").await.unwrap() {
        claims.extend(store.finished(&span).await.unwrap());
    }
    let found = Recounted {
        passed_over: vec![&claims[0].0],
        ..Recounted::default()
    };
    store.record_tallies(&found).await.unwrap();
    let unchecked = "SELECT first FROM results WHERE tally_checked IS NULL";
    assert_eq!(cluster.db.sql(unchecked).await, "501");
    assert_eq!(cluster.db.sql(CITABLE).await, "");
    let _auditor = cluster.worker("auditor");
    cluster.db.wait_for(CITABLE, "501|1000").await;
}
