//! Files as people really have them. Each in `inputs/` was once misread, or refused with no cause.

use std::fs::{self, File};

use serde_json::Value;

use crate::run::{Folder, Ran, run};

fn input(name: &str) -> Vec<u8> {
    fs::read(format!(
        "{}/tests/local/inputs/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

fn solved(name: &str, options: &str) -> (Vec<String>, Ran) {
    let ran = Folder::new().pipe(input(name), &format!("solve - --json {options}"));
    let b = |line: &str| line.parse::<Value>().unwrap()["b"].as_str().unwrap().into();
    (ran.stdout.lines().map(b).collect(), ran)
}

#[test]
fn tables_are_read_as_tables() {
    for (name, options, values, note) in [
        (
            "index-and-b.csv",
            "",
            &["109", "181", "277"][..],
            "column 2, 'b'",
        ),
        (
            "b-and-note.csv",
            "",
            &["24", "61", "991", "1621"],
            "column 1, 'b'",
        ),
        ("name-and-b.csv", "", &["61", "109", "991"], "column 2"),
        ("bfile.txt", "--column 2", &["2", "5", "10"], "column 2"),
        (
            "spreadsheet-rounded.csv",
            "",
            &["123457000000"],
            "looks rounded",
        ),
        (
            "total-last-column.csv",
            "",
            &["24", "61", "85", "991"],
            "line 6: skipped, as 'Total'",
        ),
        (
            "total-under-one-column.txt",
            "",
            &["24", "61", "85", "991"],
            "line 5: skipped, as 'Total'",
        ),
        (
            "section-row-under-heading.csv",
            "",
            &["24", "61"],
            "line 2: skipped",
        ),
        (
            "numpy-savetxt.txt",
            "--method gap",
            &["24", "10000000000000000", "1000000000000000000"],
            "line 2 (and 1 more like it): '1.000000000000000000e+16' looks rounded",
        ),
    ] {
        let (read, ran) = solved(name, options);
        assert_eq!(read, values, "{ran:?}");
        ran.exits(0).notes(note);
    }
    solved("bfile.txt", "").1.refuses(1, "--column 2");
    run("solve 24 --column 2").refuses(2, "standard input");
}

#[test]
fn results_that_went_through_other_tools_are_verified() {
    let folder = Folder::new();
    for name in ["good.jsonl.gz", "pretty.json"] {
        folder
            .pipe(input(name), "verify - --samples 0")
            .exits(0)
            .prints("118206 candidates with checksum 1250077747129009");
    }
    folder
        .pipe(input("torn-then-cat.jsonl"), "verify - --samples 0")
        .exits(0)
        .prints("171799 candidates")
        .notes("dropped a fragment in line 2");
    folder
        .pipe(&input("good.jsonl.gz")[..100], "verify -")
        .refuses(1, "gzip data is damaged or cut short");

    // Recounting its range takes a minute, so it is only read.
    let pandas = String::from_utf8(input("pandas-round-trip.jsonl")).unwrap();
    let merged = folder.pipe(&pandas, "merge -").exits(0);
    assert_eq!(merged.json()["checksum"], "1451956800458326492");
    folder
        .pipe(pandas.replace("326492", "326500"), "verify -")
        .refuses(1, "key 'checksum': 1451956800458326500 looks rounded");
}

#[test]
fn a_sweep_resumes_from_a_damaged_or_joined_file() {
    let clean = run("sweep --to 2e6 --json").json();
    assert_eq!(clean["candidates"], "171799");
    for (name, note) in [
        ("torn-then-cat.jsonl", "dropped a fragment in line 2"),
        ("all-nul.jsonl", "dropped line 1"),
        (
            "repeated-line.jsonl",
            "dropped line 2, which repeats line 1",
        ),
        ("shared-endpoint.jsonl", "lines 1 and 2 share b = 1000000"),
        ("pretty.json", "resuming"),
    ] {
        let folder = Folder::new();
        folder.write("r", input(name));
        let resumed = folder
            .run("sweep --to 2e6 --out r --json")
            .exits(0)
            .notes(note)
            .json();
        let merged = folder.run("merge r").exits(0).stdout;
        let verified = folder
            .pipe(merged, "verify - --samples 0 --json")
            .exits(0)
            .json();
        for key in ["from", "to", "candidates", "checksum"] {
            assert_eq!(resumed[key], clean[key], "{name}");
            assert_eq!(verified["methods"][0][key], clean[key], "{name}");
        }
    }
    let folder = Folder::new();
    folder.write("r", input("good.jsonl.gz"));
    folder.run("sweep --to 2e6 --out r").refuses(1, "gunzip");
    assert_eq!(fs::read(folder.path("r")).unwrap(), input("good.jsonl.gz"));
}

#[test]
fn output_redirected_into_the_results_file_does_not_spoil_it() {
    let folder = Folder::new();
    folder.run("sweep --to 100 --out r").exits(0);
    let file = || File::options().append(true).open(folder.path("r")).unwrap();
    for arguments in ["sweep --to 200 --out ./r", "merge r --out r"] {
        let output = folder.command(arguments).stdout(file()).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("redirected"));
        let status = folder.command(arguments).stderr(file()).status().unwrap();
        assert_eq!(status.code(), Some(2));
    }
    folder
        .run("verify r --samples 0")
        .exits(0)
        .prints("2 to 100, 1 line");
}

#[test]
fn a_log_with_both_streams_gives_its_results() {
    let folder = Folder::new();
    let log = String::from_utf8(input("job-log.out")).unwrap();
    let merged = folder.pipe(&log, "merge -").exits(4);
    let merged = merged
        .notes("skipped 6 lines")
        .notes("covers b = 250501 to 1000000");
    assert_eq!(merged.json()["candidates"], "55113");

    // As this version prints it, with a line of progress.
    for method in ["gap", "paper"] {
        let ran = run(&format!("sweep --to 100 --out - --method {method}"));
        let log = format!(
            "{}50.0%, ETA 1 minute, b = 2 to 50\n{}",
            ran.stdout, ran.stderr
        );
        assert_eq!(folder.pipe(log, "merge -").exits(0).stdout, ran.stdout);
    }
    folder
        .pipe(log + "slurmstepd: error\n", "merge -")
        .refuses(1, "line 8");
}

#[test]
fn a_dash_is_no_name_for_a_file() {
    let folder = Folder::new();
    let lines = folder
        .run("sweep --to 1000 --out -")
        .exits(0)
        .notes("verdict     settled");
    folder.pipe(lines.stdout, "verify - --samples 0").exits(0);
    folder
        .run("solve 24 --certificate -")
        .refuses(2, "needs a file");
    assert!(!folder.path("-").exists());
}
