//! The workloads beside the main system.

use super::{assert_says, open};
use crate::{chromium::Chromium, site::Site};

const OF_MAIN: &str = ".system, #frontiers, #lookup, #coverage, #near-misses, #bounds";

#[tokio::test]
async fn a_workload_has_a_card_and_the_main_system_appears_with_its_first_sweep() {
    let (site, browser) = (Site::new().await, &mut Chromium::start());
    site.submit_toy(-9, -2).await;
    site.work("laptop").await;
    site.work("auditor").await;
    site.shows(r#"pellsweep_workload_citable_to{workload="toy"} -9"#)
        .await;

    open(browser, &site);
    assert_eq!(browser.count(OF_MAIN) + browser.count(".alarm"), 0);
    assert_says(
        browser,
        ".workload .settled",
        &["n from −9 to −2", "odd cube"],
    );
    assert_says(
        browser,
        ".workload .checked",
        &["n from −9 to −9", "on trust"],
    );
    assert_says(
        browser,
        ".workload .findings",
        &["0 unexpected, and 1 known", "n = -8, root = -2"],
    );
    assert_says(browser, "#sweeps", &["toy · n from −9 to −2", "100%"]);
    assert_says(browser, "#throughput", &["toy candidates a second"]);
    assert_says(browser, "#audits", &["Recomputed as audits 1"]);
    assert!(browser.measure("#throughput path.other", "height") > 20.0);
    assert!(site.get("/?b=24").body.contains("not swept"));

    site.submit_toy(27, 27).await;
    site.run(&["submit", "--to", "100"]).await;
    site.work("third").await;
    site.shows(r#"pellsweep_workload_exceptions{workload="toy"} 1"#)
        .await;
    site.shows(r#"pellsweep_frontier{method="gap"} 100"#).await;
    open(browser, &site);
    assert_eq!(browser.count(OF_MAIN), 6);
    assert_says(browser, "title", &["EXCEPTION"]);
    assert_says(browser, "#unexpected", &["toy: 1 finding"]);
    assert_says(browser, "#workload-1", &["exception n = 27, root = 3"]);
    assert_eq!(browser.count("#exceptions, #all-clear"), 0);
}

#[tokio::test]
async fn each_card_says_what_its_own_statement_is() {
    let (site, browser) = (Site::new().await, &mut Chromium::start());
    let long_family = format!(
        "extend k-1 k+1 4k --for k=2..5 --expect {}k",
        "7".repeat(300)
    );
    for words in [
        "--problem common-z --to 1e6",
        "triples --to 100",
        &long_family,
    ] {
        site.run(&Vec::from_iter(
            ["submit"].into_iter().chain(words.split(' ')),
        ))
        .await;
    }
    site.work("laptop").await;
    site.shows(r#"pellsweep_workload_citable_to{workload="common-z"} 1000000"#)
        .await;
    site.shows(r#"pellsweep_workload_citable_to{workload="triples n=1"} 100"#)
        .await;
    site.shows("pellsweep_workers{state=\"offline\"} 1").await;

    open(browser, &site);
    assert_eq!(browser.count(OF_MAIN) + browser.count(".alarm"), 0);
    let found = site
        .database
        .sql("SELECT sum(near_misses) FROM results")
        .await;
    assert_says(
        browser,
        "#workload-1",
        &[
            "y² − b·z² = 1",
            "b from 2 to 10⁶",
            "All of it Still on trust",
            "0 unexpected, and 6 known",
            "b = 783, a = 3, z1 = 1, z2 = 56",
            &format!("{found} found, and 3 expected"),
        ],
    );
    assert_says(
        browser,
        "#workload-2",
        &["triples n=1", "c from 1 to 100", "regular"],
    );
    assert_says(
        browser,
        "#workload-3 .checked",
        &["Nothing yet", "Only audited ranges"],
    );
    assert_eq!(browser.count(".evidence"), 1);
}
