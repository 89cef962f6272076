//! `sweep`, and resuming it.

use std::{
    process::{Child, Stdio},
    thread::sleep,
    time::{Duration, Instant},
};

use pellsweep_solver::wide::{MAX_NARROW_B, Method, Range, cost};
use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use crate::run::{Folder, as_people_save, run};

fn outcome(swept: &Value) -> Value {
    json!([
        swept["from"],
        swept["to"],
        swept["verdict"],
        swept["candidates"],
        swept["checksum"]
    ])
}

fn gap_to_10000() -> Value {
    json!(["2", "10000", "settled", "8410", "7895108714863"])
}

#[test]
fn the_published_theorem_is_reproduced() {
    run("sweep --method paper --to 10000")
        .exits(0)
        .prints("candidates  17936\nchecksum    8956455939985706900\n")
        .prints("verdict     settled");
}

#[test]
fn the_gap_method_is_the_default() {
    let ran = run("sweep --to 1e4 --json").exits(0);
    let swept = ran.json();
    assert_eq!(outcome(&swept), gap_to_10000());
    assert_eq!(
        json!([swept["method"], swept["exceptions"], swept["undecided"]]),
        json!(["gap", [], []])
    );
    assert_eq!(ran.stderr, "");
    run("sweep --from 1 --to 1 --threads 3")
        .exits(0)
        .prints("candidates  0");
}

#[test]
fn only_what_the_file_lacks_is_added() {
    let folder = Folder::new();
    folder.run("sweep --from 3000 --to 4000 --out r").exits(0);
    folder.run("sweep --to 100 --method paper --out r").exits(0);
    let before = folder.read("r");
    assert_eq!(
        outcome(&folder.run("sweep --to 10000 --out r --json").json()),
        gap_to_10000()
    );
    let after = folder.read("r");
    let added = after
        .strip_prefix(&before)
        .unwrap()
        .lines()
        .map(|line| line.parse::<Value>().unwrap());
    let added = Vec::from_iter(added.map(|line| json!([line["from"], line["to"]])));
    assert_eq!(json!(added), json!([["2", "2999"], ["4001", "10000"]]));

    // A narrower sweep gives its own tally, though it cuts through two lines.
    let narrower = folder.run("sweep --from 50 --to 5000 --out r --json");
    assert_eq!(
        narrower.json(),
        run("sweep --from 50 --to 5000 --json").json()
    );
    assert_eq!(folder.read("r"), after);
}

#[test]
fn a_torn_last_line_is_swept_again() {
    let folder = Folder::new();
    folder.run("sweep --to 5000 --out r").exits(0);
    folder.run("sweep --to 10000 --out r").exits(0);
    let whole = folder.read("r");
    folder.write("r", &whole[..whole.len() - 60]);
    let resumed = folder.run("sweep --to 10000 --out r --json");
    assert_eq!(outcome(&resumed.json()), gap_to_10000());
    assert!(resumed.stderr.contains("dropped line 2"), "{resumed:?}");
    assert_eq!(folder.read("r"), whole);
}

#[test]
fn a_file_that_an_editor_saved_is_resumed() {
    let folder = Folder::new();
    folder.run("sweep --to 5000 --out clean").exits(0);
    for saved in as_people_save(&folder.read("clean")) {
        folder.write("r", &saved);
        assert_eq!(
            outcome(&folder.run("sweep --to 10000 --out r --json").json()),
            gap_to_10000()
        );
        assert!(std::fs::read(folder.path("r")).unwrap().starts_with(&saved));
        folder
            .run("verify r --samples 0")
            .exits(0)
            .prints("2 to 10000, 2 lines");
    }
}

#[test]
fn a_file_that_is_not_understood_is_left_alone() {
    let folder = Folder::new();
    let line = run("sweep --to 100 --json").stdout;
    for (contents, cause) in [
        ("my thesis".into(), "it begins 'my thesis'"),
        ("24\n25\n".into(), "line 1"),
        ("{\"name\":\"half of another program's fi".into(), "line 1"),
        ("{\"from\":\"me\",\"to\":\"you\"}\n".into(), "line 1"),
        (format!("{line}a note with no line end"), "line 2"),
        (
            line.replace("\"format\":1", "\"format\":4"),
            "use a newer one",
        ),
        (
            line.clone() + &line.replace("\"100\"", "\"200\""),
            "both cover 2 to 100",
        ),
    ] {
        folder.write("r", &contents);
        folder.run("sweep --to 1000 --out r").refuses(1, cause);
        assert_eq!(folder.read("r"), contents);
    }
}

#[test]
fn an_undecided_b_in_the_file_is_never_settled() {
    let folder = Folder::new();
    let line = run("sweep --to 100 --json")
        .stdout
        .replace("settled", "undecided");
    folder.write(
        "r",
        line.replace(
            r#""undecided":[]"#,
            r#""undecided":[{"b":"24","x":"10","reason":"planted"}]"#,
        ),
    );
    folder
        .run("sweep --to 1000 --out r")
        .exits(4)
        .prints("undecided   b = 24, x = 10: planted");
    folder
        .run("verify r --samples 0")
        .exits(4)
        .prints("b = 24, x = 10: planted");
}

#[test]
fn a_sweep_across_the_old_limit_saves_each_side_in_its_own_format() {
    let folder = Folder::new();
    let swept = folder
        .run("sweep --from 9e18-999 --to 9e18+1000 --out r --json")
        .exits(0)
        .json();
    let line = |line: Value| json!([line["to"], line["format"], line["part_of"]["to"]]);
    let lines = Vec::from_iter(folder.read("r").lines().map(|it| line(it.parse().unwrap())));
    let (limit, end) = ("9000000000000000000", "9000000000000001000");
    assert_eq!(json!(lines), json!([[limit, 1, limit], [end, 2, end]]));
    folder.run("verify r --samples 20").exits(0);
    folder
        .pipe(swept.to_string(), "verify - --samples 0")
        .exits(0);
    folder
        .pipe(
            folder.read("r").lines().next().unwrap(),
            "verify - --samples 0",
        )
        .exits(1)
        .prints("no gap line covers b = 9000000000000000001 to");
}

#[test]
fn a_range_near_the_last_b_is_swept_and_verified() {
    let (folder, b) = (Folder::new(), "999999999988756117647090429752");
    folder
        .run(&format!("sweep --from {b}-500 --to {b}+500 --out r"))
        .exits(0);
    let found = &folder.run("verify r --samples 20 --json").exits(0).json()["methods"][0];
    assert_eq!(
        json!([
            found["candidates"],
            found["sampled"],
            found["near_misses"]["listed"]
        ]),
        json!(["1", 1, 1])
    );
}

/// A sweep that would run for years, stopped when this is dropped.
struct Endless(Child);

impl Endless {
    /// Returns once the sweep has added a line to the file `r`.
    fn start(folder: &Folder) -> Self {
        let lines = || folder.read("r").matches('\n').count();
        let before = lines();
        let mut command = folder.command("sweep --method paper --to 1e15 --threads 1 --out r");
        let sweep = Self(command.stderr(Stdio::null()).spawn().unwrap());
        let deadline = Instant::now() + Duration::from_secs(300);
        while lines() == before {
            assert!(Instant::now() < deadline, "the sweep saved nothing");
            sleep(Duration::from_millis(20));
        }
        sweep
    }

    fn stop(mut self, signal: Signal) -> Option<i32> {
        kill_process(Pid::from_child(&self.0), signal).unwrap();
        self.0.wait().unwrap().code()
    }
}

impl Drop for Endless {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn a_sweep_stopped_before_its_first_range_says_that_it_saved_nothing() {
    let folder = Folder::new();
    let mut command = folder.command("sweep --from 1e18 --to 9e18 --threads 1 --out r");
    let mut sweep = Endless(command.stderr(Stdio::piped()).spawn().unwrap());
    let deadline = Instant::now() + Duration::from_secs(300);
    while !folder.path("r").exists() {
        assert!(Instant::now() < deadline, "the sweep made no file");
        sleep(Duration::from_millis(5));
    }
    let stderr = sweep.0.stderr.take().unwrap();
    assert_eq!(sweep.stop(Signal::TERM), Some(143));
    let advice = std::io::read_to_string(stderr).unwrap();
    assert!(advice.contains("nothing was added to r"), "{advice}");
}

#[test]
fn a_file_that_is_replaced_during_the_sweep_ends_with_all_of_it() {
    let folder = Folder::new();
    let to = cost::carve(Method::Paper, Range::new(2, MAX_NARROW_B).unwrap(), 0.6).to();
    let mut command = folder.command(&format!(
        "sweep --method paper --to {to} --threads 1 --out r"
    ));
    let mut sweep = Endless(command.stdout(Stdio::null()).spawn().unwrap());
    let deadline = Instant::now() + Duration::from_secs(300);
    while folder.read("r").is_empty() {
        assert!(Instant::now() < deadline, "the sweep saved nothing");
        sleep(Duration::from_millis(5));
    }
    folder.write("copy", folder.read("r"));
    std::fs::rename(folder.path("copy"), folder.path("r")).unwrap();
    assert!(sweep.0.wait().unwrap().success());
    folder
        .run("merge r")
        .exits(0)
        .notes(&format!("b = 2 to {to}, 2 lines: settled"));
}

#[test]
fn a_sweep_holds_its_file_and_resumes_after_ctrl_c_and_kill_9() {
    let folder = Folder::new();
    let first = Endless::start(&folder);
    folder
        .run("sweep --to 100 --out r")
        .refuses(1, "another sweep is writing to it");
    assert_eq!(first.stop(Signal::INT), Some(130));
    let saved = folder.read("r");
    assert_eq!(Endless::start(&folder).stop(Signal::KILL), None);
    assert!(folder.read("r").starts_with(&saved));

    let last: Value = folder.read("r").lines().last().unwrap().parse().unwrap();
    let reached: u128 = last["to"].as_str().unwrap().parse().unwrap();
    let to = cost::carve(
        Method::Paper,
        Range::new(reached + 1, MAX_NARROW_B).unwrap(),
        0.01,
    )
    .to();
    let resumed = folder
        .run(&format!("sweep --method paper --to {to} --out r --json"))
        .exits(0);
    assert!(resumed.stderr.starts_with("resuming"), "{resumed:?}");
    assert_eq!(
        resumed.json(),
        run(&format!("sweep --method paper --to {to} --json")).json()
    );
}
