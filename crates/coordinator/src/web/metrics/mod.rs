//! The snapshot in Prometheus's text format. Every coordinator of a database gives the same values.
//!
//! Those in this file mean the main system, apart from the workers' states.

mod text;
mod workloads;

use pellsweep_solver::wide::Method;
use pellsweep_store::{Progress, Status, page::Snapshot};

use super::{
    frontier::{self, METHODS},
    sections::sweeps,
};
use text::{family, single};

const WORKER_STATES: [&str; 5] = ["working", "idle", "offline", "barred", "revoked"];

pub(super) fn render(snapshot: &Snapshot) -> String {
    let Snapshot { status, totals, .. } = snapshot;
    let near_misses = &status.near_misses;
    let frontiers = |of: fn(&Status, Method) -> Option<i128>| {
        METHODS.map(|m| (format!("{{method=\"{m}\"}}"), of(status, m).unwrap_or(1)))
    };
    let workers = WORKER_STATES.map(|state| {
        let found = status.workers.iter().filter(|worker| worker.state == state);
        (format!("{{state=\"{state}\"}}"), found.count())
    });
    let sweeps = |value: fn(&Progress) -> Option<f64>| {
        let labels = |s: &Progress| format!("{{sweep=\"{}\",method=\"{}\"}}", s.id, s.workload);
        sweeps::of_main(status).filter_map(move |sweep| Some((labels(sweep), value(sweep)?)))
    };
    [
        family(
            "frontier",
            "The method has settled every b from 2 to this.",
            frontiers(frontier::settled),
        ),
        family(
            "checked_frontier",
            "Every b from 2 to this is settled and checked.",
            frontiers(frontier::checked),
        ),
        single(
            "exceptions",
            "Confirmed pairs of solutions.",
            status.main.exceptions,
        ),
        single(
            "refuted_claims",
            "Claimed pairs that exact arithmetic refutes.",
            status.main.refuted_claims,
        ),
        single(
            "undecided",
            "Values of b that a method left open.",
            status.undecided_b,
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
            status.main.audits_waiting,
        ),
        single(
            "disputed_ranges",
            "Ranges on which two runs disagree.",
            status.main.disputed,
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
            status.main.doubted,
        ),
        single(
            "unproved_ranges",
            "Imported ranges that lack evidence or repeat a withdrawn run, and wait for an audit.",
            status.main.unproved,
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
            sweeps(|s| s.eta_seconds),
        ),
        workloads::render(status),
    ]
    .concat()
}
