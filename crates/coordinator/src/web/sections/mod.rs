//! The sections of the page, one a file, and the pieces that they share.

pub(super) mod alarms;
pub(super) mod audits;
pub(super) mod bounds;
pub(super) mod coverage;
pub(super) mod frontiers;
pub(super) mod lookup;
pub(super) mod near_misses;
pub(super) mod sweeps;
pub(super) mod throughput;
pub(super) mod workers;
pub(super) mod workloads;

use maud::{Markup, html};
use pellsweep_store::WorkloadStatus;

use super::format::grouped;

fn card(id: &str, title: &str, note: &str, body: Markup) -> Markup {
    html! {
        section.card id=(id) {
            div.heading { h2 { (title) } p { (note) } }
            (body)
        }
    }
}

/// Text that a user chose. It cannot change the direction of the text around it.
fn name(text: &str) -> Markup {
    html! { bdi.name { (pellsweep_input::printable(text)) } }
}

/// The beginning of a workload's key, which can be long.
fn short_key(key: &str) -> Markup {
    html! { bdi { (pellsweep_input::excerpt(key)) } }
}

/// The class that gives a workload its colour. No user's text becomes a class.
fn tone(one: &WorkloadStatus) -> &str {
    if one.is_main() { &one.key } else { "other" }
}

/// A state, coloured by the style sheet.
fn badge(state: &str) -> Markup {
    html! { span.badge data-state=(state) { (state) } }
}

/// A b that leads to its look-up.
fn look_up(b: u128, text: &str) -> Markup {
    html! { a href={ "?b=" (b) } { (text) (grouped(b)) } }
}

/// Says so if a list was cut short.
fn more(shown: usize, total: i64, view: &str) -> Markup {
    html! {
        @if total > shown as i64 {
            p.quiet { (grouped(total - shown as i64)) " more in the SQL view " code { (view) } "." }
        }
    }
}
