//! Each sweep, with its progress and the time left.

use maud::{Markup, html};
use pellsweep_store::page::{Snapshot, Sweep};

use super::{badge, card, more, name};
use crate::web::format::{count, duration, grouped, percent, range};

pub(in crate::web) fn section(snapshot: &Snapshot) -> Markup {
    let alive = snapshot
        .worker_states
        .iter()
        .any(|(state, _)| state == "working" || state == "idle");
    let body = html! {
        @if snapshot.sweeps.is_empty() {
            p.empty { "No sweep yet. Queue one with " code { "pellsweep submit --to 1e14" } "." }
        }
        @for sweep in &snapshot.sweeps { (row(sweep, alive)) }
        (more(snapshot.sweeps.len(), snapshot.totals.sweeps, "progress"))
    };
    card(
        "sweeps",
        "Sweeps",
        "Progress is the share of the work, not of the values of b.",
        body,
    )
}

fn row(sweep: &Sweep, workers_alive: bool) -> Markup {
    html! {
        div class={ "sweep " (sweep.method) } {
            div {
                (name(&sweep.name))
                p.quiet { "#" (sweep.id) " · " (sweep.method) " · b from " (range(sweep.b_from, sweep.b_to)) }
            }
            div.meter { progress value=(sweep.done) aria-label="Work done" {} span { (percent(sweep.done)) } }
            div { (badge(&sweep.state)) " " (outlook(sweep, workers_alive)) }
        }
    }
}

/// What a reader most needs to know about the sweep's end.
fn outlook(sweep: &Sweep, workers_alive: bool) -> Markup {
    html! {
        @match (sweep.state.as_str(), sweep.eta, sweep.tally_check.as_deref()) {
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
