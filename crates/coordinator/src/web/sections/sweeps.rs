//! Each sweep, with its progress and the time left.

use maud::{Markup, html};
use pellsweep_store::{Progress, Status, WorkerStatus, WorkloadStatus};

use super::{badge, card, more, name, short_key, tone};
use crate::web::format::{count, duration, grouped, percent, range};

const MOST_LISTED: usize = 50;

/// The sweeps that the page and the metrics show: unfinished ones first, then the newest.
pub(in crate::web) fn listed(
    status: &Status,
) -> impl Iterator<Item = (&WorkloadStatus, &Progress)> {
    status.sweeps().take(MOST_LISTED)
}

/// The same for the main system alone, however many other sweeps there are.
pub(in crate::web) fn of_main(status: &Status) -> impl Iterator<Item = &Progress> {
    let own = status.sweeps().filter(|(of, _)| of.is_main());
    own.map(|(_, sweep)| sweep).take(MOST_LISTED)
}

pub(in crate::web) fn section(status: &Status) -> Markup {
    let alive = status.workers.iter().any(WorkerStatus::is_alive);
    let body = html! {
        @if status.workloads.is_empty() {
            p.empty { "No sweep yet. Queue one with " code { "pellsweep submit --to 1e14" } "." }
        }
        @for (of, sweep) in listed(status) { (row(of, sweep, alive)) }
        (more(MOST_LISTED, status.sweeps().len() as i64, "sweeps"))
    };
    let note = "Progress is the share of the work, apart from what was swept before or imported.";
    card("sweeps", "Sweeps", note, body)
}

fn row(of: &WorkloadStatus, sweep: &Progress, workers_alive: bool) -> Markup {
    let done = sweep.new_work_done;
    html! {
        div class={ "sweep " (tone(of)) } {
            div {
                (name(&sweep.name))
                p.quiet { "#" (sweep.id) " · " (short_key(&of.key)) " · " (of.axis()) " from " (range(&sweep.interval)) }
            }
            div.meter { progress value=(done) aria-label="Work done" {} span { (percent(done)) } }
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
