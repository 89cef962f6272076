//! The snapshot in Prometheus's text format. Every coordinator of a database gives the same values.

use pellsweep_solver::wide::Method;
use pellsweep_store::page::{Snapshot, Sweep};

use super::frontier::{METHODS, checked_frontier, frontier};

const WORKER_STATES: [&str; 5] = ["working", "idle", "offline", "barred", "revoked"];

/// One metric: its labels, with their braces, and its value for each.
fn family(
    name: &str,
    help: &str,
    samples: impl IntoIterator<Item = (String, impl ToString)>,
) -> String {
    let kind = if name.ends_with("_total") {
        "counter"
    } else {
        "gauge"
    };
    let mut text = format!("# HELP pellsweep_{name} {help}\n# TYPE pellsweep_{name} {kind}\n");
    for (labels, value) in samples {
        text += &format!("pellsweep_{name}{labels} {}\n", value.to_string());
    }
    text
}

fn single(name: &str, help: &str, value: impl ToString) -> String {
    family(name, help, [(String::new(), value)])
}

pub(super) fn render(snapshot: &Snapshot) -> String {
    let totals = &snapshot.totals;
    let near_misses = &snapshot.near_misses.totals;
    let frontiers = |of: fn(&Snapshot, Method) -> Option<u128>| {
        METHODS.map(|m| (format!("{{method=\"{m}\"}}"), of(snapshot, m).unwrap_or(1)))
    };
    let workers = WORKER_STATES.map(|state| {
        let found = snapshot
            .worker_states
            .iter()
            .find(|(name, _)| name == state);
        (
            format!("{{state=\"{state}\"}}"),
            found.map_or(0, |(_, count)| *count),
        )
    });
    // A sweep goes by its number, so no label holds a user's text.
    let sweeps = |value: fn(&Sweep) -> Option<f64>| {
        let labels = |s: &Sweep| format!("{{sweep=\"{}\",method=\"{}\"}}", s.id, s.method);
        snapshot
            .sweeps
            .iter()
            .filter_map(move |sweep| Some((labels(sweep), value(sweep)?)))
    };
    [
        family(
            "frontier",
            "The method has settled every b from 2 to this.",
            frontiers(frontier),
        ),
        family(
            "checked_frontier",
            "Every b from 2 to this is settled and checked.",
            frontiers(checked_frontier),
        ),
        single(
            "exceptions",
            "Confirmed pairs of solutions.",
            totals.exceptions,
        ),
        single(
            "refuted_claims",
            "Claimed pairs that exact arithmetic refutes.",
            totals.refuted,
        ),
        single(
            "undecided",
            "Values of b that a method left open.",
            totals.undecided,
        ),
        single(
            "ranges_total",
            "Ranges finished, audits aside.",
            totals.ranges,
        ),
        single(
            "candidates_total",
            "Candidates in those ranges.",
            totals.candidates,
        ),
        single(
            "audits_total",
            "Ranges recomputed as audits.",
            totals.audits,
        ),
        single(
            "audits_waiting",
            "Ranges that wait for an audit.",
            totals.audits_waiting,
        ),
        single(
            "disputed_ranges",
            "Ranges on which two runs disagree.",
            totals.disputed,
        ),
        single(
            "mismatches_total",
            "Runs that disagreed with another run or a check.",
            totals.mismatches,
        ),
        single("near_misses_total", "Near misses found.", near_misses.found),
        single(
            "near_misses_expected_total",
            "Near misses that honest work finds on average.",
            near_misses.expected,
        ),
        single(
            "near_miss_shortfalls_total",
            "Times that too few near misses have forced audits.",
            near_misses.shortfalls,
        ),
        single(
            "doubted_ranges",
            "Ranges with too few near misses, which wait for a second run.",
            totals.doubted,
        ),
        single(
            "unproved_ranges",
            "Imported ranges that lack evidence or repeat a withdrawn run, and wait for an audit.",
            totals.unproved,
        ),
        family("workers", "Workers in each state.", workers),
        family(
            "sweep_done_ratio",
            "The share of the sweep's work that is done.",
            sweeps(|s| Some(s.done)),
        ),
        family(
            "sweep_eta_seconds",
            "The time left at the present rate.",
            sweeps(|s| s.eta),
        ),
    ]
    .concat()
}
