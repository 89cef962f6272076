//! How much has been recomputed, and what disagreed.

use maud::{Markup, html};
use pellsweep_store::page::Snapshot;

use super::{badge, card, more, name};
use crate::web::format::{grouped, range};

pub(in crate::web) fn section(snapshot: &Snapshot) -> Markup {
    let Snapshot { status, totals, .. } = snapshot;
    // The last field says whether any at all is bad news.
    let counts = [
        ("Ranges finished", totals.ranges, false),
        ("Recomputed as audits", totals.audits, false),
        ("Waiting for another worker", status.audits_waiting, false),
        ("Too few near misses, and waiting", status.doubted, true),
        ("Imported unproved, and waiting", status.unproved, true),
        ("Disputed, and so not settled", status.disputed, true),
        ("Runs that disagreed", totals.mismatches, true),
        (
            "Claimed exceptions refuted",
            status.refuted_exceptions,
            true,
        ),
    ];
    let body = html! {
        dl.counts { @for (label, number, bad) in counts {
            div.fault[bad && number > 0] { dt { (label) } dd { (grouped(number)) } }
        } }
        ul.mismatches { @for run in &snapshot.mismatches {
            li {
                (badge(&run.outcome)) " " (name(&run.worker))
                p.quiet { (run.interval.method) " · " (range(&run.interval)) " · found by " (run.found_by) }
            }
        } }
        (more(snapshot.mismatches.len(), totals.mismatches, "mismatches"))
    };
    card("audits", "Audits", "", body)
}
