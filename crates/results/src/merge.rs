//! Makes lines that were repeated, or that share an end, count each value once.

use std::cmp::Reverse;

use pellsweep_workload::{Control, NearMisses, Options, Range, RangeResult};

use crate::{Entry, Place};

/// Entries with no value in two of them, in order of workload and range.
#[derive(Clone, Debug, Default)]
pub struct Merged {
    /// The entries that count.
    pub entries: Vec<Entry>,
    /// What was done to the others. Tell the user.
    pub repairs: Vec<String>,
}

/// Why two lines cannot both stay.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Conflict {
    /// They share this range, and a tally cannot be split.
    #[error("{0} both cover {1}; remove one of them")]
    Overlap(String, Range),
    /// They say different things of these values.
    #[error("{0} disagree about {1}; remove both, and sweep it again")]
    Disagreement(String, String),
}

/// Drops repeated lines, and takes a shared end out of the later line. Of two lines for one range
/// it keeps the first that has near misses. Any other overlap is a conflict.
pub fn merge(mut entries: Vec<Entry>) -> Result<Merged, Conflict> {
    entries.sort_by_key(|entry| {
        let (result, range) = (&entry.record.result, entry.range());
        let ends = (range.from(), Reverse(range.to()));
        (result.workload.clone(), ends, result.near_misses.is_none())
    });
    let mut merged = Merged::default();
    // The last line that was kept, as it was before an end was taken out of it.
    let mut last: Option<Entry> = None;
    for mut entry in entries {
        let workload = entry.record.result.workload.clone();
        let before = (last.as_ref()).filter(|it| it.record.result.workload == workload);
        let shared = before.and_then(|it| it.range().intersection(entry.range()));
        let Some((before, shared)) = before.zip(shared) else {
            last = Some(entry.clone());
            merged.entries.push(entry);
            continue;
        };
        let both = Place::list(&[before.place(), entry.place()]);
        let disagreement = || Conflict::Disagreement(both.clone(), workload.at(shared));
        if before.range() != entry.range() && shared.count() > 1 {
            return Err(Conflict::Overlap(both, shared));
        } else if !agree(&before.record.result, &entry.record.result, shared) {
            return Err(disagreement());
        } else if shared == entry.range() {
            let (kept, dropped) = (before.place(), entry.place());
            (merged.repairs).push(format!("dropped {dropped}, which repeats {kept}"));
        } else {
            last = Some(entry.clone());
            drop_first_value(&mut entry.record.result).ok_or_else(disagreement)?;
            let end = workload.at(shared.from());
            (merged.repairs).push(format!("{both} share {end}, which is counted once"));
            merged.entries.push(entry);
        }
    }
    Ok(merged)
}

/// Whether two results say the same of the range that they share, as far as both say anything.
fn agree(one: &RangeResult, other: &RangeResult, shared: Range) -> bool {
    let cases = |result: &RangeResult| {
        let findings = result.findings.iter().filter(|it| shared.contains(it.at));
        let open = result.undecided.iter().map(|it| it.case.at);
        let open = Vec::from_iter(open.filter(|&at| shared.contains(at)));
        (Vec::from_iter(findings.cloned()), open)
    };
    let near_misses = one.near_misses.as_ref().zip(other.near_misses.as_ref());
    let have_same_sums = (one.tally, &one.counts) == (other.tally, &other.counts)
        && near_misses.is_none_or(|(a, b)| (a.count, a.checksum) == (b.count, b.checksum));
    cases(one) == cases(other) && (one.range != other.range || have_same_sums)
}

/// Sweeps the first value, and takes it off the result. `None` if the result cannot have held it.
fn drop_first_value(result: &mut RangeResult) -> Option<()> {
    let (options, control) = (Options::default().threads(1), Control::default());
    let first = (result
        .workload
        .run(result.range.front(1), options, &control))
    .ok()?;
    let (at, tally) = (first.range.from(), &mut result.tally);
    let less = |sum: u64, part: u64| sum.wrapping_sub(part) % (1 << 63);
    result.range = result.range.after(first.range)?;
    tally.candidates = tally.candidates.checked_sub(first.tally.candidates)?;
    tally.checksum = less(tally.checksum, first.tally.checksum);
    if let Some((all, first)) = result.counts.as_mut().zip(first.counts) {
        *all = all.without(&first)?;
    }
    result.findings.retain(|case| case.at != at);
    result.undecided.retain(|open| open.case.at != at);
    if let Some((all, first)) = result.near_misses.as_mut().zip(first.near_misses) {
        all.count = all.count.checked_sub(first.count)?;
        all.checksum = less(all.checksum, first.checksum);
        all.closest.retain(|miss| miss.b != at as u128);
        // Nobody knows which one would move up into a full list.
        if (all.closest.len() as u64) < all.count.min(NearMisses::LISTED as u64) && first.count > 0
        {
            result.near_misses = None;
        }
    }
    Some(())
}
