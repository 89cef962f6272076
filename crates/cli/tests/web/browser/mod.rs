//! The page as a browser shows it.

mod workloads;

use crate::{chromium::Chromium, site::Site};

const WIDE: u32 = 1280;
const NARROW: u32 = 360;
const SCRIPT: &str = "<script>alert(1)</script>";
const DROP: &str = "'; DROP TABLE x;--";

/// Opens the page narrow and then wide, and checks what must hold in every state.
fn open(browser: &mut Chromium, site: &Site) {
    for width in [NARROW, WIDE] {
        browser.open(&site.url("/?paused"), width);
        let spill = browser.evaluate(
            "document.documentElement.scrollWidth - document.documentElement.clientWidth",
        );
        assert_eq!(spill, 0, "the page is wider than {width} pixels");
        let stacked = browser.measure("#audits", "top") > browser.measure("#workers", "top");
        assert_eq!(stacked, width == NARROW);
        assert_eq!(browser.count("script"), 0);
        assert!(browser.errors().is_empty(), "{:?}", browser.errors());
        let requests = browser.requests();
        assert!(
            requests.contains(&site.url("/style.css").as_str()),
            "{requests:?}"
        );
        assert!(
            requests.iter().all(|url| url.starts_with(&site.url("/"))),
            "{requests:?}"
        );
    }
}

#[track_caller]
fn assert_says(browser: &mut Chromium, selector: &str, phrases: &[&str]) {
    let text = browser.text(selector);
    for phrase in phrases {
        assert!(text.contains(phrase), "{selector} lacks {phrase:?}: {text}");
    }
}

#[tokio::test]
async fn an_empty_cluster_claims_nothing_and_says_what_to_do() {
    let (site, browser) = (Site::new().await, &mut Chromium::start());
    open(browser, &site);
    assert_says(browser, "#sweeps", &["pellsweep submit"]);
    assert_says(browser, "#workers", &["pellsweep invite"]);
    assert_eq!(browser.count("#all-clear, .alarm, .frontier"), 0);
}

#[tokio::test]
async fn a_busy_cluster_shows_its_results_and_names_stay_text() {
    let (site, browser) = (Site::new().await, &mut Chromium::start());
    site.database.sql("CREATE TABLE x ()").await;
    site.run(&[
        "submit", "--method", "paper", "--to", "100", "--name", SCRIPT,
    ])
    .await;
    site.work(DROP).await;
    site.run(&["submit", "--to", "1e6", "--name", DROP]).await;
    site.work(SCRIPT).await;
    site.run(&["submit", "--to", "1e12", "--name", &"W".repeat(60)])
        .await;

    site.shows(r#"pellsweep_sweep_done_ratio{sweep="3",method="gap"}"#)
        .await;

    open(browser, &site);
    assert_says(
        browser,
        ".frontier.gap",
        &["b ≤ 10⁶", "2 to 1 000 000", "not peer-reviewed"],
    );
    assert_says(browser, ".frontier.published", &["10⁴"]);
    assert_says(browser, ".frontier.paper", &["b ≤ 100 "]);
    assert_says(browser, "#all-clear", &["No exception"]);
    assert_says(
        browser,
        "#sweeps",
        &[SCRIPT, DROP, "100%", "2 to 10¹²", "running"],
    );
    assert_says(browser, "#workers", &[SCRIPT, DROP]);
    assert_says(browser, "#bounds", &["90 values"]);
    assert_eq!(site.database.sql("SELECT count(*) FROM x").await, "0");
    assert!(browser.measure("#throughput path.gap", "height") > 20.0);
    assert!(browser.measure("#bounds path", "width") > 100.0);

    // On a logarithmic scale, 2 to 10⁶ is this share of 2 to 10¹².
    let settled = browser.measure("#coverage .gap:not(.asked)", "width");
    let share = settled / browser.measure("#coverage .gap.asked", "width");
    assert!(
        (share - 5e5_f64.ln() / 5e11_f64.ln()).abs() < 0.01,
        "{share}"
    );

    browser.submit("#b", "2^5-8", "?b=2%5E5-8");
    assert_says(
        browser,
        "#answer",
        &[
            "b = 24 settled",
            "log ε ≈ 2.2924",
            "3.34·10¹⁴",
            SCRIPT,
            DROP,
        ],
    );
}

#[tokio::test]
async fn an_exception_and_an_undecided_b_come_first() {
    let (site, browser) = (Site::new().await, &mut Chromium::start());
    site.sweep_both().await;
    site.plant_findings().await;
    site.shows("pellsweep_exceptions 1").await;

    open(browser, &site);
    assert_says(browser, "title", &["EXCEPTION"]);
    assert_says(
        browser,
        "#exceptions",
        &["1 exception found", "b = 9001", "x = 17", "301 digits"],
    );
    assert_says(
        browser,
        "#undecided",
        &[
            "b = 7919",
            "<b>out of precision</b>",
            "the other method settles it",
        ],
    );
    assert_says(browser, "#audits", &["Claimed exceptions refuted 1"]);
    assert_says(browser, ".frontier.gap", &["2 to 9000 "]);
    assert_says(browser, ".frontier.paper", &["2 to 7918 "]);
    assert!(browser.measure("#undecided", "bottom") < browser.measure("#frontiers", "top"));
    assert!(browser.measure("#exceptions", "top") < 100.0);
    assert_eq!(browser.count("#all-clear"), 0);
    assert_eq!(browser.count("#coverage circle"), 3);
}

#[tokio::test]
async fn a_disputed_range_is_not_shown_as_settled() {
    let (site, browser) = (Site::new().await, &mut Chromium::start());
    site.run(&["submit", "--to", "100"]).await;
    site.work("laptop").await;
    // With no audit queued for it, nobody decides the dispute while the page is read.
    site.database
        .sql("DELETE FROM private.audits; UPDATE private.reports SET audit = 'disputed'")
        .await;
    site.shows("pellsweep_disputed_ranges 1").await;

    open(browser, &site);
    assert_says(browser, "#disputed", &["1 disputed range"]);
    assert_says(browser, ".frontier.gap", &["No frontier"]);
    assert_eq!(browser.count("#all-clear"), 0);
    browser.submit("#b", "24", "?b=24");
    assert_says(browser, "#answer", &["b = 24 undecided", "disputed"]);
}

#[tokio::test]
async fn near_misses_are_plotted_against_the_expected_and_the_closest_listed() {
    let (site, browser) = (Site::new().await, &mut Chromium::start());
    site.run(&["submit", "--to", "1e9", "--skip-tally-check"])
        .await;
    site.work("laptop").await;
    // With 20 expected, the worker's 5 are a quarter of the way up.
    site.database
        .sql("UPDATE private.workers SET near_misses_expected = 20 WHERE name = 'laptop'")
        .await;
    site.shows("pellsweep_near_misses_expected_total 20").await;

    open(browser, &site);
    assert_says(browser, "#near-misses", &["5 found, and 20 expected"]);
    assert_says(
        browser,
        "#near-misses tbody tr",
        &["126 017 463", "359 224", "2.18·10⁻⁸", "laptop"],
    );
    assert_eq!(browser.count("#near-misses tbody tr"), 5);
    let diagonal = "#near-misses figure:last-child .expected";
    let rise =
        browser.measure(diagonal, "bottom") - browser.measure("#near-misses .dots", "bottom");
    assert!(
        (rise / browser.measure(diagonal, "height") - 0.25).abs() < 0.05,
        "{rise}"
    );
    assert!(browser.measure("#near-misses .line.gap", "height") > 50.0);
}

#[tokio::test]
async fn the_largest_b_keep_every_digit_and_fit_the_page() {
    let (site, browser) = (Site::new().await, &mut Chromium::start());
    site.run(&["submit", "--from", "1e30-9999999", "--to", "1e30"])
        .await;
    site.work("laptop").await;
    let plant = "INSERT INTO private.undecided (report_id, workload, at, parameters, reason)
                 SELECT id, workload, 1e30 - 2, jsonb_build_object('b', (1e30 - 2)::text), 'out of precision' FROM private.reports";
    site.database.sql(plant).await;
    site.shows("pellsweep_undecided 1").await;

    let nines = "999 999 999 999 999 999 999";
    open(browser, &site);
    assert_says(
        browser,
        "#undecided",
        &[&format!("b = {nines} 999 999 998")],
    );
    assert_says(
        browser,
        "#sweeps",
        &[&format!("{nines} 990 000 001 to 10³⁰")],
    );
    browser.submit("#b", "1e30-1", "?b=1e30-1");
    assert_says(
        browser,
        "#answer",
        &[&format!("b = {nines} 999 999 999 settled"), "--method gap"],
    );
    assert!(
        site.get("/?b=1e30-2")
            .body
            .contains("There is no proof and no exception")
    );
    assert!(
        site.get("/?b=1e30-1e7")
            .body
            .contains("No finished range holds it")
    );
    let text = site.run(&["status"]).await;
    let last = 10u128.pow(30);
    assert!(
        text.contains(&format!("{} to {last}", last - 1))
            && text.contains(&format!("{} to {last}", last - 9_999_999)),
        "{text}"
    );
}
