//! Who is working.

use maud::{Markup, html};
use pellsweep_store::page::{Snapshot, Worker};

use super::{badge, card, more, name};
use crate::web::format::{duration, grouped};

pub(in crate::web) fn section(snapshot: &Snapshot) -> Markup {
    let states = &snapshot.worker_states;
    let summary: Vec<_> = states
        .iter()
        .map(|(state, n)| format!("{} {state}", grouped(*n)))
        .collect();
    let body = html! {
        @if snapshot.workers.is_empty() {
            p.empty { "No worker has joined. " code { "pellsweep invite" } " prints the line to paste on a spare machine." }
        } @else {
            table {
                thead { tr {
                    th { "Name" } th { "State" } th.number.wide { "Threads" } th.number { "Ranges" }
                    th.number.wide { "Audits" } th.number.wide { "Last seen" }
                } }
                tbody { @for worker in &snapshot.workers { (row(worker)) } }
            }
            (more(snapshot.workers.len(), states.iter().map(|(_, n)| n).sum(), "workers"))
        }
    };
    card("workers", "Workers", &summary.join(", "), body)
}

fn row(worker: &Worker) -> Markup {
    html! {
        tr {
            td {
                (name(&worker.name))
                p.quiet { (name(&worker.solver_version)) " · " (name(&worker.kernel)) }
                @if let Some(reason) = &worker.barred_because { p.fault { "Barred because " (name(reason)) } }
            }
            td { (badge(&worker.state)) }
            td.number.wide { (worker.threads) }
            td.number { (grouped(worker.ranges)) }
            td.number.wide { (grouped(worker.audits)) }
            td.number.wide { (duration(worker.silent_for)) " ago" }
        }
    }
}
