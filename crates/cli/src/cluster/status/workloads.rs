//! A paragraph for each workload beside the main system.

use pellsweep_input::printable;
use pellsweep_store::{Interval, Status, WorkloadStatus};

use super::layout::{ROWS, rest, span};

/// The most intervals, findings or open cases of one workload. JSON has more.
const ITEMS: usize = 5;

pub fn paragraphs(status: &Status) -> impl Iterator<Item = String> {
    let more = rest(ROWS, status.others().count(), "workload", "--json");
    status.others().take(ROWS).map(paragraph).chain(more)
}

fn paragraph(one: &WorkloadStatus) -> String {
    let mut lines = vec![printable(&one.title())];
    let mut add =
        |label: &str, text: String| lines.push(format!("  {label:12} {}", printable(&text)));
    if let Some(equations) = one.equations() {
        add("equations", equations.into());
    }
    add("settled", intervals(one, &one.settled, "--json"));
    if let Some(workload) = one.workload.as_ref().filter(|_| !one.settled.is_empty()) {
        add("which means", workload.words().settled);
    }
    add(
        "fit to cite",
        intervals(one, &one.citable, "the view `citable`"),
    );
    if let Some(caveat) = one.on_trust.filter(|_| !one.citable.is_empty()) {
        add("", caveat.into());
    }
    if one.lacks_audits() {
        let hint = "Only audited ranges may be cited, and an audit needs a second worker.";
        add("", hint.into());
    }

    let news = &one.news;
    let counts = format!(
        "{} unexpected, {} known",
        news.exceptions, news.known_findings
    );
    let findings = (news.exceptions + news.known_findings) as usize;
    add(
        "findings",
        if findings == 0 { "none".into() } else { counts },
    );
    for found in one.lowest_findings.iter().take(ITEMS) {
        let label = if found.known { "known" } else { "EXCEPTION" };
        add(label, found.parameters.to_string());
    }
    if let Some(more) = rest(ITEMS, findings, "finding", "the view `findings`") {
        add("", more);
    }
    for open in one.lowest_open_cases.iter().take(ITEMS) {
        add("undecided", format!("{}: {}", open.parameters, open.reason));
    }
    if let Some(more) = rest(
        ITEMS,
        news.open_cases as usize,
        "case",
        "the view `open_cases`",
    ) {
        add("", more);
    }
    lines.join("\n")
}

fn intervals(one: &WorkloadStatus, parts: &[Interval], source: &str) -> String {
    if parts.is_empty() {
        return "nothing yet".into();
    }
    let listed = parts.iter().take(ITEMS).map(span);
    let listed = listed.chain(rest(ITEMS, parts.len(), "interval", source));
    format!("{} = {}", one.axis(), Vec::from_iter(listed).join(", "))
}
