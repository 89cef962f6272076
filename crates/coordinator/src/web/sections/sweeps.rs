//! Each sweep, with its progress and the time left.

use std::cmp::Reverse;

use maud::{Markup, html};
use pellsweep_store::{Progress, Status, WorkerStatus};

use super::{badge, card, more, name};
use crate::web::format::{count, duration, grouped, percent, range};

const MOST_LISTED: usize = 50;

/// The sweeps that the page and the metrics show: unfinished ones first, then the newest.
pub(in crate::web) fn listed(status: &Status) -> impl Iterator<Item = &Progress> {
    let has_ended = |sweep: &Progress| matches!(sweep.state.as_str(), "done" | "cancelled");
    let mut sweeps = Vec::from_iter(&status.sweeps);
    sweeps.sort_by_key(|sweep| (has_ended(sweep), Reverse(sweep.id)));
    sweeps.into_iter().take(MOST_LISTED)
}

pub(in crate::web) fn section(status: &Status) -> Markup {
    let alive = status.workers.iter().any(WorkerStatus::is_alive);
    let body = html! {
        @if status.sweeps.is_empty() {
            p.empty { "No sweep yet. Queue one with " code { "pellsweep submit --to 1e14" } "." }
        }
        @for sweep in listed(status) { (row(sweep, alive)) }
        (more(MOST_LISTED, status.sweeps.len() as i64, "progress"))
    };
    card(
        "sweeps",
        "Sweeps",
        "Progress is the share of the work, not of the values of b.",
        body,
    )
}

fn row(sweep: &Progress, workers_alive: bool) -> Markup {
    html! {
        div class={ "sweep " (sweep.interval.method) } {
            div {
                (name(&sweep.name))
                p.quiet { "#" (sweep.id) " · " (sweep.interval.method) " · b from " (range(&sweep.interval)) }
            }
            div.meter { progress value=(sweep.done) aria-label="Work done" {} span { (percent(sweep.done)) } }
            div { (badge(&sweep.state)) " " (outlook(sweep, workers_alive)) }
        }
    }
}

/// What a reader most needs to know about the sweep's end.
fn outlook(sweep: &Progress, workers_alive: bool) -> Markup {
    html! {
        @match (sweep.state.as_str(), sweep.eta_seconds, sweep.tally_check.as_deref()) {
            ("running", ..) if !workers_alive => "waiting for a worker",
            ("running", Some(eta), _) => { "about " b { (duration(eta)) } " left" }
            ("running", None, _) => "no estimate yet",
            ("done" | "checking", _, Some(check)) => { "tally check " (check) }
            _ => {}
        }
        @if sweep.exceptions > 0 {
            " " span.badge data-state="exception" { (count(sweep.exceptions, "exception")) }
        }
        @if sweep.undecided > 0 {
            " " span.badge data-state="undecided" { (grouped(sweep.undecided)) " undecided" }
        }
    }
}
