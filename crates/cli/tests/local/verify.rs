//! `verify`.

use std::sync::LazyLock;

use serde_json::{Value, json};

use crate::run::{Folder, Ran, as_people_save};

/// Lines 1 to 4 are the gap method to 10 000, and lines 5 and 6 the paper's method to 200.
static LINES: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let folder = Folder::new();
    // The last sweep fills in both ends, so they name it as the sweep that they are part of.
    for arguments in [
        "--from 1001 --to 2000",
        "--from 1001 --to 3000",
        "--to 10000",
        "--method paper --to 100",
        "--method paper --to 200",
    ] {
        folder.run(&format!("sweep {arguments} --out r")).exits(0);
    }
    let mut lines = Vec::from_iter(
        folder
            .read("r")
            .lines()
            .map(|line| line.parse::<Value>().unwrap()),
    );
    lines[..3].rotate_right(1);
    lines
});

fn text(lines: &[Value]) -> String {
    lines.iter().map(|line| format!("{line}\n")).collect()
}

fn verify_with(options: &str, edit: impl FnOnce(&mut Vec<Value>)) -> Ran {
    let mut lines = LINES.clone();
    edit(&mut lines);
    Folder::new().pipe(text(&lines), &format!("verify - --samples 50 {options}"))
}

/// The kind, lines and range of each problem.
fn problems(edit: impl FnOnce(&mut Vec<Value>)) -> Value {
    let found = verify_with("--json", edit).exits(1).json();
    assert_eq!(found["verdict"], "rejected");
    let place = |problem: &Value| {
        json!([
            problem["kind"],
            problem["lines"],
            problem["from"],
            problem["to"]
        ])
    };
    found["problems"]
        .as_array()
        .unwrap()
        .iter()
        .map(place)
        .collect()
}

fn shift(number: &mut Value, by: i64) {
    *number = (number.as_str().unwrap().parse::<i64>().unwrap() + by)
        .to_string()
        .into();
}

#[test]
fn a_true_file_passes_and_what_was_only_sampled_is_said() {
    verify_with("", |_| {})
        .exits(0)
        .prints("gap method, b = 2 to 10000, 4 lines\n  claimed    8410 candidates with checksum 7895108714863")
        .prints("proved     every line has the true tally")
        .prints("on trust   the verdicts of the other candidates")
        .prints("rerun      2 of 2 lines")
.prints("verdict: settled (the file passed every check)");
    let found = verify_with("--json", |lines| lines.reverse())
        .exits(0)
        .json();
    assert_eq!(found["verdict"], "settled");
    for method in found["methods"].as_array().unwrap() {
        assert!(method["sampled"].as_u64().unwrap() > 30, "{method}");
    }
}

#[test]
fn a_removed_line_is_a_hole() {
    assert_eq!(
        problems(|lines| drop(lines.remove(1))),
        json!([["hole", [1, 2], "1001", "2000"]])
    );
    assert_eq!(
        problems(|lines| drop(lines.remove(0))),
        json!([["hole", [1], "2", "1000"]])
    );
    assert_eq!(
        problems(|lines| drop(lines.remove(3))),
        json!([["hole", [3], "3001", "10000"]])
    );
    assert_eq!(
        problems(|lines| drop(lines.remove(4))),
        json!([["hole", [5], "2", "100"]])
    );
    verify_with("", |lines| drop(lines.remove(1)))
        .prints("next to lines 1 and 2: hole: no gap line covers b = 1001 to 2000");
}

#[test]
fn the_range_that_must_be_covered_can_be_given() {
    verify_with("--to 10001", |lines| lines.truncate(4))
        .exits(1)
        .prints("b = 10001 to 10001");
    verify_with("--from 2 --to 3000", |lines| lines.truncate(3)).exits(0);
}

#[test]
fn a_repeated_line_is_an_overlap() {
    assert_eq!(
        problems(|lines| lines.push(lines[2].clone())),
        json!([["overlap", [3, 7], "2001", "3000"]])
    );
}

#[test]
fn a_changed_tally_is_narrowed_to_its_line() {
    assert_eq!(
        problems(|lines| shift(&mut lines[2]["candidates"], -1)),
        json!([["tally", [3], "2001", "3000"]])
    );
    assert_eq!(
        problems(|lines| shift(&mut lines[5]["checksum"], 1)),
        json!([["tally", [6], "101", "200"]])
    );
    let cancelling = problems(|lines| {
        shift(&mut lines[0]["checksum"], 1);
        shift(&mut lines[3]["checksum"], -1);
    });
    assert_eq!(
        cancelling,
        json!([["tally", [1], "2", "1000"], ["tally", [4], "3001", "10000"]])
    );
}

#[test]
fn a_line_too_long_to_run_again_is_named_and_does_not_pass_every_check() {
    let typed = |lines: &mut Vec<Value>| {
        (lines[5]["to"], lines[5]["candidates"]) = ("1000000000000".into(), "0".into());
    };
    let ran = verify_with("", typed)
        .exits(0)
        .prints("on trust   line 6, b = 101 to 1000000000000: not run again")
        .prints("to do      check the file with --full");
    assert!(!ran.stdout.contains("every check"), "{ran:?}");
    let found = verify_with("--json", typed).json();
    assert_eq!(
        json!([
            found["verdict"],
            found["methods"][0]["on_trust"],
            found["methods"][1]["on_trust"]
        ]),
        json!(["settled", [{"line": 6, "from": "101", "to": "1000000000000"}], []])
    );
}

#[test]
fn a_rerun_compares_the_largest_bounds() {
    let edits: [fn(&mut Value); 5] = [
        |it| it["log_epsilon"] = (it["log_epsilon"].as_f64().unwrap() + 0.001).into(),
        |it| shift(&mut it["c_m"], -1),
        |it| it["c_n1"] = 1.into(),
        |it| it["c_n2"] = 99.into(),
        |it| *it = Value::Null,
    ];
    for edit in edits {
        verify_with("--full", |lines| edit(&mut lines[5]["largest"]))
            .exits(1)
            .prints("line 6: wrong largest bounds: b = 101 to 200");
    }
}

#[test]
fn the_largest_bounds_may_be_those_of_a_shared_end_that_merge_took_off() {
    let folder = Folder::new();
    // The unit of 61 is far the largest of these.
    folder
        .run("sweep --method paper --to 61 --out low")
        .exits(0);
    folder
        .run("sweep --method paper --from 61 --to 70 --out high")
        .exits(0);
    let merged = folder.run("merge low high").exits(0).stdout;
    folder.pipe(merged, "verify - --full --samples 0").exits(0);
}

/// What `export` writes for a b that a cluster gave up on.
fn given_up(method: &str, b: &str) -> Value {
    json!({
        "from": b, "to": b, "method": method, "verdict": "undecided", "candidates": "0",
        "checksum": "0", "exceptions": [], "format": 1, "solver_version": "0.1.1",
        "undecided": [{"b": b, "x": null, "reason": "workers failed on it again and again"}],
    })
}

#[test]
fn a_b_that_a_cluster_gave_up_on_is_undecided_and_excuses_nothing_else() {
    for method in ["gap", "paper"] {
        let folder = Folder::new();
        for range in ["--to 23", "--from 25 --to 99"] {
            folder
                .run(&format!("sweep --method {method} {range} --out r"))
                .exits(0);
        }
        let line = given_up(method, "24");
        for command in ["verify -", "verify r -", "verify r - --full"] {
            folder
                .pipe(line.to_string(), &format!("{command} --samples 50"))
                .exits(4)
                .prints("given up   1 value of b")
                .prints("undecided  b = 24: workers failed");
        }
        folder.pipe(line.to_string(), "merge r -").exits(4);

        let edits: [fn(&mut Value); 4] = [
            |it| it["to"] = "25".into(),
            |it| it["candidates"] = "1".into(),
            |it| it["undecided"][0]["x"] = "10".into(),
            |it| (it["verdict"], it["undecided"]) = ("settled".into(), json!([])),
        ];
        for edit in edits {
            let mut typed = line.clone();
            edit(&mut typed);
            folder
                .pipe(typed.to_string(), "verify - --samples 0")
                .exits(1)
                .prints("wrong tally");
        }
    }
}

#[test]
fn a_false_exception_is_rejected() {
    let found = problems(|lines| {
        lines[0]["verdict"] = "exception".into();
        lines[0]["exceptions"] = json!([{"b": "24", "x1": "10", "x2": "99"}]);
    });
    assert_eq!(found, json!([["false_exception", [1], "24", "24"]]));
}

#[test]
fn an_empty_or_torn_file_is_rejected() {
    assert_eq!(problems(Vec::clear), json!([["empty", [], null, null]]));
    let whole = text(&LINES[..4]);
    Folder::new()
        .pipe(&whole[..whole.len() - 9], "verify - --samples 0")
        .exits(1)
        .prints("line 4: the line is cut short");
    Folder::new()
        .pipe(&whole[9..], "verify -")
        .refuses(1, "line 1: this is no line of a results file");
}

#[test]
fn a_file_gives_the_same_answer_however_it_is_saved() {
    let folder = Folder::new();
    let clean = text(&LINES[..4]);
    let expected = folder
        .pipe(&clean, "verify - --samples 20")
        .exits(0)
        .before_hashes();
    for saved in as_people_save(&clean) {
        folder.write("r", saved);
        assert_eq!(
            folder.run("verify r --samples 20").exits(0).before_hashes(),
            expected
        );
    }
}
