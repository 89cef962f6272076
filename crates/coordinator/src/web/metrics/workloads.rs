//! The metrics that cover every workload.

use pellsweep_input::printable;
use pellsweep_store::{News, Progress, Status, WorkloadStatus};

use super::text::{family, single};
use crate::web::sections::sweeps;

/// So many workloads have series of their own. Those with alarms come first.
const MOST_LABELLED: usize = 50;
/// The most characters of a key in a label.
const LONGEST_KEY: usize = 200;

/// The label of a workload. A key that had to be altered ends with the id of its first sweep, so
/// that no two workloads share a series.
fn label(one: &WorkloadStatus) -> String {
    let mut shown = String::from_iter(printable(&one.key).chars().take(LONGEST_KEY));
    if shown != one.key {
        shown += &format!("… #{}", one.first_sweep);
    }
    let escaped = shown.replace('\\', "\\\\").replace('"', "\\\"");
    format!("workload=\"{escaped}\"")
}

/// How far the lowest settled interval may be cited.
fn citable_to(one: &WorkloadStatus) -> Option<i128> {
    let (part, lowest) = (one.citable.first()?, one.settled.first()?);
    lowest.holds(part.from).then_some(part.to)
}

pub(super) fn render(status: &Status) -> String {
    let labelled = || status.workloads.iter().take(MOST_LABELLED);
    let each = |name: &str, help, value: &dyn Fn(&WorkloadStatus) -> Option<i128>| {
        let samples =
            labelled().filter_map(|one| Some((format!("{{{}}}", label(one)), value(one)?)));
        family(&format!("workload_{name}"), help, samples)
    };
    let count = |name, help, count: fn(&News) -> i64| {
        each(name, help, &|one| Some(count(&one.news).into()))
    };
    let each_sweep = |name, help, value: fn(&Progress) -> Option<f64>| {
        let samples = sweeps::listed(status).filter_map(|(of, sweep)| {
            Some((
                format!("{{sweep=\"{}\",{}}}", sweep.id, label(of)),
                value(sweep)?,
            ))
        });
        family(name, help, samples)
    };
    [
        single("workloads", "Workloads that have a sweep.", status.workloads.len()),
        each("settled_from", "Where the lowest settled interval begins.", &|one| Some(one.settled.first()?.from)),
        each("settled_to", "Where that interval ends.", &|one| Some(one.settled.first()?.to)),
        each("citable_to", "How far that interval may be cited.", &citable_to),
        count("exceptions", "Confirmed findings that are not known.", |news| news.exceptions),
        count("known_findings", "Confirmed findings that the statement allows for.", |news| news.known_findings),
        count("refuted_claims", "Claimed findings that exact arithmetic refutes.", |news| news.refuted_claims),
        count("open_cases", "Cases left undecided.", |news| news.open_cases),
        count("disputed_ranges", "Ranges on which two runs disagree.", |news| news.disputed),
        count("audits_waiting", "Ranges that wait for an audit.", |news| news.audits_waiting),
        each_sweep(
            "workload_sweep_done_ratio",
            "The share of the sweep's work that is done, apart from what was swept before or imported.",
            |sweep| Some(sweep.new_work_done),
        ),
        each_sweep("workload_sweep_eta_seconds", "The time left at the present rate.", |sweep| sweep.eta_seconds),
    ]
    .concat()
}
