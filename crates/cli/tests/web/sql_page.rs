//! Every query in docs/sql.md runs in psql as the read-only role, and gives the answer shown.

use std::{fs, process::Command};

use pellsweep_testkit::{Process, postgres_program};

use crate::site::Site;

/// The fenced blocks of the page, each with its language.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .map(|block| block.split_once('\n').unwrap())
        .collect()
}

/// The rows of a table, without the padding.
fn rows(table: &str) -> Vec<String> {
    table
        .lines()
        .map(|line| line.split('|').map(str::trim).collect::<Vec<_>>().join("|"))
        .collect()
}

async fn psql(site: &Site, query: &str) -> Vec<String> {
    // Some systems link the server's programs into a folder of their own.
    let beside_server = Some(postgres_program("psql")).filter(|path| path.exists());
    let mut command = Command::new(beside_server.unwrap_or("psql".into()));
    command.args([
        "--no-psqlrc",
        "--no-align",
        "--pset=footer=off",
        "--command",
        query,
    ]);
    let mut psql = Process::spawn(command.arg(site.database.reader_url()));
    assert_eq!(psql.exit_code().await, Some(0), "{query}");
    rows(&psql.stdout())
}

#[tokio::test]
async fn every_query_gives_the_answer_shown() {
    let page =
        fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/sql.md")).unwrap();
    let blocks = blocks(&page);
    let site = Site::new().await;
    let commands = blocks.iter().flat_map(|(_, code)| code.lines());
    for words in commands.filter_map(|line| line.strip_prefix("pellsweep ")) {
        site.run(&Vec::from_iter(words.split(' '))).await;
    }
    site.sweep_both().await;

    let mut queries = Vec::new();
    for (place, &(language, code)) in blocks.iter().enumerate() {
        let query = match (language, code.split('"').nth(1)) {
            ("sql", _) => code,
            ("sh", Some(quoted)) => quoted,
            _ => continue,
        };
        let answer = psql(&site, query).await;
        match blocks.get(place + 1) {
            Some(("text", shown)) => assert_eq!(answer, rows(shown), "{query}"),
            _ => assert!(answer.len() > 1, "no rows from {query}"),
        }
        queries.push(query);
    }
    assert_eq!(
        queries.len(),
        17,
        "fifteen questions, and two more forms of the tenth"
    );

    // Two answers would look the same if their queries could find nothing.
    site.plant_findings().await;
    let found = psql(&site, queries[2]).await;
    assert!(
        found.len() == 3
            && found[1].starts_with("7919|undecided")
            && found[2].starts_with("9001|exception"),
        "{found:?}"
    );
    assert_eq!(
        psql(&site, queries[3]).await[1..],
        ["9001|9001", "10001|1000000"]
    );
}
