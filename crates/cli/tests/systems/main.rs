//! `system` and `extend`, run as a user runs them. The library's own tests check the mathematics.

#[allow(dead_code)]
#[path = "../local/run.rs"]
mod run;

mod families;
mod peoples_questions;

use std::process::Command;

use run::{Folder, Ran, as_people_save, run};
use serde_json::json;

fn system(arguments: &[&str]) -> Ran {
    Ran::of(Folder::new().command("system").args(arguments), b"")
}

#[test]
fn it_prints_its_reading_the_solutions_and_a_proof() {
    system(&["y² = 3x² − 2", "8x^2-7=z^2"])
        .exits(0)
        .prints("system    3x² − y² = 2,  8x² − z² = 7\n")
        .prints("solution  (x, y, z) = (11, 19, 31)\n")
        .prints("Matveev's bound")
        .prints("verdict   complete: exactly 2 solutions");
}

#[test]
fn json_has_the_users_letters_wherever_the_flag_and_a_minus_stand() {
    let (first, second) = ("-h^2 + 3t^2 = 2", "-7 + 8t^2 = a^2");
    let both = format!("{first}, {second}");
    for arguments in [
        &[first, second, "--json"][..],
        &["--json", first, second],
        &[first, "--json", second],
        &[&both, "--json"],
    ] {
        let answer = system(arguments).exits(0).json();
        assert_eq!(answer["verdict"], "complete");
        let solutions = json!([{"t": "1", "h": "1", "a": "1"}, {"t": "11", "h": "19", "a": "31"}]);
        assert_eq!(answer["solutions"], solutions);
    }
}

#[test]
fn infinite_is_success_and_undecided_is_4() {
    let answer = run("system x^2-2y^2=1 x^2-8z^2=1 --json").exits(0).json();
    assert_eq!(answer["verdict"], "infinite");
    assert_eq!(
        answer["families"][0]["members"][1],
        json!({"x": "3", "y": "2", "z": "1"})
    );
    let ran = run("system x^2-2y^2=1 x=z^2").exits(4).prints("quartic");
    assert!(!ran.stdout.contains("solution"));
}

#[test]
fn an_error_marks_the_place() {
    let ran = system(&["x^2 - 2y^2 = 1", "x² − 3z³ = 1"]).exits(2);
    assert_eq!(ran.stdout, "");
    assert_eq!(
        ran.stderr,
        "error: column 8: a letter can be raised only to the power 1 or 2\n  x² − 3z³ = 1\n         ^\n"
    );
}

#[test]
fn missing_quotes_and_mistyped_options_are_named() {
    run("system x^2 - 2y^2 = 1 z^2 - 3x^2 = 1").refuses(2, "put quotes");
    run("system x=y,y=z --jsno").refuses(2, "no option '--jsno'");
}

#[test]
fn a_list_is_read_as_people_save_it() {
    let list = "3x^2 - 2 = y^2, 8x^2 - 7 = z^2\n# a comment\nx² − 2y² = 1; x = z²\nn(n+1)/2 = m^2 = 2k^2\n";
    let clean = Folder::new().pipe(list, "system - --json").exits(4).stdout;
    assert_eq!(clean.lines().count(), 3);
    for saved in as_people_save(list) {
        assert_eq!(
            Folder::new().pipe(saved, "system - --json").exits(4).stdout,
            clean
        );
    }
}

#[test]
fn a_bad_line_stops_a_list_before_any_work() {
    for (list, cause) in [
        ("x^2=y, x=z\nx^2=y, x=z)\n".into(), "line 2, column 11"),
        (
            "x^2 - 2y^2, x^2 - 3z^2 = 1\nx^2=y, x=z\n".into(),
            "line 1, column 11",
        ),
        ("a title\n".into(), "no system"),
        ("x".repeat(20_000), "longer than the limit"),
    ] {
        let ran = Folder::new().pipe(list, "system -").exits(1);
        assert!(
            ran.stdout.is_empty() && ran.stderr.contains(cause),
            "{ran:?}"
        );
    }
}

#[test]
fn triples_are_extended() {
    for (arguments, extensions) in [
        ("1 3 8", json!(["120"])),
        ("12, 5, 1 --n 4", json!(["96"])),
        ("2 5 13 --n -1", json!([])),
        ("10^3-1 1,001 4e3", json!(["15999996000"])),
    ] {
        let ran = run(&format!("extend {arguments} --json")).exits(0);
        assert_eq!(
            (&ran.json()["extensions"], ran.stderr.as_str()),
            (&extensions, "")
        );
    }
    run("extend 1 2 5 --n -1")
        .exits(0)
        .prints("d = 1, which is in the triple already");
}

#[test]
fn what_is_no_triple_is_refused_or_named() {
    run("extend 1 -3 8").refuses(2, "must be positive");
    run("extend 1 3 3").refuses(2, "given twice");
    run("extend 1 3 8.5").refuses(2, "not a whole number");
    run("extend 1 3 8 --n 0").refuses(2, "must not be 0");
    let ran = run("extend 1 3 15 --json").exits(0);
    assert!(ran.stderr.contains("3·15+1 is no square"), "{ran:?}");
    assert_eq!(
        (&ran.json()["is_triple"], &ran.json()["extensions"][0]),
        (&json!(false), &json!("8"))
    );
}

#[test]
fn certificates_pass_the_checker_and_replace_nothing_else() {
    let folder = Folder::new();
    let list = "3x^2-2=y^2, 8x^2-7=z^2\nx^2-2y^2=1, x^2-8z^2=1\n";
    folder.pipe(list, "system - --certificate a").exits(0);
    folder.run("extend 1 3 8 --certificate b").exits(0);
    folder.write("both", folder.read("a") + &folder.read("b"));
    let checker = concat!(env!("CARGO_MANIFEST_DIR"), "/../../checker/system.gp");
    let mut gp = Command::new("gp");
    gp.args(["-q", "-f", checker])
        .env("CERTIFICATE", folder.path("both"));
    Ran::of(&mut gp, b"")
        .exits(0)
        .prints("d in [120]")
        .prints("accepted: 3");

    folder
        .run("extend 1 3 8 --certificate -")
        .refuses(2, "needs a file");
    folder.write("notes", "mine");
    folder
        .run("extend 1 3 8 --certificate notes")
        .refuses(1, "left as it was");
    assert_eq!(folder.read("notes"), "mine");
}
