//! What a set of ranges covers, and what it leaves out.

use std::collections::BTreeMap;

use pellsweep_workload::{Range, Workload};

use crate::Record;

/// For each workload, from the least to the greatest value of its records and of the sweeps that
/// they say they are part of.
pub fn extents<'a>(records: impl IntoIterator<Item = &'a Record>) -> BTreeMap<Workload, Range> {
    let mut extents = BTreeMap::<_, Range>::new();
    for record in records {
        let range = record.result.range;
        let extent = (extents.entry(record.result.workload.clone())).or_insert(range);
        *extent = extent.hull(range).hull(record.part_of.unwrap_or(range));
    }
    extents
}

/// The maximal parts of `whole` that none of `ranges` touches, ascending.
pub fn holes(whole: Range, ranges: impl IntoIterator<Item = Range>) -> Vec<Range> {
    let mut inside: Vec<_> = ranges
        .into_iter()
        .filter_map(|range| whole.intersection(range))
        .collect();
    inside.sort_unstable();
    let mut holes = Vec::new();
    let mut next = whole.from();
    for range in inside {
        holes.extend(Range::new(next, range.from() - 1));
        next = next.max(range.to() + 1);
    }
    holes.extend(Range::new(next, whole.to()));
    holes
}

/// The same values in as few ranges as can hold them, ascending.
pub fn union(ranges: impl IntoIterator<Item = Range>) -> Vec<Range> {
    let mut ranges = Vec::from_iter(ranges);
    ranges.sort_unstable();
    ranges.dedup_by(|next, joined| {
        let touches = next.from() <= joined.to() + 1;
        if touches {
            *joined = joined.hull(*next);
        }
        touches
    });
    ranges
}
