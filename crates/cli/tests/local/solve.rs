//! `solve`.

use serde_json::{Value, json};

use crate::run::{Folder, as_people_save, run};

#[test]
fn b_24_is_as_in_the_paper() {
    run("solve 24")
        .exits(0)
        .prints("ε = 5 + 1·√24")
        .prints("≈ 3.345·10^14")
        .prints("n* = 720888")
        .prints("x = 10, z = 49\n      (a, y) = (11, 3), (99, 1)\n")
        .prints("x = 99, z = 485\n      (a, y) = (2, 70), (8, 35), (50, 14), (98, 10),")
        .prints("Verdict: settled");
}

#[test]
fn the_answer_comes_first_and_fits_the_screen() {
    for arguments in [
        "24",
        "2",
        "49",
        "4729494",
        "9949",
        "9e18-1",
        "24 --method gap",
        "1e30-11 --method gap",
        "783 --problem common-z",
        "2 --problem common-z",
        "1e16 --problem common-z",
        "1e16-3e8 --problem common-z",
        "1e12-1 --problem common-z",
    ] {
        let text = run(&format!("solve {arguments}")).exits(0).stdout;
        assert!(text.starts_with("Verdict: settled. For b = "), "{text}");
        assert!(
            text.lines().all(|line| line.chars().count() <= 100),
            "{text}"
        );
        assert!(!text.contains("Lemma") && !text.contains('~'), "{text}");
    }
}

#[test]
fn the_gap_method_goes_to_its_limit() {
    run("solve 999999999988756117647090429752 --method gap")
        .exits(0)
        .prints("x = 17, z = 16999999999904427")
        .prints("k < 2^58");
    let none = run("solve 1e30-11 --method gap")
        .exits(0)
        .prints("solution: none");
    assert!(!none.stdout.contains("is a square"));
}

#[test]
fn what_was_probably_meant_is_said() {
    for range in ["2-10", "2..10", "2:10", "2–1e1"] {
        run(&format!("solve {range}")).refuses(2, "pellsweep sweep --from 2 --to 10");
    }
    run("solve list.txt").refuses(2, "pellsweep solve - < list.txt");
    run("solve 24,61").refuses(2, "separate arguments");
    run("solve 61,109,181,277")
        .exits(0)
        .notes("as the one number 61109181277");
    assert_eq!(run("solve 1,000,000 10-2").exits(0).stderr, "");
}

#[test]
fn json_has_the_documented_keys() {
    let solved = run("solve 24 --json").exits(0).json();
    let exact = json!({"b": "24", "method": "paper", "verdict": "settled", "c_n1": 15, "laurent_n1": 720888, "exceptions": []});
    for (key, value) in exact.as_object().unwrap() {
        assert_eq!(&solved[key], value, "{key}");
    }
    let c_m: u64 = solved["c_m"].as_str().unwrap().parse().unwrap();
    assert!((334499083821827..334499084156327).contains(&c_m));
    assert!((solved["log_epsilon"].as_f64().unwrap() - 2.292431669561178).abs() < 1e-14);
    assert!((solved["log10_a0"].as_f64().unwrap() - 1435416.4).abs() < 0.2);
    assert!(solved["c_n2"].is_u64());
    let first = &solved["candidates"][0];
    assert_eq!(
        json!([first["n"], first["x"], first["z"], first["a"], first["y"]]),
        json!([2, "10", "49", ["11", "99"], ["3", "1"]])
    );
}

#[test]
fn the_gap_method_lists_the_solutions_below_its_limit() {
    let solved = run("solve 24 --method gap --json").exits(0).json();
    let xs = Vec::from_iter(
        solved["candidates"]
            .as_array()
            .unwrap()
            .iter()
            .map(|candidate| &candidate["x"]),
    );
    assert_eq!(
        json!(xs),
        json!([
            "10", "99", "980", "9701", "96030", "950599", "9409960", "93149001"
        ])
    );
    run("solve 32 --method GAP")
        .exits(0)
        .prints("n = 1   b·(x² − 1) is a square");
}

#[test]
fn a_square_has_no_solutions() {
    for arguments in ["solve 1", "solve 49 --method gap", "solve (3e9)^2"] {
        run(arguments)
            .exits(0)
            .prints("is a square")
            .prints("no solutions");
    }
    let solved = run("solve 49 --json").json();
    assert_eq!(
        json!([solved["verdict"], solved["square"], solved["candidates"]]),
        json!(["settled", true, []])
    );
}

#[test]
fn a_huge_unit_is_given_by_its_logarithm() {
    run("solve 10**12+39")
        .exits(0)
        .prints("log ε = 631893.2308198")
        .prints("solution: none");
    run("solve 9e18-17")
        .exits(0)
        .prints("b = 8999999999999999983")
        .prints("only its logarithm");
}

#[test]
fn numbers_are_read_as_people_type_them() {
    let mut command =
        Folder::new().command("solve --json 1e12 2.5E9 10^12 10**12+39 2^40-1 1_000_000 1,000,000");
    let ran = crate::run::Ran::of(command.arg("1 000 000").current_dir("/"), b"").exits(0);
    let read = Vec::from_iter(
        ran.stdout
            .lines()
            .map(|line| line.parse::<Value>().unwrap()["b"].clone()),
    );
    let expected = [
        10u64.pow(12),
        2_500_000_000,
        10u64.pow(12),
        10u64.pow(12) + 39,
        (1 << 40) - 1,
        1_000_000,
        1_000_000,
        1_000_000,
    ];
    assert_eq!(read, expected.map(|b| b.to_string()));
    assert_eq!(run("solve 240/2 --json").exits(0).json()["b"], "120");
}

#[test]
fn a_list_gives_the_same_answers_however_it_is_saved() {
    let folder = Folder::new();
    let clean = folder.run("solve 991 49 4729494 --json").exits(0);
    for list in as_people_save("991\n49\n4729494\n") {
        assert_eq!(
            folder.pipe(list, "solve - --json").exits(0).stdout,
            clean.stdout
        );
    }
    assert_eq!(
        folder.pipe("b\n991\n", "solve -").stderr,
        "skipped line 1 as a title: 'b'\n"
    );
}

#[test]
fn with_no_method_a_b_past_the_papers_limit_goes_to_the_gap_method() {
    let ran = run("solve 24 9e18 9e18+1 --json")
        .exits(0)
        .notes("goes to the gap method");
    let method = |line| serde_json::from_str::<Value>(line).unwrap()["method"].clone();
    let methods = Vec::from_iter(ran.stdout.lines().map(method));
    assert_eq!(methods, ["paper", "paper", "gap"]);
    for quiet in ["solve 9e18", "solve 9e18+1 --method gap"] {
        assert_eq!(run(quiet).exits(0).stderr, "");
    }
}

#[test]
fn a_common_z_shows_its_findings_and_its_candidates() {
    run("solve --problem common-z 783 48 49 61 1000099")
        .exits(0)
        .prints("For b = 783 only Bennett's family has two solutions\n")
        .prints("In Bennett's family: a = 3 has z = 1 and z = 56.")
        .prints("y = 28, z = 1: 26 values of a\n      a = 3, x = 2: q = ")
        .prints("and 18 more")
        .prints("For b = 48 and every a < b there is at most one solution")
        .prints("a = 3, x = 2: a·b is a square")
        .prints("b = 7² is a square")
        .prints("y = 1766319049, z = 226153980: no a")
        .prints("has no solution with z < 2^57");
}

#[test]
fn a_common_z_has_its_json() {
    let json = run("solve --problem common-z 783 --json").exits(0).json();
    let finding =
        json!({"parameters": {"a": "3", "b": "783"}, "z1": "1", "z2": "56", "known": true});
    assert_eq!(json["findings"], json!([finding]));
    let swept = run("sweep --problem common-z --from 783 --to 783 --json").json();
    for key in [
        "workload",
        "verdict",
        "candidates",
        "checksum",
        "findings",
        "undecided",
    ] {
        assert_eq!(json[key], swept[key], "{key}");
    }
    let second = &json["powers"][1];
    assert_eq!([&second["y"], &second["z"]], ["1567", "56"]);
    let first = &second["first"][0];
    assert_eq!(
        [&first["a"], &first["x"], &first["outcome"]],
        ["3", "97", "reduced"]
    );
}

#[test]
fn a_common_z_refuses_what_is_for_the_main_system() {
    for (arguments, cause) in [
        ("24 1e16+1", "past the limit of 10^16"),
        ("24 --method paper", "leave --method out"),
        ("24 --certificate 24.cert", "is for the main system"),
    ] {
        run(&format!("solve --problem common-z {arguments}")).refuses(2, cause);
    }
}
