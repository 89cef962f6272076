//! The paper's method over a range, one b at a time.

use super::working::Working;
use crate::{
    answer::{Bounds, Report, Tally},
    exact::is_square,
    question::{Method, Options, Range, cost},
    threads::{self, Cancelled, Control},
};

/// Values of b in one task.
const CHUNK: u128 = 16;

/// For a range within the method's limit.
pub(crate) fn sweep(
    range: Range,
    options: Options,
    control: &Control,
) -> Result<Report, Cancelled> {
    let whole = cost::of_judging(Method::Paper, range);
    let parts = threads::share_tasks(
        options.threads,
        range.count().div_ceil(CHUNK) as u64,
        control,
        |tasks| {
            let mut report = Report::empty(Method::Paper, range);
            for chunk in tasks.map(|task| range.chunk(task, CHUNK)) {
                let values = (chunk.from()..=chunk.to()).take_while(|_| !control.is_cancelled());
                for b in values.filter(|&b| !is_square(b)) {
                    record(Working::of(b as u64), options.keep_bounds, &mut report);
                }
                control.advance(cost::of_judging(Method::Paper, chunk) / whole);
            }
            report
        },
    )?;
    Ok(Report::join(Method::Paper, range, parts))
}

pub(super) fn record(working: Working, keep_bounds: bool, report: &mut Report) {
    let c_n2 = working.c_n2();
    let Working { solution, bounds } = working;
    for candidate in &solution.candidates {
        report.tally += Tally {
            candidates: 1,
            checksum: candidate.z.to_u64_wrapping(),
        };
    }
    if let Some((logs, first)) = bounds {
        let row = Bounds {
            b: solution.b as u64,
            log_epsilon: logs.epsilon.lower().to_f64(),
            c_m: first.c_m,
            c_n1: first.c_n1,
            c_n2,
            candidates: solution.candidates.len() as u32,
            verdict: solution.verdict(),
        };
        report.largest = Some(report.largest.unwrap_or_default().max(row.limits()));
        if keep_bounds {
            report.bounds.push(row);
        }
    }
    report.exceptions.extend(solution.exceptions);
    report.undecided.extend(solution.undecided);
}
