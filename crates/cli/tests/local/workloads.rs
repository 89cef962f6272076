//! A workload that is not the main system's, in files, shards, `merge` and `verify`.
//!
//! No flag names the toy, so the library sweeps it. The command has it only when built for tests.

use pellsweep_results::{Journal, Record, Shard, Summary};
use pellsweep_sweep::Sweep;
use pellsweep_workload::{Control, Range, RangeResult, Verdict, Workload};
use serde_json::{Value, json};

use crate::run::{Folder, run};

fn range(from: i128, to: i128) -> Range {
    Range::new(from, to).unwrap()
}

fn toy(folder: &Folder, file: &str, range: Range) -> Sweep {
    let journal = Journal::open(&folder.path(file)).unwrap();
    Sweep::new(Workload::Toy, range, Some(journal))
}

fn finish(sweep: Sweep) -> Summary {
    sweep.run(1, &Control::default(), |_, _| {}).unwrap()
}

fn in_one_piece(range: Range) -> Summary {
    finish(Sweep::new(Workload::Toy, range, None))
}

fn problems(folder: &Folder, arguments: &str) -> Vec<Value> {
    let review = folder.run(&format!("verify --json {arguments}")).exits(1);
    let problems = review.json()["problems"].as_array().unwrap().clone();
    Vec::from_iter((problems.iter()).map(|it| json!([it["kind"], it["from"], it["to"]])))
}

#[test]
fn it_shares_a_file_with_a_gap_sweep_over_the_same_numbers() {
    let folder = Folder::new();
    folder.run("sweep --to 500 --out both").exits(0);
    let whole = range(-1000, 1000);
    assert_eq!(finish(toy(&folder, "both", whole)), in_one_piece(whole));
    let resumed = folder.run("sweep --to 1000 --out both --json").exits(0);
    assert_eq!(
        resumed.notes("holds 1 finished range").json(),
        run("sweep --to 1000 --json").json()
    );

    folder
        .run("merge both")
        .exits(3)
        .notes("gap method, b = 2 to 1000, 2 lines: settled")
        .notes("toy workload, n = -1000 to 1000, ");
    folder
        .run("verify both --samples 9")
        .exits(3)
        .prints("claimed    2001 candidates with checksum 0")
        .prints("known      n = 0, root = 0")
        .prints("EXCEPTION  n = -27, root = -3")
        .prints("verdict: exception (an odd cube exists)");
    let review = folder.run("verify both --samples 9 --json").json();
    let (gap, toy) = (&review["methods"][0], &review["methods"][1]);
    assert_eq!(
        json!([gap["method"], gap["exceptions"]]),
        json!(["gap", []])
    );
    assert_eq!(
        json!([
            toy["workload"],
            toy["candidates"],
            toy["recomputed"],
            toy["findings"][0]
        ]),
        json!(["toy", "2001", toy["lines"], {"parameters": {"n": "-1000", "root": "-10"}, "known": true}])
    );
}

#[test]
fn a_stopped_sweep_resumes_with_what_is_left() {
    let (folder, whole) = (Folder::new(), range(-5000, 5000));
    let stop = Control::default();
    let stopped = toy(&folder, "file", whole).run(1, &stop, |_, piece| {
        if piece.contains(0) {
            stop.cancel();
        }
    });
    assert!(stopped.is_err());
    let before = folder.read("file");
    assert!(
        before.starts_with(r#"{"from":"-5000","to":"-5000","#),
        "{before}"
    );
    let found = problems(&folder, "file");
    assert_eq!(
        json!([found.len(), found[0][0], found[0][2]]),
        json!([1, "hole", "5000"])
    );

    let sweep = toy(&folder, "file", whole);
    assert_eq!(sweep.resumed(), before.lines().count());
    assert_eq!(finish(sweep), in_one_piece(whole));
    assert!(folder.read("file").starts_with(&before));
    folder.run("verify file").exits(3);
}

#[test]
fn its_shards_merge_into_the_whole() {
    let (folder, whole) = (Folder::new(), range(-149, 150));
    for index in ["1", "2", "3"] {
        let shard: Shard = format!("{index}/3").parse().unwrap();
        let part = shard.of(&Workload::Toy, whole).unwrap();
        let mut sweep = toy(&folder, index, part);
        sweep.part_of = whole;
        finish(sweep);
    }
    folder
        .run("merge 3 2 --out all")
        .notes("hole: no toy line covers n = -149 to -50");
    folder.run("merge 1 2 --out all").exits(3);
    let (before, sweep) = (folder.read("all"), toy(&folder, "all", whole));
    assert_eq!(finish(sweep), in_one_piece(whole));
    assert_eq!(folder.read("all"), before);
}

#[test]
fn a_finding_at_a_shared_end_is_counted_once() {
    let folder = Folder::new();
    folder.write("low", in_one_piece(range(-20, -8)).to_json() + "\n");
    folder.write("high", in_one_piece(range(-8, -2)).to_json() + "\n");
    assert_eq!(
        problems(&folder, "low high"),
        [json!(["overlap", "-8", "-8"])]
    );
    folder
        .run("merge low high --out all")
        .exits(0)
        .notes("share n = -8, which is counted once");
    folder.run("verify all").exits(0).prints("2 of 2 lines");
    let whole = range(-20, -2);
    assert_eq!(finish(toy(&folder, "all", whole)), in_one_piece(whole));
}

#[test]
fn verify_rejects_a_lost_finding_a_false_one_and_a_wrong_tally() {
    type Edit = fn(&mut RangeResult);
    let edits: [(Edit, Value); 4] = [
        (
            |it| drop(it.findings.remove(0)),
            json!([["rerun", "8", "8"]]),
        ),
        (
            |it| drop(it.findings.remove(1)),
            json!([["rerun", "27", "27"]]),
        ),
        (
            |it| it.findings[0].others[0] += 1,
            json!([["false_exception", "8", "8"], ["rerun", "8", "8"]]),
        ),
        (|it| it.tally.checksum += 1, json!([["tally", "2", "30"]])),
    ];
    for (edit, expected) in edits {
        let (folder, mut result) = (Folder::new(), in_one_piece(range(2, 30)).total().clone());
        edit(&mut result);
        folder.write("file", format!("{}\n", Record::from(result)));
        assert_eq!(json!(problems(&folder, "file")), expected);
    }
}

#[test]
fn a_line_too_long_to_run_again_is_named_as_on_trust() {
    let (folder, cube) = (Folder::new(), 10i128.pow(27));
    let short = in_one_piece(range(cube - 9, cube));
    assert_eq!(short.verdict(), Verdict::Settled);
    let long = RangeResult::empty(Workload::Toy, range(cube + 1, cube + 10i128.pow(18)));
    folder.write(
        "file",
        format!("{}\n{}\n", short.to_json(), Record::from(long)),
    );
    folder
        .run("verify file --samples 0")
        .exits(0)
        .prints("rerun      1 of 2 lines")
        .prints(&format!("on trust   line 2, n = {} to ", cube + 1))
        .prints("the file is taken on trust for 1 line");
}
