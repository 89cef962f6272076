//! Families of systems and ranges of triples in the cluster.

use pellsweep_protocol::v1::Outcome::*;
use pellsweep_workload::{Case, RangeResult};
use serde_json::{Value, json};

use crate::{desk::Desk, harness::*};

const CITABLE: &str = "SELECT first, last FROM citable ORDER BY 1";
const SUMS: &str =
    "SELECT sum(count), sum(solutions), sum(checksum) % 9223372036854775808 FROM results";
/// From a separate program: the D(256)-triples up to 300, their extensions, and the sum of those.
const TRIPLES_OF_256: &str = "289|197|8138665";
const KEY_OF_256: &str = "triples n=256";

fn sums(summary: &Value) -> String {
    let sums = ["systems", "solutions", "checksum"].map(|key| summary[key].as_str().unwrap());
    sums.join("|")
}

/// As a solver that applies the formula for regular extensions would, it leaves these findings out.
fn hide(result: &mut RangeResult, is_hidden: impl Fn(&Case) -> bool) {
    let family = result.workload.family().unwrap();
    for case in result.findings.extract_if(.., |case| is_hidden(case)) {
        let unexpected = family.unexpected(&case.instance()).unwrap();
        result.counts.as_mut().unwrap().solutions -= unexpected.count;
        result.tally.checksum -= unexpected.checksum;
    }
}

#[tokio::test]
async fn irregular_quadruples_reach_the_view_and_survive_an_export() {
    let (first, second) = (Desk::with(QUICK).await, Desk::new().await);
    let (cluster, db) = (&first.cluster, &first.cluster.db);
    let _workers = ["one", "other"].map(|name| cluster.worker(name));
    let waited = cluster
        .run("submit --wait triples --to 300 --n 256 --json")
        .await;
    let alone = cluster.run("triples --to 300 --n 256 --json").await;
    assert_eq!((waited.code, waited.json()), (Some(3), alone.json()));
    assert_eq!(sums(&waited.json()), TRIPLES_OF_256);
    assert_eq!(db.sql(SUMS).await, TRIPLES_OF_256);
    let findings = "SELECT count(*) FROM findings WHERE NOT known AND parameters ?& '{a,b,c}'";
    assert_eq!(db.sql_as_reader(findings).await.unwrap(), "38");
    let holes =
        "SELECT sum(last - first + 1) + (SELECT count(DISTINCT at) FROM findings) FROM citable";
    assert_eq!(db.sql(holes).await, "300");

    let file = first.path("export");
    cluster.succeed(&format!("export --out {file}")).await;
    assert_eq!(cluster.run(&format!("verify {file}")).await.code, Some(3));
    second.cluster.succeed(&format!("import {file}")).await;
    for query in [SUMS, findings, CITABLE] {
        assert_eq!(second.cluster.db.sql(query).await, db.sql(query).await);
    }
}

#[tokio::test]
async fn a_sweep_of_triples_goes_on_from_an_imported_file() {
    let desk = Desk::new().await;
    let (cluster, file) = (&desk.cluster, desk.path("part"));
    cluster
        .succeed(&format!("triples --to 1000 --out {file}"))
        .await;
    cluster.succeed(&format!("import {file}")).await;
    assert_eq!(cluster.db.sql(CITABLE).await, "1|1000");
    let _worker = cluster.worker("one");
    let waited = cluster.run("submit triples --to 1500 --wait --json").await;
    assert_eq!(sums(&waited.json()), "2282|2294|356457198040");
    assert_eq!(cluster.db.sql(CITABLE).await, "1|1500");
    let new = "SELECT min(first) FROM results WHERE worker = 'one'";
    assert_eq!(cluster.db.sql(new).await, "1001");
}

#[tokio::test]
async fn the_recount_catches_a_worker_that_skips_triples_or_extensions() {
    let faults: [fn(&mut RangeResult); 3] = [
        |result| result.tally.candidates -= 1,
        |result| result.tally.checksum -= 120,
        |result| result.counts.as_mut().unwrap().solutions -= 1,
    ];
    let cluster = Cluster::start(STEADY).await;
    cluster.succeed("submit triples --to 100").await;
    for (number, fault) in faults.into_iter().enumerate() {
        let mut hand = cluster.hand_for(&format!("hand-{number}"), "triples n=1");
        assert_eq!(hand.work_span(fault).await, Counted);
        let caught = "SELECT count(*) FROM disagreements WHERE (found_by, outcome) = ('tally check', 'wrong')";
        cluster.db.wait_for(caught, &(number + 1).to_string()).await;
        assert_eq!(cluster.db.sql(CITABLE).await, "");
    }
    assert_eq!(cluster.db.sql(BARRED).await, "hand-0\nhand-1\nhand-2");
    cluster
        .hand_for("honest", "triples n=1")
        .work_span(|_| {})
        .await;
    cluster.db.wait_for(CITABLE, "1|100").await;
}

#[tokio::test]
async fn an_audit_catches_a_worker_that_reports_only_the_regular_extensions() {
    let hide_all = |result: &mut RangeResult| hide(result, |_| true);
    // The other finding at that value still makes it a hole, and the votes cannot tell by that.
    let hide_one_of_two = |result: &mut RangeResult| {
        let pair = result
            .findings
            .windows(2)
            .find(|pair| pair[0].at == pair[1].at);
        let hidden = pair.unwrap()[0].clone();
        hide(result, |case| *case == hidden);
    };
    for fault in [hide_all, hide_one_of_two] {
        let cluster = Cluster::start(STEADY).await;
        cluster.succeed("submit triples --to 300 --n 256").await;
        let mut blind = cluster.hand_for("blind", KEY_OF_256);
        assert_eq!(blind.work_span(fault).await, Counted);
        cluster
            .db
            .wait_for("SELECT tally_checked FROM results", "t")
            .await;

        let mut honest = cluster.hand_for("honest", KEY_OF_256);
        assert_eq!(honest.work_span(|_| {}).await, Compared);
        assert_eq!(cluster.db.sql(BARRED).await, "blind");
        assert_eq!(cluster.db.sql(CITABLE).await, "");
        let mut late = cluster.hand_for("late", KEY_OF_256);
        assert_eq!(late.work_span(fault).await, Refuted);
        assert_eq!(honest.work_span(|_| {}).await, Counted);
        assert_eq!(cluster.db.sql(SUMS).await, TRIPLES_OF_256);
    }
}

#[tokio::test]
async fn an_invented_finding_is_refuted_and_true_ones_beside_it_are_found_later() {
    let cluster = Cluster::start(STEADY).await;
    cluster.succeed("submit triples --to 300 --n 256").await;
    let invent = |result: &mut RangeResult| {
        let others = vec![1.into(), 2.into()];
        result.findings.push(Case { at: 3, others });
    };
    let mut dreamer = cluster.hand_for("dreamer", KEY_OF_256);
    assert_eq!(dreamer.work_span(invent).await, Refuted);
    cluster
        .hand_for("honest", KEY_OF_256)
        .work_span(|_| {})
        .await;
    let counts = "SELECT exceptions, refuted_claims FROM workloads";
    assert_eq!(cluster.db.sql(counts).await, "38|1");
}

#[tokio::test]
async fn a_family_is_citable_only_once_a_second_worker_has_run_all_of_it() {
    let cluster = Cluster::start(QUICK).await;
    let words = "extend k-1 k+1 16k^3-4k --for k=-3..200 --json";
    let _one = cluster.worker("one");
    let waited = cluster.run(&format!("submit --wait {words}")).await;
    assert_eq!(waited.json(), cluster.run(words).await.json());
    assert_eq!(
        json!([
            waited.code,
            waited.json()["systems"],
            waited.json()["skipped"]
        ]),
        json!([0, "199", "5"])
    );
    assert_eq!(cluster.db.sql(CITABLE).await, "");
    let _other = cluster.worker("other");
    cluster.db.wait_for(CITABLE, "-3|200").await;

    // The same family in other words is not swept again.
    let again = "submit --once extend 1+k k-1 4k(4k^2-1) --for k=-3..200";
    assert!(
        cluster
            .succeed(again)
            .await
            .contains("was submitted before")
    );
}

#[tokio::test]
async fn a_sweep_with_a_finding_everywhere_is_paused() {
    let cluster = Cluster::start(STEADY).await;
    let _worker = cluster.worker("one");
    let words = "system x^2-2z^2=1 y^2-k*z^2=1 --for k=3..1e5";
    let waited = cluster.run(&format!("submit --wait {words}")).await;
    assert_eq!(waited.code, Some(3), "{waited:?}");
    assert!(
        waited.stdout.contains("--expect") && waited.stdout.contains("not swept"),
        "{waited:?}"
    );
    assert_eq!(cluster.db.sql("SELECT state FROM sweeps").await, "paused");
}

#[tokio::test]
async fn what_cannot_be_swept_is_refused_before_anything_is_queued() {
    let cluster = Cluster::start(STEADY).await;
    for (words, cause) in [
        ("extend k-1 k+1 4m --for k=2..9", "m"),
        ("extend k-1 k+1 4k --for k=9..2", "reversed"),
        ("extend 1 3 8", "--for"),
        (
            "system x^2-a*z^2=1 y^2-b*z^2=1 --for b=2..3 --for a=2..1e15",
            "axis",
        ),
        ("--to 9 triples --to 9", "range of b"),
        ("--problem common-z --method paper --to 9", "main system"),
        ("--problem common-z --to 1e17", "10^16"),
    ] {
        let outcome = cluster.run(&format!("submit {words}")).await;
        outcome.fails_with(2, cause);
    }
    assert_eq!(cluster.db.sql("SELECT count(*) FROM sweeps").await, "0");
}
