//! Holds the gap method's tallies to the true ones, in a time that does not grow with their number.
//!
//! Each end of a range costs a step for every x, so 10⁵ ranges near 10²⁴ would take 3·10¹³ steps.
//! But tallies add up. So neighbours are checked by their sum, in blocks, and a block whose sum is
//! wrong is cut finer in another pass.

use pellsweep_workload::{Cancelled, Range, Tally};

use super::outcome::Recount;
use crate::tally::cost_in_cuts;

/// Every claim is checked alone if that costs no more than this many cuts.
const MOST_CUTS: usize = 256;
/// Otherwise the claims are summed in about this many blocks, whose ends fill eight vectors.
const BLOCKS: usize = 63;
/// How many wrong blocks are narrowed down at once.
const FOLLOWED: usize = 4;
/// The most claims that one pass checks alone. It bounds the memory of each thread.
const MOST_ALONE: usize = 1 << 17;

/// The positions of some claims whose ranges follow each other with no hole.
type Run<'a> = &'a [usize];

pub(crate) fn narrow_down(
    claims: &[(Range, Tally)],
    each_alone: bool,
    mut pass: impl FnMut(&[Range]) -> Result<Vec<Tally>, Cancelled>,
) -> Result<Vec<Recount>, Cancelled> {
    let range = |position: usize| claims[position].0;
    let mut order = Vec::from_iter(0..claims.len());
    order.sort_by_key(|&position| range(position));
    let touch = |&one: &usize, &next: &usize| range(one).to() + 1 == range(next).from();
    let mut runs = Vec::from_iter(order.chunk_by(touch));
    let mut found = vec![Recount::Open; claims.len()];
    while !runs.is_empty() {
        let blocks = if each_alone {
            Vec::from_iter(order.chunks(1).take(MOST_ALONE))
        } else {
            blocks(&runs, range)
        };
        let extent = |block: &Run| range(block[0]).hull(range(block[block.len() - 1]));
        let truths = pass(&Vec::from_iter(blocks.iter().map(extent)))?;
        runs.clear();
        for (block, truth) in blocks.into_iter().zip(truths) {
            let mut claimed = Tally::default();
            block.iter().for_each(|&at| claimed += claims[at].1);
            match block {
                [only] if claims[*only].1 == truth => found[*only] = Recount::Right,
                [only] => found[*only] = Recount::Wrong(truth),
                _ if claimed == truth => {
                    block.iter().for_each(|&at| found[at] = Recount::RightInSum);
                }
                _ => runs.push(block),
            }
        }
        runs.truncate(FOLLOWED);
    }
    Ok(found)
}

/// The finest blocks that one pass can afford. If there are many runs, the later ones get none.
fn blocks<'a>(runs: &[Run<'a>], range: impl Fn(usize) -> Range) -> Vec<Run<'a>> {
    let positions = || runs.iter().copied().flatten();
    let can_afford_each_alone = positions().count() <= MOST_ALONE
        && cost_in_cuts(&Vec::from_iter(positions().map(|&at| range(at)))) <= MOST_CUTS as f64;
    let (runs, size) = if can_afford_each_alone {
        (runs, 1)
    } else {
        let runs = &runs[..runs.len().min(MOST_CUTS / 2)];
        let claims: usize = runs.iter().map(|run| run.len()).sum();
        (runs, claims.div_ceil(BLOCKS))
    };
    runs.iter().flat_map(|run| run.chunks(size)).collect()
}

#[cfg(test)]
mod tests {
    use pellsweep_workload::Control;

    use super::*;
    use crate::{job::Job, tally::tallies};

    /// A tally that adds up as the true one does, and costs nothing.
    fn stand_in(range: Range) -> Tally {
        let up_to = |b: i128| (b.isqrt() as u64, (b as u64).wrapping_pow(3));
        let (before, through) = (up_to(range.from() - 1), up_to(range.to()));
        Tally {
            candidates: through.0 - before.0,
            checksum: through.1.wrapping_sub(before.1) % (1 << 63),
        }
    }

    /// Lines of equal work from 1 to `count`² times the square of the width, last first.
    fn lines(count: i128, width: i128) -> Vec<(Range, Tally)> {
        let end = |line: i128| (line * width).pow(2) + line;
        let range = |line| Range::new(end(line) + 1, end(line + 1)).unwrap();
        let ranges = (0..count).rev().map(range);
        ranges.map(|range| (range, stand_in(range))).collect()
    }

    /// Also returns how many passes it took. No pass may be dear.
    fn run(claims: &[(Range, Tally)]) -> (Vec<Recount>, usize) {
        let mut passes = 0;
        let found = narrow_down(claims, false, |ranges| {
            assert!(cost_in_cuts(ranges) <= (MOST_CUTS + BLOCKS) as f64);
            passes += 1;
            Ok(ranges.iter().copied().map(stand_in).collect())
        });
        (found.unwrap(), passes)
    }

    #[test]
    fn lines_are_checked_alone_where_that_is_cheap() {
        for (count, width) in [(200, 5_000_000_000), (100_000, 300)] {
            let alone = vec![Recount::Right; count as usize];
            assert_eq!(run(&lines(count, width)), (alone, 1));
        }
        let summed = vec![Recount::RightInSum; 100_000];
        assert_eq!(run(&lines(100_000, 10_000_000)), (summed, 1));
        assert_eq!(run(&[]), (vec![], 0));
    }

    /// No file is known with a true tally in each of these lines. So this makes the pass that such a
    /// file would need, and compares its total with that of a separate program.
    #[test]
    #[ignore = "it takes minutes"]
    fn the_blocks_of_100_000_lines_have_the_known_total() {
        let mut claims = lines(100_000, 10_000_000);
        let last = Range::new(claims[0].0.from(), 10i128.pow(24)).unwrap();
        claims[0] = (last, stand_in(last));
        let mut total = Tally::default();
        let found = narrow_down(&claims, false, |ranges| {
            let truths = tallies(ranges, &Job::new(0, &Control::default(), |_| {}))?;
            truths.into_iter().for_each(|truth| total += truth);
            Ok(ranges.iter().copied().map(stand_in).collect())
        });
        assert_eq!(found, Ok(vec![Recount::RightInSum; 100_000]));
        assert_eq!(
            (total.candidates, total.checksum),
            (183345717968767, 1094847397022145793)
        );
    }

    #[test]
    fn wrong_lines_are_named_among_many() {
        let mut claims = lines(100_000, 10_000_000);
        let spoilt = [0, 31_415, 31_416, 99_999];
        spoilt
            .iter()
            .for_each(|&at| claims[at].1.checksum ^= 1 << (at % 60));
        let (found, passes) = run(&claims);
        for (at, found) in found.into_iter().enumerate() {
            if spoilt.contains(&at) {
                assert_eq!(found, Recount::Wrong(stand_in(claims[at].0)));
            } else {
                assert!(matches!(found, Recount::Right | Recount::RightInSum));
            }
        }
        assert!(passes <= 4, "{passes} passes");
    }

    #[test]
    fn a_batch_ends_soon_and_gets_somewhere_however_bad_the_claims() {
        let mut claims = lines(100_000, 10_000_000);
        claims.iter_mut().for_each(|claim| claim.1.candidates += 1);
        let (found, passes) = run(&claims);
        assert!(passes <= 4, "{passes} passes");
        assert!(found.iter().any(|it| matches!(it, Recount::Wrong(_))));
        assert!((found.iter()).all(|it| matches!(it, Recount::Wrong(_) | Recount::Open)));

        let scattered = Vec::from_iter(lines(10_000, 10_000_000).into_iter().step_by(2));
        let (found, passes) = run(&scattered);
        let right = found.iter().filter(|it| **it == Recount::Right).count();
        assert_eq!((right, passes), (MOST_CUTS / 2, 1));
    }
}
