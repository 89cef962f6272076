//! How much has been recomputed, and what disagreed.

use maud::{Markup, html};
use pellsweep_store::page::Snapshot;

use super::{badge, card, more, name, short_key};
use crate::web::format::{grouped, range};

pub(in crate::web) fn section(snapshot: &Snapshot) -> Markup {
    let Snapshot { status, totals, .. } = snapshot;
    // The last field says whether any at all is bad news.
    let counts = [
        ("Ranges finished", totals.all_ranges, false),
        ("Recomputed as audits", totals.all_audits, false),
        (
            "Waiting for another worker",
            status.in_all(|news| news.audits_waiting),
            false,
        ),
        (
            "Too few near misses, and waiting",
            status.in_all(|news| news.doubted),
            true,
        ),
        (
            "Imported unproved, and waiting",
            status.in_all(|news| news.unproved),
            true,
        ),
        (
            "Disputed, and so not settled",
            status.in_all(|news| news.disputed),
            true,
        ),
        ("Runs that disagreed", totals.all_mismatches, true),
        (
            "Claimed exceptions refuted",
            status.in_all(|news| news.refuted_claims),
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
                p.quiet { (short_key(&run.workload)) " · " (range(&run.interval)) " · found by " (run.found_by) }
            }
        } }
        (more(snapshot.mismatches.len(), totals.all_mismatches, "disagreements"))
    };
    card("audits", "Audits", "", body)
}
