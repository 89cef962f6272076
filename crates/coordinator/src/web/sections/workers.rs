//! Who is working.

use std::{cmp::Reverse, collections::BTreeMap};

use maud::{Markup, html};
use pellsweep_store::{WorkerStatus, page::Snapshot};

use super::{badge, card, more, name};
use crate::web::format::{duration, grouped};

/// How many are in each state, the commonest first.
fn summary(workers: &[WorkerStatus]) -> String {
    let mut states = BTreeMap::new();
    for worker in workers {
        *states.entry(&worker.state).or_insert(0) += 1;
    }
    let mut states = Vec::from_iter(states);
    states.sort_by_key(|&(_, count)| Reverse(count));
    let counted = |(state, count)| format!("{} {state}", grouped(count));
    Vec::from_iter(states.into_iter().map(counted)).join(", ")
}

pub(in crate::web) fn section(snapshot: &Snapshot) -> Markup {
    let (workers, listed) = (&snapshot.status.workers, &snapshot.listed_workers);
    let by_id = BTreeMap::from_iter(workers.iter().map(|worker| (worker.id, worker)));
    let body = html! {
        @if workers.is_empty() {
            p.empty { "No worker has joined. " code { "pellsweep invite" } " prints the command to paste on a spare machine." }
        } @else {
            table {
                thead { tr {
                    th { "Name" } th { "State" } th.number.wide { "Threads" } th.number { "Ranges" }
                    th.number.wide { "Audits" } th.number.wide { "Last seen" }
                } }
                tbody { @for (id, kernel) in listed { (row(by_id[id], kernel)) } }
            }
            (more(listed.len(), workers.len() as i64, "wide.workers"))
        }
    };
    card("workers", "Workers", &summary(workers), body)
}

fn row(worker: &WorkerStatus, kernel: &str) -> Markup {
    html! {
        tr {
            td {
                (name(&worker.name))
                p.quiet { (name(&worker.solver_version)) " · " (name(kernel)) }
                @if let Some(reason) = &worker.barred_because { p.fault { "Barred because " (name(reason)) } }
            }
            td { (badge(&worker.state)) }
            td.number.wide { (worker.threads) }
            td.number { (grouped(worker.ranges + worker.other_ranges)) }
            td.number.wide { (grouped(worker.audits + worker.other_audits)) }
            td.number.wide { (duration(worker.silent_seconds)) " ago" }
        }
    }
}
