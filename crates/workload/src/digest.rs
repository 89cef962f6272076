//! The hashes by which runs of one range are compared.
//!
//! Stored hashes are compared with new ones, so for a workload they may change only with the
//! version of its kind.

use pellsweep_solver::wide::{Integer, Largest, NearMiss};
use sha2::{Digest, Sha256};

use crate::{Case, Counts, RangeResult};

fn words(case: &Case) -> String {
    match &case.others[..] {
        [] => "0".into(),
        others => Vec::from_iter(others.iter().map(Integer::to_string)).join(" "),
    }
}

fn add_limits(hash: &mut Sha256, limits: Largest) {
    hash.update((limits.log_epsilon as f32).to_le_bytes());
    hash.update(limits.c_m.to_le_bytes());
    hash.update(limits.c_n1.to_le_bytes());
    hash.update(limits.c_n2.to_le_bytes());
}

impl Case {
    /// What tells it from other cases at its value. Its parameters can be too long for an index.
    pub fn digest(&self) -> [u8; 32] {
        Sha256::digest(words(self)).into()
    }
}

impl RangeResult {
    /// A hash of what two runs must agree on. The wording of a reason and the last bits of a
    /// logarithm can differ between builds, and no verdict rests on them.
    pub fn digest(&self) -> [u8; 32] {
        let mut hash = Sha256::new();
        hash.update(format!(
            "tally {} {};",
            self.tally.candidates, self.tally.checksum
        ));
        for count in self.counts.iter().flat_map(Counts::to_list) {
            hash.update(format!("count {count};"));
        }
        for case in &self.findings {
            hash.update(format!("exception {} {};", case.at, words(case)));
        }
        for case in self.undecided.iter().map(|open| &open.case) {
            hash.update(format!("undecided {} {};", case.at, words(case)));
        }
        add_limits(&mut hash, self.largest.unwrap_or_default());
        for row in &self.bounds {
            hash.update(row.b.to_le_bytes());
            hash.update(row.candidates.to_le_bytes());
            add_limits(&mut hash, row.limits());
        }
        hash.finalize().into()
    }

    /// The near misses have a hash of their own, since older workers report none.
    pub fn near_miss_digest(&self) -> Option<[u8; 32]> {
        let all = self.near_misses.as_ref()?;
        let mut hash = Sha256::new();
        hash.update(format!("{} {};", all.count, all.checksum));
        // In an order that does not depend on the last bits of a closeness.
        let mut listed = Vec::from_iter(
            all.closest
                .iter()
                .map(|&NearMiss { b, x, j, k, .. }| (b, x, j, k)),
        );
        listed.sort_unstable();
        for (b, x, j, k) in listed {
            hash.update(format!("{b} {x} {j} {k};"));
        }
        Some(hash.finalize().into())
    }
}
