//! What a file that has passed may be cited for.

use std::collections::BTreeSet;

use crate::{Review, WorkloadReview};

impl Review {
    /// For each workload the claim and its tally, then the hashes, and then what is still on trust.
    /// A file that is rejected supports no statement.
    pub fn statement(&self) -> Option<String> {
        self.verdict()?;
        let mut sentences = Vec::from_iter(self.workloads.iter().map(claim));
        let hashes = Vec::from_iter(self.sha256.iter().map(hex::encode));
        sentences.push(match &hashes[..] {
            [only] => format!("The results file has the SHA-256 {only}."),
            _ => format!("The results files have the SHA-256 {}.", hashes.join(", ")),
        });
        let mut said = BTreeSet::new();
        let caveats = self.workloads.iter().map(|it| it.total.workload.on_trust());
        sentences.extend(caveats.filter(|&it| said.insert(it)).map(String::from));
        let not_counted = self.workloads.iter().map(|it| it.passed_over.len()).sum();
        for (count, what) in [
            (self.lines_on_trust(), "neither evidence nor a rerun"),
            (not_counted, "a tally that was not recounted"),
        ] {
            sentences.extend(match count {
                0 => None,
                1 => Some(format!("Also on trust is 1 line with {what}.")),
                _ => Some(format!("Also on trust are {count} lines with {what}.")),
            });
        }
        Some(sentences.join(" "))
    }
}

fn claim(WorkloadReview { total, .. }: &WorkloadReview) -> String {
    let (workload, words) = (&total.workload, total.workload.words());
    let subject = (workload.equations())
        .map_or(format!("the family \"{workload}\""), |equations| {
            format!("the system {equations}")
        });
    let open = total.undecided.iter().map(|open| &open.case);
    let left_out = BTreeSet::from_iter(total.exceptions().chain(open).map(|case| case.at));
    let (axis, mut range) = (workload.axis(), workload.at(total.range));
    match Vec::from_iter(left_out)[..] {
        [] => {}
        [only] => range += &format!(" without {axis} = {only}"),
        ref all => {
            let count = all.len();
            range +=
                &format!(" without the {count} values that have an exception or are undecided");
        }
    }
    format!(
        "For {subject} and {range}, {}; the tally is {} {} with checksum {}.",
        words.settled, total.tally.candidates, words.counted, total.tally.checksum
    )
}
