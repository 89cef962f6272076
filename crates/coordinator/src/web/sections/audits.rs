//! How much has been recomputed, and what disagreed.

use maud::{Markup, html};
use pellsweep_store::page::Snapshot;

use super::{badge, card, more, name};
use crate::web::format::{grouped, range};

pub(in crate::web) fn section(snapshot: &Snapshot) -> Markup {
    let totals = &snapshot.totals;
    // The last field says whether any at all is bad news.
    let counts = [
        ("Ranges finished", totals.ranges, false),
        ("Recomputed as audits", totals.audits, false),
        ("Waiting for another worker", totals.audits_waiting, false),
        ("Too few near misses, and waiting", totals.doubted, true),
        ("Imported unproved, and waiting", totals.unproved, true),
        ("Disputed, and so not settled", totals.disputed, true),
        ("Runs that disagreed", totals.mismatches, true),
        ("Claimed exceptions refuted", totals.refuted, true),
    ];
    let body = html! {
        dl.counts { @for (label, number, bad) in counts {
            div.fault[bad && number > 0] { dt { (label) } dd { (grouped(number)) } }
        } }
        ul.mismatches { @for run in &snapshot.mismatches {
            li {
                (badge(&run.outcome)) " " (name(&run.worker))
                p.quiet { (run.method) " · " (range(run.b_from, run.b_to)) " · found by " (run.found_by) }
            }
        } }
        (more(snapshot.mismatches.len(), totals.mismatches, "mismatches"))
    };
    card("audits", "Audits", "", body)
}
