//! What an imported line needs before it may be cited.

use std::fs;

use pellsweep_solver::wide::{Method, NearMisses, Report};
use serde_json::json;

use crate::{
    desk::{Desk, bare, idle, rewrite},
    harness::*,
};

const AUDITS: &str = "SELECT worker, reason, state FROM audits ORDER BY b_from";

impl Desk {
    async fn import(&self, path: &str) -> String {
        self.cluster.succeed(&format!("import {path}")).await
    }

    /// What may be cited, by the view. `status` must not say more.
    async fn citable(&self) -> String {
        let view = self.cluster.db.sql(CHECKED).await;
        let status = self.cluster.run("status --json").await.json();
        for part in status["checked"].as_array().unwrap() {
            let row = ["method", "from", "to"].map(|key| part[key].as_str().unwrap());
            assert!(view.lines().any(|line| line == row.join("|")), "{status}");
        }
        view
    }
}

#[tokio::test]
async fn a_line_without_near_misses_waits_for_a_run_that_has_them() {
    let desk = Desk::new().await;
    let (cluster, file) = (&desk.cluster, desk.file("old", "--to 2e10").await);
    rewrite(&file, bare);
    let told = desk.import(&file).await;
    assert!(
        told.contains("old: 1 range not citable until audited: no evidence"),
        "{told}"
    );
    assert_eq!(desk.citable().await, "");
    assert_eq!(
        cluster.db.sql(AUDITS).await,
        "import:old|no evidence|waiting"
    );
    assert_eq!(
        cluster.db.sql("SELECT state FROM progress").await,
        "auditing"
    );

    // A second worker is alive, so the coordinator leaves the deciding run to it.
    let (mut lazy, mut keen) = (cluster.hand("lazy"), cluster.hand("keen"));
    let held = lazy.lease().await;
    assert!(keen.is_idle().await);
    let find_none = |report: &mut Report| report.near_misses = Some(NearMisses::default());
    lazy.finish(&held, find_none).await;
    assert_eq!(desk.citable().await, "");
    keen.work(honest).await;
    cluster.db.wait_for(CHECKED, "gap|2|20000000000").await;
    assert_eq!(cluster.db.sql(BARRED).await, "lazy");
}

#[tokio::test]
async fn the_audit_that_cleared_a_line_can_be_taken_back() {
    let desk = Desk::new().await;
    let file = desk.file("old", "--to 1e6").await;
    rewrite(&file, bare);
    desk.import(&file).await;
    desk.cluster.hand("hand").work(honest).await;
    assert_eq!(desk.citable().await, "gap|2|1000000");
    desk.cluster.succeed("requeue --worker hand").await;
    assert_eq!(desk.citable().await, "");
}

#[tokio::test]
async fn idle_lines_are_summed_over_files() {
    let desk = Desk::new().await;
    // Each expects 5.5 near misses, so that finding none is no surprise.
    for (name, range, is_short) in [
        ("first", "--to 1e9", false),
        ("second", "--from 1e9+1 --to 4e9", true),
    ] {
        let file = desk.file(name, range).await;
        rewrite(&file, idle);
        let told = desk.import(&file).await;
        assert_eq!(
            told.contains("first: 1 range not citable"),
            is_short,
            "{told}"
        );
    }
    assert_eq!(desk.citable().await, "");

    // With no worker, the coordinator makes the runs that decide.
    let barred = "SELECT worker FROM mismatches WHERE outcome = 'wrong' ORDER BY 1";
    desk.cluster
        .db
        .wait_for(barred, "import:first\nimport:second")
        .await;
    assert_eq!(desk.cluster.coverage().await, "");
}

#[tokio::test]
async fn withdrawn_work_does_not_come_back_by_a_file() {
    let desk = Desk::new().await;
    let cluster = &desk.cluster;
    cluster.succeed("submit --to 1e4").await;
    cluster.hand("suspect").work(honest).await;
    let export = desk.path("export");
    cluster.succeed(&format!("export --out {export}")).await;
    cluster.succeed("requeue --worker suspect --bar").await;
    let told = desk.import(&export).await;
    assert!(
        told.contains("not citable until audited: a run that was withdrawn"),
        "{told}"
    );

    let file = desk.file("file", "--from 1e5 --to 1e6").await;
    desk.import(&file).await;
    assert_eq!(desk.citable().await, "gap|100000|1000000");
    cluster.succeed("requeue --import file --bar").await;
    fs::write(&file, fs::read_to_string(&file).unwrap() + "\n").unwrap();
    desk.import(&file).await;
    assert_eq!(desk.citable().await, "");

    // Nor as a part of a longer line.
    cluster.succeed("requeue --import file --bar").await;
    desk.import(&desk.file("sum", "--from 2e4 --to 2e6").await)
        .await;
    assert_eq!(desk.citable().await, "");
    let mut hand = cluster.hand("hand");
    hand.work(honest).await;
    hand.work(honest).await;
    assert_eq!(desk.citable().await, "gap|2|10000\ngap|20000|2000000");
}

#[tokio::test]
async fn a_paper_line_is_audited_and_one_too_long_for_that_is_swept_again() {
    let desk = Desk::new().await;
    let cluster = &desk.cluster;
    let file = desk.file("paper", "--method paper --to 1000").await;
    assert!(desk.import(&file).await.contains("not citable"));
    let mut hand = cluster.hand("hand");
    hand.work(honest).await;
    assert_eq!(desk.citable().await, "paper|2|1000");

    rewrite(&file, |line| {
        line.as_object_mut().unwrap().remove("part_of");
        (line["from"], line["to"]) = (json!("100000000000"), json!("1000000000000"));
        (line["candidates"], line["checksum"]) = (json!("0"), json!("0"));
        line["non_squares"] = json!("899999316228");
        line["largest"] = json!({"log_epsilon": 1e8, "c_m": "1000000000000000000000000000000", "c_n1": 99, "c_n2": 99});
    });
    assert!(
        desk.import(&file)
            .await
            .contains("1 range too long for one audit")
    );
    cluster.db.wait_for("TABLE coverage", "paper|2|1000").await;
    let (method, range) = hand.lease().await.task.work().unwrap();
    assert!(method == Method::Paper && range.from() == 10u128.pow(11) && range.count() < 1 << 30);
}

#[tokio::test]
async fn lines_with_evidence_are_citable_at_once_and_drawn_at_the_coordinators_rate() {
    let desk = Desk::with("--audit-percent 100").await;
    let db = &desk.cluster.db;
    let told = desk.import(&desk.file("record", "--to 1e6").await).await;
    assert_eq!(told, "record: imported 1 range");
    db.wait_for(AUDITS, "import:record|routine|waiting").await;
    assert_eq!(desk.citable().await, "gap|2|1000000");
    desk.cluster.until_done().await;
    desk.cluster.hand("hand").work(honest).await;
    assert_eq!(db.sql(AUDITS).await, "import:record|routine|passed");
}

#[tokio::test]
async fn a_b_that_was_given_up_on_stays_undecided_through_a_file() {
    let (first, second) = (Desk::new().await, Desk::new().await);
    let mut hand = first.cluster.hand("hand");
    first.cluster.succeed("submit --to 23").await;
    hand.work(honest).await;
    first.cluster.succeed("submit --to 24").await;
    while let Some(held) = hand.ask().await.unwrap() {
        hand.fail(&held).await;
    }
    let file = first.path("export");
    first.cluster.succeed(&format!("export --out {file}")).await;
    assert_eq!(
        first.cluster.run(&format!("verify {file}")).await.code,
        Some(4)
    );
    assert_eq!(second.import(&file).await, "export: imported 2 ranges");
    assert_eq!(second.citable().await, "gap|2|23");
    assert_eq!(
        second.cluster.db.sql("SELECT verdict(24)").await,
        "undecided"
    );

    second.cluster.succeed("submit --to 24").await;
    second.cluster.hand("hand").work(honest).await;
    assert!(second.import(&file).await.ends_with("2 finished already"));
    second.cluster.db.wait_for(CHECKED, "gap|2|24").await;
}
