//! `sweep --problem common-z`, with its files.

use serde_json::{Value, json};

use crate::run::{Folder, run};

const SWEEP: &str = "sweep --problem common-z";

fn kinds_of_problem(folder: &Folder, line: &Value) -> Vec<Value> {
    folder.write("edited", format!("{line}\n"));
    let review = folder
        .run("verify edited --samples 0 --json")
        .exits(1)
        .json();
    assert_eq!(review["statement"], Value::Null);
    let problems = review["problems"].as_array().unwrap();
    problems.iter().map(|it| it["kind"].clone()).collect()
}

#[test]
fn it_finds_the_first_pair_and_calls_it_known() {
    let summary = run(&format!("{SWEEP} --to 1000 --json")).exits(0).json();
    let keys = ["workload", "verdict", "candidates", "checksum", "findings"];
    assert_eq!(
        json!(keys.map(|key| &summary[key])),
        json!(["common-z", "settled", "2680", "625969",
               [{"parameters": {"a": "3", "b": "783"}, "z1": "1", "z2": "56", "known": true}]])
    );
    run(&format!("{SWEEP} --to 1000")).prints("known       b = 783, a = 3: z = 1 and z = 56");
}

#[test]
fn shards_merge_into_a_file_that_may_be_cited() {
    let folder = Folder::new();
    for shard in 1..=3 {
        folder
            .run(&format!("{SWEEP} --to 1e5 --shard {shard}/3 --out {shard}"))
            .exits(0);
    }
    folder.run("merge 3 1 2 --out all").exits(0);
    let resumed = folder.run(&format!("{SWEEP} --to 1e5 --out all --json"));
    assert_eq!(
        resumed.json(),
        run(&format!("{SWEEP} --to 1e5 --json")).json()
    );
    folder
        .run("verify all")
        .exits(0)
        .prints("every line has the true tally, counted without the solver")
        .prints("every pair of Bennett's family in that range is listed")
        .prints("b = 2 to 100000, for each of these b and every a < b")
        .prints("the tally is 340696 candidates with checksum 11287780891");
}

#[test]
fn verify_rejects_the_lines_of_a_solver_that_skips_a_part_of_its_work() {
    let folder = Folder::new();
    let honest = run(&format!("{SWEEP} --to 1e7 --json")).exits(0).json();
    type Edit = fn(&mut Value);
    let edits: [(Edit, &[&str]); 5] = [
        (|line| line["findings"] = json!([]), &["missed_finding"]),
        (
            |line| line["near_misses"] = json!({"count": "0", "checksum": "0", "closest": []}),
            &["shortfall"],
        ),
        (|line| line["candidates"] = json!("35446215"), &["tally"]),
        (
            |line| line["near_misses"]["closest"][0]["k"] = json!("9"),
            &["false_near_miss"],
        ),
        (
            |line| {
                line["findings"][0]["z2"] = json!("57");
                line["verdict"] = json!("exception");
            },
            &["missed_finding", "false_exception"],
        ),
    ];
    for (edit, expected) in edits {
        let mut line = honest.clone();
        edit(&mut line);
        assert_eq!(json!(kinds_of_problem(&folder, &line)), json!(expected));
    }
}

#[test]
fn a_sweep_does_not_resume_from_a_line_that_lacks_a_pair() {
    let folder = Folder::new();
    let mut line = run(&format!("{SWEEP} --to 1000 --json")).json();
    line["findings"] = json!([]);
    folder.write("file", format!("{line}\n"));
    let cause = "it misses a known finding: b = 783";
    folder
        .run(&format!("{SWEEP} --to 2000 --out file"))
        .exits(1)
        .notes(cause);
    folder.run("merge file").refuses(1, cause);
}

#[test]
fn its_limit_and_its_method_are_named() {
    run(&format!("{SWEEP} --to 1e16+1")).refuses(2, "10^16");
    run(&format!("{SWEEP} --to 9 --method paper")).refuses(2, "for the main system");
}
