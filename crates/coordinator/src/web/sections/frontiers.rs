//! The headline: how far each method has settled every b, beside the published result.

use maud::{Markup, html};
use pellsweep_solver::wide::Method;
use pellsweep_store::{Status, WorkloadStatus, page::Snapshot};
use pellsweep_workload::Workload;

use crate::web::{
    format::{at_least, grouped},
    frontier::{self, METHODS, PUBLISHED, title},
};

pub(in crate::web) fn section(snapshot: &Snapshot) -> Markup {
    let Snapshot { status, totals, .. } = snapshot;
    html! {
        section #frontiers {
            @for method in METHODS { (figure(status, method)) }
            div.card.frontier.published {
                h2 { "Published" }
                p.figure { small { i { "b" } " ≤ " } (at_least(PUBLISHED)) }
                p { "For a > b only" }
                p.quiet { "Hilgart and Ziegler, arXiv:2406.06191" }
            }
        }
        @if totals.ranges > 0 && !status.workloads.iter().any(WorkloadStatus::is_alarming) {
            p #all-clear { "No exception and no undecided b in what has been swept of the main system." }
        }
    }
}

fn figure(status: &Status, method: Method) -> Markup {
    let standing = match method {
        Method::Gap => "This project’s own proof, not peer-reviewed",
        Method::Paper => "The published method, extended to every a",
    };
    let check = match method {
        Method::Gap => "recounted",
        Method::Paper => "audited",
    };
    html! {
        div class={ "card frontier " (method) } {
            h2 { (title(method)) }
            @if let Some(b) = frontier::settled(status, method) {
                p.figure { small { i { "b" } " ≤ " } (at_least(b)) }
                p { "Settled from 2 to " b { (grouped(b)) } }
                @let checked = frontier::checked(status, method);
                p.checked { @match checked {
                    Some(checked) if checked == b => { "All of it " (check) ", and fit to cite" }
                    Some(checked) => { "Up to " b { (at_least(checked)) } " " (check) ", and fit to cite" }
                    None => { "Not yet " (check) }
                } }
                @if checked.is_some() { p.quiet.on-trust { (Workload::Main(method).on_trust()) } }
            } @else {
                p.figure.quiet { "–" }
                p { "No frontier until b = 2 is settled" }
            }
            p.quiet { (standing) }
        }
    }
}
