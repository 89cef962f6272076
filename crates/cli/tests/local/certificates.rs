//! `solve --certificate` against the PARI/GP checker.

use std::process::Command;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rug::Integer;

use crate::run::{Folder, Ran};

const METHODS: [&str; 2] = ["paper", "gap"];

fn certificates(method: &str, values: impl IntoIterator<Item = u128>) -> String {
    let folder = Folder::new();
    let list: String = values.into_iter().map(|b| format!("{b}\n")).collect();
    folder
        .pipe(list, &format!("solve - --method {method} --certificate c"))
        .exits(0);
    folder.read("c")
}

fn check(certificates: &str) -> Ran {
    gp("CERTIFICATE", certificates)
}

/// Runs the checker, with this variable naming a file that holds the text.
pub fn gp(variable: &str, text: &str) -> Ran {
    let folder = Folder::new();
    folder.write("c", text);
    let checker = concat!(env!("CARGO_MANIFEST_DIR"), "/../../checker/check.gp");
    Ran::of(
        Command::new("gp")
            .args(["-q", "-f", checker])
            .env(variable, folder.path("c")),
        b"",
    )
}

/// Changes one word of the first line that starts so.
fn edit(
    certificate: &str,
    start: &str,
    position: usize,
    change: impl Fn(&str) -> String,
) -> String {
    let line = certificate
        .lines()
        .find(|line| line.starts_with(start))
        .unwrap();
    let mut words = Vec::from_iter(line.split(' ').map(String::from));
    words[position] = change(&words[position]);
    certificate.replacen(line, &words.join(" "), 1)
}

fn less(by: i64) -> impl Fn(&str) -> String {
    move |word| (word.parse::<Integer>().unwrap() - by).to_string()
}

#[track_caller]
fn assert_rejected(certificate: &str, claim: &str) {
    check(certificate).exits(1).prints("REJECTED").prints(claim);
}

#[test]
fn every_b_up_to_2000_is_accepted() {
    for method in METHODS {
        check(&certificates(method, 1..=2000))
            .exits(0)
            .prints("accepted: 2000\n");
    }
}

#[test]
fn seeded_large_b_are_accepted() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(5);
    let mut values = Vec::new();
    for digits in 2..=9 {
        // Most large b have a huge unit and no candidate, so b near a square are drawn too.
        let n = random.random_range(10u128.pow(digits)..3 * 10u128.pow(digits));
        values.extend([
            random.random_range(n * n..(n + 1) * (n + 1)),
            n * n - 1,
            n * n + 2,
            n * n + n,
            n * n + 4,
        ]);
    }
    values.push(8_999_999_999_999_999_983);
    for method in METHODS {
        check(&certificates(method, values.clone()))
            .exits(0)
            .prints("accepted: 41\n");
    }
}

#[test]
fn b_past_the_limit_of_the_papers_method_is_accepted() {
    const LAST: u128 = 10u128.pow(30);
    let with_candidates = [
        999999999988756117647090429752,
        999999999954602947368947460477,
    ];
    let others = [
        9 * 10u128.pow(18) + 1,
        (1 << 64) + 1,
        LAST - 1,
        LAST - 11,
        LAST,
    ];
    let all = certificates("gap", with_candidates.into_iter().chain(others));
    check(&all).exits(0).prints("accepted: 7\n");

    let one = certificates("gap", [with_candidates[0]]);
    assert_rejected(&edit(&one, "candidate 1 ", 6, less(1)), "gives e0 > 0");
    let bare = |b: u128, method| {
        format!("pellsweep-certificate 1\nb {b}\nmethod {method}\nverdict settled\n")
    };
    assert_rejected(&bare(with_candidates[0], "gap"), "candidates are listed");
    assert_rejected(
        &bare(10 * LAST + 7, "gap"),
        "b is within the method's limit",
    );
    assert_rejected(&bare(LAST - 11, "paper"), "b is within the method's limit");
}

#[test]
fn a_removed_candidate_is_noticed() {
    // The first candidate of b = 32 needs no reduction, and must be listed all the same.
    for certificate in METHODS.map(|method| certificates(method, [32])) {
        let listed = Vec::from_iter(
            certificate
                .lines()
                .filter(|line| line.starts_with("candidate")),
        );
        for line in [listed[0], listed[3], listed[listed.len() - 1]] {
            assert_rejected(&certificate.replace(line, ""), "candidates are listed");
        }
        assert_rejected(&certificate.replace(listed[3], listed[2]), "is listed");
    }
}

#[test]
fn a_lowered_bound_is_noticed() {
    let paper = certificates("paper", [24]);
    assert_rejected(
        &edit(&paper, "c_m", 1, |_| "334499083821826".into()),
        "m < c_m",
    );
    assert_rejected(&edit(&paper, "c_n1", 1, less(1)), "n1 <= c_n1");
    assert_rejected(&edit(&paper, "c_n2", 1, less(1)), "n2 <= c_n2");
    for certificate in [paper, certificates("gap", [24])] {
        assert_rejected(
            &edit(&certificate, "candidate 2 ", 7, less(1)),
            "gives the bound",
        );
    }
}

#[test]
fn a_reduction_that_does_not_work_is_noticed() {
    for certificate in METHODS.map(|method| certificates(method, [24])) {
        assert_rejected(
            &edit(&certificate, "candidate 2 ", 6, less(1)),
            "gives e0 > 0",
        );
        assert_rejected(
            &edit(&certificate, "candidate 2 ", 6, |_| "0".into()),
            "gives e0 > 0",
        );
        assert_rejected(
            &edit(&certificate, "candidate 2 ", 4, |_| "one-field".into()),
            "x = 10 is reduced",
        );
    }
    // 99 = T₃(3), and taking t = 99 would miss a = 2.
    assert_rejected(
        &edit(&certificates("paper", [24]), "candidate 3 ", 5, |_| {
            "99".into()
        }),
        "least base",
    );
}

#[test]
fn a_wrong_unit_is_noticed() {
    let small = certificates("paper", [24]);
    assert_rejected(
        &small.replace("unit 1 5", "unit 10 49"),
        "the unit is the least solution",
    );
    assert_rejected(
        &small.replace("log_epsilon 2.29", "log_epsilon 2.30"),
        "log_epsilon is right",
    );

    // This prime has a unit of norm −1, whose logarithm is half of log ε.
    let large = certificates("paper", [1_000_000_009]);
    let halve = |word: &str| {
        let (whole, fraction) = word.split_once('.').unwrap();
        let half = (format!("{whole}{fraction}").parse::<Integer>().unwrap() / 2u32).to_string();
        let (whole, fraction) = half.split_at(half.len() - fraction.len());
        format!("{whole}.{fraction}")
    };
    assert_rejected(
        &edit(&large, "log_epsilon", 1, halve),
        "the logarithm of a unit",
    );
    assert_rejected(
        &edit(&large, "log_epsilon", 1, |word| format!("1{word}")),
        "the logarithm of a unit",
    );
}

#[test]
fn only_whole_certificates_of_words_and_digits_are_read() {
    let certificate = certificates("gap", [24]);
    check(&certificate.replace('\n', "\r\n")).exits(0);
    assert_rejected("", "whole certificate");
    assert_rejected(
        &format!("{certificate}{}", &certificate[..60]),
        "whole certificate",
    );
    assert_rejected(
        &certificate.replace("b 24", "b quit(0)"),
        "'quit(0)' is a number",
    );
    assert_rejected(
        &certificate.replace("settled", "undecided"),
        "the verdict is settled",
    );
}

#[test]
fn a_line_that_would_go_unchecked_is_rejected() {
    let certificate = certificates("gap", [32]);
    let first = certificate.lines().find(|l| l.ends_with("one-field"));
    let open = first.unwrap().replace("one-field", "open");
    for (old, new, claim) in [
        ("b 32", "b −32", "line 2 is printable ASCII"),
        ("b 32", "b 33\rb 32", "line 2 is printable ASCII"),
        ("b 32", "\0b 33\nb 32", "printable ASCII"),
        ("b 32", "b 32\nB 33", "'B 33' belongs here"),
        ("b 32", "b 32\nc_m 1", "'c_m 1' belongs here"),
        ("b 32", "b 32\nunit 3 17", "given twice"),
        ("b 32", "b 36", "belongs here"),
        (first.unwrap(), open.as_str(), "x = 3 is in one field"),
    ] {
        assert_rejected(&certificate.replace(old, new), claim);
    }
    assert_rejected(&edit(&certificate, "candidate 2 ", 5, less(1)), "is x =");

    let near_miss = r#"{"b": "999999999988756117647090429752", "x": "−17", "z": "16999999999904427",
        "j": "9926062076032989", "k": "107172746483576229", "closeness": 2.788486e-07}"#;
    gp("NEAR_MISSES", near_miss).exits(1).prints("is a number");
}

#[test]
fn a_certificate_replaces_only_a_certificate() {
    let folder = Folder::new();
    folder.run("solve 24 --certificate c").exits(0);
    folder.run("solve 49 --certificate c").exits(0);
    assert_eq!(
        folder.read("c"),
        "pellsweep-certificate 1\nb 49\nmethod paper\nverdict settled\n"
    );
    folder.write("thesis", "my thesis");
    folder
        .run("solve 24 --certificate thesis")
        .refuses(1, "left as it was");
    assert_eq!(folder.read("thesis"), "my thesis");
}
