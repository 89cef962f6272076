//! Bad input gets one line that names the cause.

use std::process::{Command, Stdio};

use crate::run::{Folder, Ran, run};

#[test]
fn a_bad_number_is_wrong_usage_in_every_command() {
    for (number, cause) in [
        ("0", "at least 1"),
        ("-5", "negative"),
        ("2.5", "not a whole number"),
        ("1e30+1", "past the limit of 10^30"),
        ("9^9^9", "past the limit"),
        ("10.000", "ambiguous"),
        ("1,5", "ambiguous"),
        ("ten", "not a number"),
        ("\u{1b}[2J", "'\\u{1b}[2J'"),
    ] {
        for command in [
            "solve",
            "pair --a 2 --b",
            "pair --b 2 --a",
            "sweep --to",
            "sweep --to 9 --from",
        ] {
            run(&format!("{command} {number}")).refuses(2, cause);
        }
    }
}

#[test]
fn past_the_limit_of_the_papers_method_the_gap_method_is_named() {
    for command in [
        "solve --method paper 24",
        "sweep --method paper --to",
        "pair --a 2 --b",
        "pair --b 2 --a",
    ] {
        for cause in ["past the limit of 9·10^18", "the gap method"] {
            run(&format!("{command} 9e18+1")).refuses(2, cause);
        }
    }
}

#[test]
fn other_wrong_usage_is_named() {
    run("sweep --from 100 --to 10").refuses(2, "reversed");
    run("sweep --to 10 --threads 1e6").refuses(2, "limit of 4096");
    run("solve 10 001").refuses(2, "part of a number");
}

#[test]
fn a_file_that_cannot_be_used_is_named() {
    run("sweep --to 10 --out nowhere/r.jsonl")
        .refuses(1, "nowhere/r.jsonl: No such file or directory");
    run("sweep --to 10 --out .").refuses(1, "Is a directory");
    run("sweep --to 10 --out /dev/null").refuses(1, "not a regular file");
    run("solve 24 --certificate nowhere/c").refuses(1, "nowhere/c: No such file or directory");
    run("verify absent.jsonl").refuses(1, "absent.jsonl: No such file or directory");
}

#[test]
fn a_bad_list_is_refused_before_any_work() {
    Folder::new()
        .pipe("24\n25\n2,5\n", "solve -")
        .refuses(1, "line 3: '2,5' is ambiguous");
    Folder::new()
        .pipe("24\n1e19\n", "solve - --method paper")
        .refuses(1, "the gap method goes to");
    Folder::new().pipe("", "solve -").refuses(1, "no number");
}

#[test]
fn an_endless_line_is_refused() {
    run("verify /dev/zero").refuses(1, "line 1 is longer than the limit");
}

/// Pipes this line to the command without end, under a cap on memory.
fn fed_for_ever(line: &str, command: &str) -> Ran {
    let script = format!("ulimit -v 1500000; yes \"$1\" | \"$0\" {command}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_pellsweep"), line]);
    Ran::of(&mut shell, b"")
}

#[test]
fn an_endless_results_file_meets_a_limit_before_memory_runs_out() {
    let line = run("sweep --to 100 --json").stdout;
    let long = line.replace(
        r#"version":""#,
        &format!(r#"version":"{}"#, "9".repeat(100_000)),
    );
    fed_for_ever(&long, "verify -").refuses(1, "limit of 768 MiB");
    let comment = format!("# {}", "x".repeat(1000));
    fed_for_ever(&comment, "merge -").refuses(1, "limit of 32 MiB with no finished range");
}

#[test]
fn the_limit_on_results_holds_for_every_command_and_for_files_together() {
    let folder = Folder::new();
    let line = run("sweep --to 100 --json").stdout;
    let limited = |mib: &str, arguments: &str| {
        let mut command = folder.command(arguments);
        Ran::of(command.env("PELLSWEEP_RESULTS_MIB", mib), b"")
    };
    let open_cases = [r#"{"b":2,"reason":""}"#; 20_000].join(",");
    let open = (line.replace("settled", "undecided"))
        .replace(r#"undecided":["#, &format!(r#"undecided":[{open_cases}"#));
    for text in [line.repeat(3000), open, "{\"from\":\"2\n".repeat(3000)] {
        folder.write("r", text);
        for command in ["verify r", "merge r", "sweep --to 9 --out r"] {
            limited("1", command).refuses(1, "limit of 1 MiB");
        }
    }
    folder.write("r", line.repeat(1500));
    folder.write("s", line.repeat(1500));
    limited("1", "merge r").exits(0);
    limited("1", "merge r s").refuses(1, "limit of 1 MiB");
    limited("lots", "merge r").refuses(1, "must be a number of MiB");
}

#[test]
fn no_command_prints_an_escape_from_the_name_of_a_file() {
    let (folder, name) = (Folder::new(), "\u{1b}[2J\u{9b}\u{7}");
    let line = run("sweep --to 100 --json").stdout;
    folder.write("r", &line);
    for command in [
        "sweep --to 200 --out FILE",
        "sweep --to 200 --out FILE/FILE",
        "sweep --to 200 FILE",
        "sweep --to 200 --method FILE",
        "verify r FILE",
        "verify r FILE --json",
        "verify --FILE",
        "merge r FILE",
        "solve FILE",
        "solve 24 --certificate FILE",
        "FILE",
    ] {
        folder.write(name, format!("{line}{}", &line[..30]));
        let mut command = folder.command(&command.replace("FILE", name));
        // As on a terminal, where nothing strips escapes.
        let ran = Ran::of(command.env("CLICOLOR_FORCE", "1"), b"");
        let printed = format!("{}{}", ran.stdout, ran.stderr).replace('\n', "");
        assert!(!printed.contains(char::is_control), "{command:?}: {ran:?}");
        assert!(printed.contains("\\u"), "{command:?}: {ran:?}");
    }
}

#[test]
fn a_closed_pipe_is_no_panic_and_no_verdict() {
    let folder = Folder::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    // Another test's child may hold the pipe open for a moment, so write more than it can buffer.
    let mut command = folder.command(&format!("solve {}", "24 ".repeat(100)));
    let output = command
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), &output.stderr[..]),
        (Some(1), &b""[..])
    );
}
