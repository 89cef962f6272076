//! Machines with no network: `sweep --shard`, `merge`, and `verify` of several files.

use serde_json::json;

use crate::run::{Folder, run};

/// The files 1, 2 and 3 hold the shards of a sweep.
fn three_shards(method: &str, to: u32) -> Folder {
    let folder = Folder::new();
    for shard in 1..=3 {
        let range = format!("--method {method} --to {to}");
        folder
            .run(&format!("sweep {range} --shard {shard}/3 --out {shard}"))
            .exits(0);
    }
    folder
}

#[test]
fn shards_merge_into_the_whole() {
    for (method, to) in [("gap", 90_000), ("paper", 90)] {
        let folder = three_shards(method, to);
        folder.run("merge 3 1 --out all").exits(4);
        folder.write("again", folder.read("1"));
        folder
            .run("merge 2 again --out all")
            .exits(0)
            .notes("which repeats line 1 of again");
        assert_eq!(
            folder.read("all"),
            ["1", "2", "3"].map(|it| folder.read(it)).concat()
        );

        let whole = format!("sweep --method {method} --to {to} --json");
        let resumed = folder
            .run(&format!("{whole} --out all"))
            .notes("3 finished ranges");
        assert_eq!(resumed.json(), run(&whole).json());
        let together = folder.run("verify 3 1 2 ./2 --samples 9").exits(0);
        assert_eq!(
            together.before_hashes(),
            folder.run("verify all --samples 9").before_hashes()
        );
    }
}

#[test]
fn a_missing_shard_is_named_even_at_an_end() {
    let folder = three_shards("gap", 90_000);
    let hole = "hole: no gap line covers b = 40134 to 90000";
    let merged = folder.run("merge 1 2").exits(4).notes(hole);
    assert_eq!(merged.stdout.lines().count(), 2);
    folder
        .run("verify 1 2 --samples 0")
        .exits(1)
        .prints(&format!("next to line 1 of 2: {hole}"));
    let problem = &folder.run("verify 1 3 --samples 0 --json").json()["problems"][0];
    assert_eq!(
        json!([problem["kind"], problem["lines"], problem["files"]]),
        json!(["hole", [1, 1], ["1", "3"]])
    );
}

#[test]
fn merge_changes_nothing_if_a_file_is_bad() {
    let folder = three_shards("gap", 900);
    let before = folder.read("1");
    folder.write(
        "other",
        before.replace(r#""candidates":""#, r#""candidates":"1"#),
    );
    folder.write("thesis", "my thesis");
    folder
        .run("merge other --out 1")
        .refuses(1, "line 1 of other and line 1 of 1 disagree");
    folder
        .run("merge 2 thesis --out 1")
        .refuses(1, "thesis: it is no results file");
    folder
        .run("merge 2 --out thesis")
        .refuses(1, "thesis: it is no results file");
    assert_eq!(
        [folder.read("1"), folder.read("thesis")],
        [&before, "my thesis"]
    );
}

#[test]
fn a_shard_that_does_not_exist_is_refused() {
    for (shard, cause) in [
        ("0/4", "numbered from 1 to 4"),
        ("5/4", "numbered from 1 to 4"),
        ("1/0", "number of parts"),
        ("3", "I/N"),
        ("1/100", "too short for 100 shards"),
    ] {
        run(&format!("sweep --to 10 --shard {shard}")).refuses(2, cause);
    }
}
