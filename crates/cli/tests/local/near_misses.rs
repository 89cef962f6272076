//! Near misses in `sweep`, `verify` and the PARI/GP checker.

use std::sync::LazyLock;

use serde_json::{Value, json};

use crate::{
    certificates::gp,
    run::{Folder, Ran, run},
};

/// Its one near miss is the example of `docs/near-misses.md`.
static LINE: LazyLock<Value> =
    LazyLock::new(|| run("sweep --from 126000000 --to 126100000 --json").json());

fn verify(line: &Value, options: &str) -> Ran {
    Folder::new().pipe(line.to_string(), &format!("verify - --samples 0 {options}"))
}

fn edited(edit: impl FnOnce(&mut Value)) -> Value {
    let mut line = LINE.clone();
    edit(&mut line["near_misses"]);
    line
}

#[test]
fn a_sweep_prints_them_saves_them_and_joins_them() {
    let closest = &LINE["near_misses"]["closest"][0];
    assert_eq!(
        json!([
            closest["b"],
            closest["x"],
            closest["z"],
            closest["j"],
            closest["k"]
        ]),
        json!([
            "126017463",
            "359224",
            "4032558817",
            "11380355610003845",
            "19250878087682437"
        ])
    );
    let folder = Folder::new();
    folder
        .run("sweep --from 126000000 --to 126050000 --out r")
        .prints("near misses 1, with checksum 19250878087682437\n")
        .prints("closest     b = 126017463, x = 359224, closeness 2.1833e-8\n");
    let resumed = folder.run("sweep --from 126000000 --to 126100000 --out r --json");
    assert_eq!(resumed.json(), *LINE);
    folder
        .run("verify r --samples 0")
        .exits(0)
        .prints("near misses: 1 found, 0.0 expected; 1 listed, and recomputed");
}

#[test]
fn a_line_of_the_first_release_passes_and_is_said_to_have_no_evidence() {
    let mut line = LINE.clone();
    line.as_object_mut().unwrap().remove("near_misses");
    verify(&line, "")
        .exits(0)
        .prints("no evidence for b = 126000000 to 126100000")
        .prints("on trust   line 1, b = 126000000 to 126100000: no near misses")
        .prints("to do      remove such lines, and sweep again")
        .prints("verdict: settled (the file is taken on trust for 1 line with neither");
    assert_eq!(
        verify(&line, "--json").json()["methods"][0]["near_misses"]["no_evidence"],
        json!([{"from": "126000000", "to": "126100000"}])
    );
}

#[test]
fn a_false_repeated_or_foreign_one_is_rejected() {
    let invented = edited(|it| it["closest"][0]["j"] = "11380355610003849".into());
    let repeated = edited(|it| {
        it["count"] = "2".into();
        it["closest"] = json!([it["closest"][0], it["closest"][0]]);
    });
    let mut foreign = run("sweep --to 100 --json").json();
    foreign["near_misses"] = LINE["near_misses"].clone();
    for (line, cause) in [
        (invented, "is false"),
        (repeated, "is repeated"),
        (foreign, "is outside"),
    ] {
        let found = verify(&line, "--json").exits(1).prints(cause).json();
        assert_eq!(found["problems"][0]["kind"], "false_near_miss");
    }
}

/// What a solver would write that met every candidate and judged none.
fn idle(from: u64, to: u64, candidates: u64) -> Value {
    let mut line = edited(|it| *it = json!({"count": "0", "checksum": "0", "closest": []}));
    (line["from"], line["to"]) = (from.into(), to.into());
    (line["candidates"], line["checksum"]) = (candidates.into(), "6110530059913049128".into());
    line
}

#[test]
fn neither_a_resumed_sweep_nor_a_merge_settles_what_falls_short() {
    let (folder, end) = (Folder::new(), 10u64.pow(12));
    let halves = [idle(2, 99, 15_000_000), idle(100, end, 15_000_000)];
    for (lines, cause) in [
        (
            &[idle(2, end, 162_948_876)][..],
            "too few near misses: b = 2 to",
        ),
        (&halves, "the lines together have 0"),
        (
            &[edited(|it| it["closest"][0]["j"] = "5".into())],
            "is false",
        ),
    ] {
        let text = String::from_iter(lines.iter().map(|line| format!("{line}\n")));
        folder.write("r", &text);
        for command in [
            "sweep --to 1e12",
            "sweep --to 1e12 --shard 1/1000",
            "merge r",
        ] {
            let ran = folder.run(&format!("{command} --out r"));
            assert_eq!(ran.exits(1).notes(cause).stdout, "");
            assert_eq!(folder.read("r"), text);
        }
        folder.run("merge r").refuses(1, cause);
    }
}

#[test]
fn a_true_tally_with_no_near_misses_is_rejected() {
    let line = idle(2, 10u64.pow(12), 162_948_876);
    verify(&line, "")
        .exits(1)
        .prints("line 1: too few near misses")
        .prints("the remedy is a rerun");
    assert_eq!(
        verify(&line, "--json").json()["problems"][0]["kind"],
        "shortfall"
    );
}

#[test]
fn the_pari_checker_recomputes_them() {
    // From a separate program, near the limit of b.
    let wide = r#"{"b": "999999999988756117647090429752", "x": "17", "z": "16999999999904427",
        "j": "9926062076032989", "k": "107172746483576229", "closeness": 2.788486e-07}"#;
    let both = format!("{}\n{wide}", *LINE);
    gp("NEAR_MISSES", &both)
        .exits(0)
        .prints("x = 359224: a near miss, with closeness 2.1833")
        .prints("accepted: 2\n");
    for (old, new, claim) in [
        ("4032558817", "4032558819", "z^2 - b*x^2 = 1"),
        (
            "107172746483576229",
            "107172746483576233",
            "t is a whole number",
        ),
        (
            "107172746483576229",
            "107172746483578541",
            "the closeness is below 2^-20",
        ),
        ("2.788486e-07", "2.7e-07", "the closeness is as listed"),
        ("closeness", "other", "lists a near miss"),
    ] {
        gp("NEAR_MISSES", &both.replace(old, new))
            .exits(1)
            .prints(claim);
    }
}
