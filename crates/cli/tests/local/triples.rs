//! `triples`, and the files of families.

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::run::{Folder, run};

const IRREGULAR: &str = "triples --to 300 --n 256";

fn sums(summary: &Value) -> Value {
    json!(["systems", "solutions", "checksum"].map(|key| &summary[key]))
}

#[test]
fn shards_and_threads_give_the_true_counts() {
    let folder = Folder::new();
    for shard in 1..=3 {
        let words =
            format!("triples --to 600 --n 4 --shard {shard}/3 --threads {shard} --out {shard}");
        folder.run(&words).exits(0);
    }
    folder.run("merge 1 2 3 --out all").exits(0);
    let resumed = folder
        .run("triples --to 600 --n 4 --out all --json")
        .notes("resuming");
    assert_eq!(sums(&resumed.json()), json!(["723", "738", "1930169740"]));
    assert_eq!(resumed.json(), run("triples --to 600 --n 4 --json").json());
}

#[test]
fn a_shared_end_is_counted_once() {
    let folder = Folder::new();
    folder.write("low", run("triples --to 120 --json").stdout);
    folder.write("high", run("triples --from 120 --to 1500 --json").stdout);
    folder.run("merge low high --out all").exits(0);
    let whole = folder.run("triples --to 1500 --out all --json").json();
    assert_eq!(whole, run("triples --to 1500 --json").json());
    assert_eq!(sums(&whole), json!(["2282", "2294", "356457198040"]));
}

#[test]
fn findings_fill_a_screen_and_the_rerun_command_works() {
    let shown = run(IRREGULAR)
        .exits(3)
        .prints("and 28 more, which --json lists");
    assert!(shown.stdout.lines().count() < 25, "{}", shown.stdout);
    let command = shown
        .stdout
        .lines()
        .find_map(|line| line.strip_prefix("to rerun    pellsweep "));
    let folder = Folder::new();
    folder
        .run(&command.unwrap().replace('\'', ""))
        .exits(0)
        .prints("complete");
    assert_eq!(
        folder.path("").read_dir().unwrap().count(),
        1,
        "a certificate"
    );
}

#[test]
fn verify_recounts_them_and_runs_them_again() {
    let (folder, honest) = (Folder::new(), run(&format!("{IRREGULAR} --json")).json());
    folder.write("file", format!("{honest}\n"));
    folder
        .run("verify file")
        .exits(3)
        .prints("every line has the true tally, counted without the solver")
        .prints("rerun      1 of 1 line");
    type Edit = fn(&mut Value);
    let edits: [(Edit, &str); 4] = [
        (|line| line["systems"] = json!("288"), "has 289 systems"),
        (
            |line| line["solutions"] = json!("196"),
            "the solutions for c = 1 to 300",
        ),
        (
            |line| drop(line["findings"].as_array_mut().unwrap().pop()),
            "is found when",
        ),
        (
            |line| line["findings"][0]["parameters"]["a"] = json!("0"),
            "false exception",
        ),
    ];
    for (edit, cause) in edits {
        let mut line = honest.clone();
        edit(&mut line);
        folder.write("file", format!("{line}\n"));
        folder.run("verify file").exits(1).prints(cause);
    }
}

#[test]
fn a_sweep_stops_past_the_limit_on_findings_and_claims_no_more_than_it_did() {
    let (folder, words) = (
        Folder::new(),
        "system x^2-2z^2=1 y^2-k*z^2=1 --for k=3..1e9",
    );
    for out in ["", "--out file", "--out file"] {
        let shown = folder.run(&format!("{words} {out}")).exits(3);
        shown
            .prints("to 1000000000\nEXCEPTION   k = 3:")
            .prints("with --expect");
    }
    let summary = run(&format!("{words} --json")).exits(3).json();
    assert_eq!(
        summary["missing"],
        json!([{"from": "5003", "to": "1000000000"}])
    );
    folder.run("verify file").exits(1).prints("hole");
}

#[test]
fn verify_ends_with_what_may_be_cited() {
    let folder = Folder::new();
    folder.run("triples --to 1500 --out file").exits(0);
    folder.run("sweep --to 10000 --out file").exits(0);
    let hash = Sha256::digest(folder.read("file"));
    let hash = String::from_iter(hash.iter().map(|byte| format!("{byte:02x}")));
    let review = folder.run("verify file --json").exits(0).json();
    let statement = review["statement"].as_str().unwrap();
    for part in [
        "b = 2 to 10000, for each of these b and every a ≥ 2 there is at most one solution",
        "8410 candidates with checksum 7895108714863",
        "c = 1 to 1500",
        "2282 systems with checksum 356457198040",
        &hash,
        "Still on trust are Matveev's bound",
    ] {
        assert!(statement.contains(part), "no '{part}' in {statement}");
    }
    let piped = folder.pipe(folder.read("file"), "verify -").exits(0);
    assert!(piped.stdout.ends_with(&format!("to cite: {statement}\n")));

    folder.write("file", run(&format!("{IRREGULAR} --json")).stdout);
    folder
        .run("verify file")
        .exits(3)
        .prints("c = 1 to 300 without the ");
}

#[test]
fn options_for_a_family_and_for_one_question_do_not_mix() {
    for (words, cause) in [
        ("extend 1 3 8 --out file", "needs --for"),
        ("extend 1 3 8 --expect 120", "--for k="),
        ("extend k-1 k+1 4k", "--for k="),
        ("extend - --for k=1..9", "no list"),
        (
            "extend k-1 k+1 4k --for k=2..9 --certificate file",
            "for single questions",
        ),
        ("triples --from 9 --to 2", "reversed"),
    ] {
        run(words).refuses(2, cause);
    }
}
