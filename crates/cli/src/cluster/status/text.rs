//! The state of the cluster, for people.

use std::time::Duration;

use indicatif::HumanDuration;
use pellsweep_input::{excerpt, printable};
use pellsweep_store::{Progress, Status, WorkerStatus, WorkloadStatus};

use super::{
    layout::{ROWS, span, table},
    workloads,
};

pub fn describe(status: &Status) -> String {
    let mut sections = vec![alerts(status)];
    if status.has_main() {
        sections.extend([coverage(status), checks(status)]);
    }
    sections.extend(workloads::paragraphs(status));
    let waiting = status.in_all(|news| news.audits_waiting);
    if waiting > 0 {
        sections.push(format!(
            "Audits that wait for another worker's run: {waiting}"
        ));
    }
    sections.push(table(
        [
            "SWEEP",
            "NAME",
            "WORKLOAD",
            "RANGE",
            "STATE",
            "DONE",
            "ETA",
            "TALLY CHECK",
        ],
        status.sweeps().map(sweep),
        "There is no sweep: `pellsweep submit` queues one.",
    ));
    sections.push(table(
        [
            "WORKER",
            "INVITE",
            "STATE",
            "THREADS",
            "RANGES",
            "AUDITS",
            "LAST SEEN",
            "NEAR MISSES",
        ],
        status.workers.iter().map(worker),
        "No worker has joined: `pellsweep invite` lets one in.",
    ));
    sections.retain(|section| !section.is_empty());
    sections.join("\n\n")
}

fn alerts(status: &Status) -> String {
    let counts = [
        (
            status.main.exceptions,
            "CONFIRMED EXCEPTIONS",
            "wide.exceptions",
        ),
        (status.undecided_b, "UNDECIDED b", "wide.undecided"),
        (
            status.of_others(|news| news.exceptions),
            "UNEXPECTED FINDINGS",
            "findings WHERE NOT known",
        ),
        (
            status.of_others(|news| news.open_cases),
            "UNDECIDED CASES",
            "open_cases",
        ),
        (
            status.in_all(|news| news.disputed),
            "Disputed ranges",
            "disagreements",
        ),
        (
            status.in_all(|news| news.doubted),
            "Ranges with too few near misses",
            "results WHERE withheld",
        ),
        (
            status.in_all(|news| news.unproved),
            "Imported ranges that may not be cited until they are audited",
            "results WHERE withheld",
        ),
        (
            status.in_all(|news| news.refuted_claims),
            "False claims of an exception",
            "workloads",
        ),
    ];
    let counts = counts
        .iter()
        .filter(|alert| alert.0 > 0)
        .map(|(count, what, view)| format!("{what}: {count} (SELECT * FROM {view})"));
    let barred = status.workers.iter().filter_map(|worker| {
        Some(format!(
            "The worker {} is barred because {}.",
            printable(&worker.name),
            worker.barred_because.as_ref()?
        ))
    });
    counts
        .chain(barred.take(ROWS))
        .collect::<Vec<_>>()
        .join("\n")
}

/// What is settled of the main system.
fn coverage(status: &Status) -> String {
    let rows = (status.methods())
        .flat_map(|one| one.settled.iter().map(|part| [one.key.clone(), span(part)]));
    table(
        ["SETTLED BY", "B"],
        Vec::from_iter(rows).into_iter(),
        "No b of the main system is settled yet.",
    )
}

/// What stands behind that.
fn checks(status: &Status) -> String {
    let mut lines = Vec::new();
    for one in status.methods() {
        if let (Some(part), Some(caveat)) = (one.checked_from_two(), one.on_trust) {
            let (part, method) = (span(part), &one.key);
            lines.push(format!(
                "Checked, and so fit to cite: {part} by the {method} method\n  {caveat}"
            ));
        }
    }
    let near_misses = &status.near_misses;
    if near_misses.expected > 0.0 {
        lines.push(format!(
            "Near misses: {}",
            found_of_expected(near_misses.found, near_misses.expected)
        ));
    }
    lines.join("\n")
}

fn found_of_expected(found: i64, expected: f64) -> String {
    format!("{found} ({expected:.1} expected)")
}

fn duration(seconds: f64) -> String {
    HumanDuration(Duration::try_from_secs_f64(seconds).unwrap_or_default()).to_string()
}

fn sweep((of, sweep): (&WorkloadStatus, &Progress)) -> [String; 8] {
    [
        sweep.id.to_string(),
        printable(&sweep.name),
        excerpt(&of.key),
        span(&sweep.interval),
        sweep.state.clone(),
        // Rounded down, so that 100% means all.
        format!("{:.1}%", (sweep.new_work_done * 1000.0).floor() / 10.0),
        sweep.eta_seconds.map_or("-".into(), duration),
        sweep.tally_check.clone().unwrap_or("-".into()),
    ]
}

fn worker(worker: &WorkerStatus) -> [String; 8] {
    [
        printable(&worker.name),
        printable(&worker.invite),
        worker.state.clone(),
        worker.threads.to_string(),
        (worker.ranges + worker.other_ranges).to_string(),
        (worker.audits + worker.other_audits).to_string(),
        duration(worker.silent_seconds) + " ago",
        if worker.near_misses_expected > 0.0 {
            found_of_expected(worker.near_misses, worker.near_misses_expected)
        } else {
            "-".into()
        },
    ]
}
