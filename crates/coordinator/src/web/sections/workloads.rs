//! A card for each workload beside the main system.

use maud::{Markup, html};
use pellsweep_store::{Interval, Status, WorkloadStatus, page::Snapshot};

use super::{badge, more, name};
use crate::web::format::{count, grouped, range};

const MOST_LISTED: usize = 20;
/// The most intervals, findings or open cases in one card.
const ITEMS: usize = 8;

/// The workloads that have a card.
pub(super) fn listed(status: &Status) -> impl Iterator<Item = &WorkloadStatus> {
    status.others().take(MOST_LISTED)
}

/// The id of a workload's card.
pub(super) fn anchor(one: &WorkloadStatus) -> String {
    format!("workload-{}", one.first_sweep)
}

pub(in crate::web) fn section(snapshot: &Snapshot) -> Markup {
    let status = &snapshot.status;
    html! {
        @if let all @ 1.. = status.others().count() {
            section #workloads {
                @for one in listed(status) { (card(snapshot, one)) }
                (more(MOST_LISTED, all as i64, "workloads"))
            }
        }
    }
}

fn card(snapshot: &Snapshot, one: &WorkloadStatus) -> Markup {
    let own = || snapshot.minutes_of(one);
    let found: f64 = own().map(|minute| minute.near_misses).sum();
    let expected: f64 = own().map(|minute| minute.near_misses_expected).sum();
    html! {
        div.card.workload.other id=(anchor(one)) {
            h2 { (name(&one.title())) }
            @if let Some(equations) = one.equations() { p.equations { (equations) } }
            dl {
                dt { "Settled" }
                dd.settled { (settled(one)) }
                dt { "Fit to cite" }
                dd.checked { (citable(one)) }
                dt { "Findings" }
                dd.findings { (findings(one)) }
                dt { "Undecided" }
                dd.open { (open_cases(one)) }
                @if expected > 0.0 {
                    dt { "Near misses" }
                    dd.evidence {
                        (grouped(found as u64)) " found, and " (grouped(expected.round() as u64)) " expected"
                        p.quiet { "Summed over up to 24 hours. Only real work finds them." }
                    }
                }
            }
        }
    }
}

fn intervals(one: &WorkloadStatus, parts: &[Interval]) -> Markup {
    let listed = Vec::from_iter(parts.iter().take(ITEMS).map(range)).join(", ");
    html! {
        i { (one.axis()) } " from " (listed)
        @if parts.len() > ITEMS { ", and more" }
    }
}

fn settled(one: &WorkloadStatus) -> Markup {
    html! {
        @if one.settled.is_empty() { "Nothing yet" } @else {
            p.extent[one.settled.len() == 1] { (intervals(one, &one.settled)) }
            @if let Some(workload) = &one.workload { p.quiet { "That is, " (workload.words().settled) "." } }
        }
    }
}

fn citable(one: &WorkloadStatus) -> Markup {
    html! {
        @if one.citable.is_empty() { "Nothing yet" } @else {
            p { @if one.citable == one.settled { "All of it" } @else { (intervals(one, &one.citable)) } }
            @if let Some(caveat) = one.on_trust { p.quiet.on-trust { (caveat) } }
        }
        @if one.citable != one.settled {
            p.quiet {
                @if one.lacks_audits() { "Only audited ranges may be cited, and an audit needs a second worker. " }
                "The SQL view " code { "citable" } " has any other parts that have been checked."
            }
        }
    }
}

fn findings(one: &WorkloadStatus) -> Markup {
    let (unexpected, known) = (one.news.exceptions, one.news.known_findings);
    html! {
        @if unexpected + known == 0 { "None" } @else {
            p { span.fault[unexpected > 0] { (grouped(unexpected)) " unexpected" } ", and " (grouped(known)) " known" }
        }
        ul { @for found in one.lowest_findings.iter().take(ITEMS) {
            li { (badge(if found.known { "known" } else { "exception" })) " " (name(&found.parameters.to_string())) }
        } }
        (more(ITEMS, unexpected + known, "findings"))
    }
}

fn open_cases(one: &WorkloadStatus) -> Markup {
    html! {
        @if one.news.open_cases == 0 { "None" } @else { (count(one.news.open_cases, "case")) }
        ul { @for open in one.lowest_open_cases.iter().take(ITEMS) {
            li { (name(&open.parameters.to_string())) ": " (name(&open.reason)) }
        } }
        (more(ITEMS, one.news.open_cases, "open_cases"))
    }
}
