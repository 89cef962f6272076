//! The published computations of `docs/families.md`, by the commands that stand there.

use serde_json::{Value, json};

use crate::run::{Folder, Ran, run};

const PAGE: &str = include_str!("../../../../docs/families.md");

/// Runs the page's command that has this range, with another range in its place.
fn published(range: &str, instead: &str) -> Ran {
    let (_, section) = PAGE.split_once("## Published computations").unwrap();
    let mut commands = section
        .lines()
        .filter_map(|it| it.strip_prefix("pellsweep "));
    let command = commands.find(|command| command.contains(range)).unwrap();
    run(&(command.replace(range, instead).replace('\'', "") + " --json"))
}

fn sums(summary: &Value) -> Value {
    json!(["systems", "solutions", "checksum"].map(|key| &summary[key]))
}

fn expected(systems: usize, solutions: impl IntoIterator<Item = u64>) -> Value {
    let solutions = Vec::from_iter(solutions);
    let checksum = solutions
        .iter()
        .fold(0, |sum: u64, it| sum.wrapping_add(*it))
        % (1 << 63);
    json!([systems as u64, solutions.len() as u64, checksum].map(|it| it.to_string()))
}

#[test]
fn the_cubic_family_has_its_two_extensions_at_both_ends_of_the_published_range() {
    let extensions = |k: u64| {
        let odd = |power: u32, factor: u64| k.wrapping_pow(power).wrapping_mul(factor);
        [
            4 * k,
            odd(5, 64).wrapping_sub(odd(3, 48)).wrapping_add(8 * k),
        ]
    };
    for first in [2, 540_000_000 - 99] {
        let range = format!("{first}..{}", first + 99);
        let summary = published("2..5.4e8", &range).exits(0).json();
        let all = (first..first + 100).flat_map(extensions);
        assert_eq!(sums(&summary), expected(100, all));
    }
}

#[test]
fn the_fibonacci_triples_extend_by_four_times_a_product_of_three() {
    let mut fib = vec![0u64, 1];
    (0..100).for_each(|n| fib.push(fib[n].wrapping_add(fib[n + 1])));
    let extension = |k: usize| (fib[2 * k + 1..][..3].iter()).fold(4, |d, f| f.wrapping_mul(d));
    let summary = published("1..48", "1..48").exits(0).json();
    assert_eq!(sums(&summary), expected(48, (1..=48).map(extension)));
}

fn has_only_u_1(first: usize, last: usize) {
    let summary = published("3..179558", &format!("{first}..{last}"));
    let count = last - first + 1;
    assert_eq!(
        sums(&summary.exits(0).json()),
        expected(count, vec![1; count])
    );
}

#[test]
fn the_system_of_dujella_and_jadrijevic_has_only_u_1_at_both_ends() {
    has_only_u_1(3, 300);
    has_only_u_1(179_300, 179_558);
}

/// The numbers of findings come from listing the z of each a, up to 10⁶⁰.
fn has_one_more_solution_in(findings: usize, last: usize) {
    let summary = published("3..200", &format!("3..{last}")).exits(3).json();
    let systems = (last - 1) * (last - 2) / 2;
    assert_eq!(summary["findings"].as_array().unwrap().len(), findings);
    assert_eq!(summary["expectations"][0]["met"], systems.to_string());
    assert_eq!(summary["solutions"], (systems + findings).to_string());
}

#[test]
fn the_first_of_anglins_systems_have_one_solution_at_most() {
    has_one_more_solution_in(28, 30);
}

#[test]
#[ignore = "solves 200 000 systems"]
fn the_long_ranges_agree() {
    has_only_u_1(3, 179_558);
    has_one_more_solution_in(407, 200);
}

#[test]
fn the_page_shows_what_its_example_prints() {
    let (_, example) = PAGE.split_once("```text\n$ pellsweep ").unwrap();
    let (command, rest) = example.split_once('\n').unwrap();
    assert_eq!(
        run(command).exits(0).stdout,
        rest[..rest.find("```").unwrap()]
    );
}

#[test]
fn a_file_is_resumed_by_its_own_family_however_that_is_written() {
    let folder = Folder::new();
    let sweep = |words: &str| folder.run(&format!("extend {words} --out file --json"));
    sweep("k-1 k+1 4k --for k=-3..20").exits(0);
    let resumed = sweep("4*k 1+k k-1 --for k=-3..40").notes("resuming").json();
    assert_eq!([&resumed["systems"], &resumed["skipped"]], ["39", "5"]);
    let other = sweep("k k+2 4k+4 --for k=-3..40").exits(0).json();
    assert_eq!([&other["systems"], &other["skipped"]], ["40", "4"]);
}
