//! A workload for tests, unlike the others in every way that matters to a queue.
//!
//! Its axis has 0 and negative values, its cost has no model, and nothing recounts its tallies. Its
//! findings are the cubes, and only the odd ones are exceptions.

use crate::{Cancelled, Case, Control, Range, RangeResult, Tally, Workload};

pub(crate) fn run(range: Range, control: &Control) -> Result<RangeResult, Cancelled> {
    let mut result = RangeResult::empty(Workload::Toy, range);
    for n in range.from()..=range.to() {
        if control.is_cancelled() {
            return Err(Cancelled);
        }
        result.tally += Tally {
            candidates: 1,
            checksum: n as u64,
        };
        let root = (n as f64).cbrt().round() as i128;
        if root.pow(3) == n {
            let others = vec![root.into()];
            result.findings.push(Case { at: n, others });
        }
    }
    Ok(result)
}

pub(crate) fn confirms(finding: &Case) -> bool {
    matches!(&finding.others[..], [root] if root.clone().square() * root == finding.at)
}

pub(crate) fn knows(finding: &Case) -> bool {
    finding.at % 2 == 0
}
