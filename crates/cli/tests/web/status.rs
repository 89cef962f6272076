//! `status` and the metrics, against each other and against the views.

use pellsweep_workload::Workload;
use serde_json::{Value, json};

use crate::site::Site;

async fn status(site: &Site) -> Value {
    serde_json::from_str(&site.run(&["status", "--json"]).await).unwrap()
}

/// Asserts how far each method is checked, everywhere that this is shown.
async fn assert_checked(site: &Site, expected: &[(&str, u32)]) {
    let rows = Vec::from_iter(expected.iter().map(|(method, to)| format!("{method}|{to}")));
    let from_two = "SELECT method, b_to FROM checked_coverage WHERE b_from = 2 ORDER BY 1";
    site.database.wait_for(from_two, &rows.join("\n")).await;
    let interval =
        |(method, to): &(&str, u32)| json!({"method": method, "from": "2", "to": to.to_string()});
    assert_eq!(
        status(site).await["checked"],
        Value::from_iter(expected.iter().map(interval))
    );
    for (method, to) in expected {
        site.shows(&format!(
            "pellsweep_checked_frontier{{method=\"{method}\"}} {to}"
        ))
        .await;
    }
}

#[tokio::test]
async fn what_is_checked_ends_where_the_view_does() {
    let site = Site::new().await;
    site.run(&["submit", "--to", "1000"]).await;
    site.work("first").await;
    assert_checked(&site, &[("gap", 1000)]).await;
    let text = site.run(&["status"]).await;
    assert!(
        text.contains("fit to cite: 2 to 1000 by the gap") && text.contains("Audits that wait"),
        "{text}"
    );
    let caveat = Workload::GAP.on_trust();
    assert!(text.contains(caveat), "{text}");
    assert!(site.get("/").body.contains(caveat));

    site.run(&["submit", "--to", "2000", "--skip-tally-check"])
        .await;
    site.work("second").await;
    site.shows(r#"pellsweep_frontier{method="gap"} 2000"#).await;
    assert_checked(&site, &[("gap", 1000)]).await;
    assert!(site.get("/").body.contains("Up to <b>1000</b> recounted"));

    // This is the third worker's first range, so it waits for an audit by the fourth.
    site.run(&["submit", "--method", "paper", "--to", "100"])
        .await;
    site.work("third").await;
    site.shows(r#"pellsweep_frontier{method="paper"} 100"#)
        .await;
    site.shows(r#"pellsweep_checked_frontier{method="paper"} 1"#)
        .await;
    assert_checked(&site, &[("gap", 1000)]).await;
    site.work("fourth").await;
    assert_checked(&site, &[("gap", 1000), ("paper", 100)]).await;
}

#[tokio::test]
async fn near_misses_are_counted() {
    let site = Site::new().await;
    site.run(&["submit", "--to", "1e9", "--skip-tally-check"])
        .await;
    site.work("laptop").await;
    site.shows("pellsweep_near_misses_total 5").await;
    site.shows("pellsweep_near_miss_shortfalls_total 0").await;
    let status = status(&site).await;
    // The heuristic gives 1244 at a threshold that is 256 times as wide.
    let expected = status["near_misses"]["expected"].as_f64().unwrap();
    assert!((expected * 256.0 / 1244.0 - 1.0).abs() < 0.05, "{expected}");
    site.shows(&format!("pellsweep_near_misses_expected_total {expected}"))
        .await;
    assert_eq!(status["workers"][0]["near_misses"], 5);
    let text = site.run(&["status"]).await;
    assert_eq!(
        text.matches(&format!("5 ({expected:.1} expected)")).count(),
        2,
        "{text}"
    );
}
