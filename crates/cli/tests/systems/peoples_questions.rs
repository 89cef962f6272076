//! Questions as people really post and save them. Each in `inputs/` was once misread, or refused for
//! a wrong cause.

use std::{fs, io::Write, process::Stdio, thread};

use rug::Integer;
use serde_json::{Value, json};

use crate::{
    run::{Folder, Ran, run},
    system,
};

/// The values of a complete answer's solutions, each set in rising order.
type Solutions = &'static [&'static [u64]];

/// x² − 2y² = −1, x² − 3z² = 1.
const A: Solutions = &[&[0, 1, 1], &[4, 5, 7]];
/// 3x² − 2 = y², 8x² − 7 = z².
const B: Solutions = &[&[1, 1, 1], &[11, 19, 31]];

fn input(name: &str) -> String {
    let folder = env!("CARGO_MANIFEST_DIR");
    fs::read_to_string(format!("{folder}/tests/systems/inputs/{name}")).unwrap()
}

fn listed(name: &str) -> Ran {
    Folder::new().pipe(input(name), "system - --json")
}

fn answers(ran: &Ran) -> Vec<Value> {
    ran.stdout
        .lines()
        .map(|line| line.parse().unwrap())
        .collect()
}

fn number(value: &Value) -> Integer {
    value.as_str().unwrap().parse().unwrap()
}

fn values_of(answer: &Value, letter: &str) -> Vec<Integer> {
    let solutions = answer["solutions"].as_array().unwrap();
    let mut values = Vec::from_iter(solutions.iter().map(|solution| number(&solution[letter])));
    values.sort();
    values.dedup();
    values
}

#[track_caller]
fn assert_solved(answer: &Value, expected: Solutions) {
    let sorted = |solution: &Value| {
        let mut values = Vec::from_iter(solution.as_object().unwrap().values().map(number));
        values.sort();
        values
    };
    let found = Vec::from_iter(answer["solutions"].as_array().unwrap().iter().map(sorted));
    assert_eq!(answer["verdict"], "complete");
    assert_eq!(found, expected);
}

/// The note is both in the JSON and on standard error. With no note, neither has one.
#[track_caller]
fn assert_noted(ran: &Ran, answer: &Value, note: Option<&str>) {
    let notes = answer["notes"].to_string();
    match note {
        Some(note) => assert!(notes.contains(note) && ran.stderr.contains(note), "{ran:?}"),
        None => assert!(notes == "[]" && !ran.stderr.contains("note:"), "{ran:?}"),
    }
}

#[test]
fn labels_cells_and_markup_are_no_part_of_a_system() {
    for (name, count, expected, note) in [
        ("label-after.txt", 1, A, Some("'(2)' is read as a label")),
        ("label-before.txt", 1, A, Some("'(2)' is read as a label")),
        ("label-in-cases.txt", 1, A, Some("'(2)' is read as a label")),
        (
            "label-after-dash.txt",
            2,
            A,
            Some("(2)' is read as a label"),
        ),
        (
            "citation-after.txt",
            1,
            B,
            Some("'[12]' is read as a label"),
        ),
        ("numbered-rows.tsv", 2, A, Some("is read as a cell")),
        ("id-column.csv", 1, A, Some("'1' is read as a cell")),
        (
            "three-digit-last-column.csv",
            1,
            B,
            Some("'120' is read as a cell"),
        ),
        ("note-column.csv", 1, B, Some("'Example' is left out")),
        ("ampersand.txt", 1, A, Some("the & before")),
        (
            "one-equation-a-line.txt",
            1,
            A,
            Some("2 lines are read as one"),
        ),
        ("display-block.txt", 1, A, Some("2 lines are read as one")),
        ("sympy-no-equals.txt", 1, B, Some("equal to 0")),
        ("alignat.txt", 1, A, None),
        ("bracket-index.txt", 1, B, None),
        ("left-brace-array.txt", 1, A, None),
        ("tag.txt", 1, A, None),
        ("maple-semicolon.txt", 1, A, None),
        ("magma-eq.txt", 1, A, None),
        ("mathematica-call.txt", 1, A, None),
        ("markdown-fence.txt", 1, A, None),
        ("latex-greek.txt", 1, A, None),
        ("primed-letter.txt", 1, A, None),
        ("sympy-eq.txt", 1, B, None),
        ("sep-line.csv", 1, B, None),
    ] {
        let ran = listed(name).exits(0);
        assert_eq!(answers(&ran).len(), count, "{name}");
        for answer in answers(&ran) {
            assert_solved(&answer, expected);
            assert_noted(&ran, &answer, note);
        }
    }
}

#[test]
fn arguments_are_read_as_lines_are() {
    let (block, others) = (input("display-block.txt"), input("other-and.txt"));
    for arguments in [
        &[block.trim_end(), "--json"][..],
        &[others.lines().next().unwrap(), "--json"],
        &["x1^2-2*x2^2=-1", "x1^2-3*x3^2=1", "--json"],
    ] {
        let ran = system(arguments).exits(0);
        assert_solved(&ran.json(), A);
        assert_noted(&ran, &ran.json(), None);
    }
}

#[test]
fn a_refusal_names_the_true_cause() {
    for (name, cause) in [
        (
            "run-on-thousands.txt",
            "line 1, column 15: put a comma here",
        ),
        ("other-and.txt", "line 2, column 13: the word 'et'"),
        ("six-coefficients.csv", "write the equations in full, as in"),
        ("cyrillic-x.txt", "х is Cyrillic and x is Latin"),
    ] {
        assert_eq!(listed(name).exits(1).notes(cause).stdout, "");
    }
}

#[test]
fn a_dash_stays_a_minus_and_a_note_names_the_other_reading() {
    let ran = listed("ascii-plus-minus.txt").exits(0);
    assert_eq!(
        ran.json()["equations"],
        json!(["5x² − y² = 4", "2x² − z² = 1"])
    );
    assert_noted(&ran, &ran.json(), Some("for both signs write ±"));
    for sign in ["±", "\\pm", "+/-"] {
        let text = input("ascii-plus-minus.txt").replace("+-", sign);
        let answer = system(&[&text, "--json"]).exits(0).json();
        assert_eq!(answer["verdict"], "complete");
        assert_eq!(values_of(&answer, "x"), [0, 1, 2, 5]);
    }

    let ran = listed("dash-bullets.txt").exits(0);
    assert_eq!(answers(&ran)[1]["equations"][0], "3x² + y² = −2");
    assert_noted(&ran, &answers(&ran)[1], Some("if it is a bullet"));
}

#[test]
fn fractions_chains_and_conditions_are_answered() {
    for name in ["frac12.txt", "named-chain.txt"] {
        let answer = listed(name).exits(0).json();
        assert_eq!(answer["verdict"], "complete");
        assert_eq!(values_of(&answer, "m"), [0, 1]);
    }
    let answer = listed("side-condition.txt").exits(0).json();
    assert_eq!(answer["verdict"], "infinite");
    assert_eq!(values_of(&answer, "n")[..2], [40, 3960]);

    let both = answers(&listed("order-matters.txt").exits(0));
    assert_eq!(both.len(), 2);
    for answer in both {
        let solution = json!({"n": "4000000", "x": "2000001", "y": "2000"});
        assert_eq!(answer["verdict"], "infinite");
        assert!(answer["solutions"].as_array().unwrap().contains(&solution));
    }
}

#[test]
fn each_argument_may_start_with_a_minus_and_options_may_follow_it() {
    let answer = system(&["n+1=x^2", "-y^2+3n=-1", "--json", "-z^2+8n=-1", "-n<0"])
        .exits(0)
        .json();
    assert_eq!(values_of(&answer, "n"), [120]);
}

#[test]
fn lone_equations_on_lines_are_joined_only_by_a_new_letter() {
    for (list, equations) in [
        ("x^2-2y^2=1\nx^2-3y^2=1\n", &[1, 1][..]),
        ("x^2-2y^2=-1\nx^2-3z^2=1\n3x^2-2=y^2\n8x^2-7=z^2\n", &[2, 2]),
        ("x^2-2y^2=-1\nx^2-3z^2=1\n\nx^2-5w^2=1\nw>0\n", &[2, 1]),
        ("x^2-2y^2=-1, x^2-3z^2=1\nx^2-5w^2=1\n", &[2, 1]),
    ] {
        let ran = Folder::new().pipe(list, "system - --json").exits(0);
        let count = |answer: &Value| answer["equations"].as_array().unwrap().len();
        assert_eq!(
            Vec::from_iter(answers(&ran).iter().map(count)),
            equations,
            "{list}"
        );
    }
    let ran = Folder::new().pipe("x^2-2y^2=1\n\nx^2=z^3\n", "system -");
    ran.exits(1).notes("line 3, column 7");
}

#[test]
fn a_tuple_is_read_as_people_write_it() {
    for (arguments, extensions, note) in [
        ("{1,20,33} --n 16", json!(["105", "273"]), None),
        ("1,20,33 --n 16", json!(["105", "273"]), None),
        ("{1, 20, 33} --n 16", json!(["105", "273"]), None),
        ("1 3 1.2E+2", json!(["8", "1680"]), None),
        ("1,3,8,120", json!([]), None),
        (
            "1 3 1,680",
            json!(["120", "23408"]),
            Some("the one number 1680"),
        ),
    ] {
        let ran = run(&format!("extend {arguments} --json")).exits(0);
        assert_eq!(ran.json()["extensions"], extensions, "{arguments}");
        assert_noted(&ran, &ran.json(), note);
    }
    let ran = run("extend 1 3 1,250e9 --json").exits(0);
    assert_noted(&ran, &ran.json(), Some("'1,250e9' is read as one number"));
    run("extend 1 3 8 10 001").refuses(2, "part of a number");
    run("extend 1 3").refuses(2, "not 2");
}

#[test]
fn tuples_are_read_from_lists_and_tables() {
    for list in [
        "My triples, 2026\n1 3 8\n{2, 4, 12}\n",
        "a1;a2;a3\n1;3;8\n\"2\";\"4\";\"12\"\n",
        "id,a,b,c,source\n1,1,3,8,Fermat\n2,2,4,12,\n",
        "#\tx\ty\tz\n1\t3\t8\n[2,4,12]\n",
    ] {
        let ran = Folder::new().pipe(list, "extend - --json").exits(0);
        let found = Vec::from_iter(answers(&ran).iter().map(|it| it["extensions"].clone()));
        assert_eq!(found, [json!(["120"]), json!(["420"])], "{list}");
    }
    for separator in [",", ", ", " "] {
        let table = "```\na,b,c,n\n1,5,12,4\n1,3,8,\n```\n".replace(',', separator);
        let ran = Folder::new().pipe(table, "extend - --json").exits(0);
        let [first, second] = &answers(&ran)[..] else {
            panic!("{ran:?}");
        };
        assert_eq!(first["extensions"], json!(["96"]));
        assert_noted(&ran, first, Some("n = 4 is read from the column"));
        assert_noted(&ran, second, Some("is empty, so n is 1"));
    }
    let ran = Folder::new().pipe("a,b,c,n\n1,3,1,680,1\n", "extend -");
    ran.exits(1).notes("line 2: its cells do not fit");
    let ran = Folder::new().pipe("1 3 8\n1 3 8x\n", "extend -");
    ran.refuses(1, "line 2: invalid value '8x'");
}

#[test]
fn an_endless_list_is_refused_at_its_limit() {
    for (command, line, limit) in [
        ("system -", "3x^2-2=y^2, 8x^2-7=z^2\n", "3000000 lines"),
        ("system -", "# no system\n", "3000000 lines"),
        ("extend -", "1 3 8\n", "3000000 lines"),
        ("solve -", "2^7\n", "30000000 lines"),
    ] {
        let folder = Folder::new();
        let mut command = folder.command(command);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let (mut pipe, lines) = (child.stdin.take().unwrap(), line.repeat(4096));
        let writer = thread::spawn(move || while pipe.write_all(lines.as_bytes()).is_ok() {});
        let output = child.wait_with_output().unwrap();
        writer.join().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(
            message.contains(&format!("the limit of {limit}")),
            "{message}"
        );
        assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
    }
}
