//! One of several parts of equal work, for machines that cannot talk to each other.

use std::str::FromStr;

use pellsweep_workload::{Range, Workload};

const MAX_SHARDS: u32 = 10_000_000;

/// Part I of N, written `I/N`, where I runs from 1 to N.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let malformed = "write it as I/N, such as 3/100 for the third of a hundred parts";
        let (index, count) = text.split_once('/').ok_or(malformed)?;
        let number = |text| pellsweep_input::parse_number(text).or(Err(malformed));
        let (index, count): (u64, u64) = (number(index)?, number(count)?);
        let within = |number: u64, most: u32| {
            u32::try_from(number)
                .ok()
                .filter(|n| (1..=most).contains(n))
        };
        let count = within(count, MAX_SHARDS).ok_or(format!(
            "the number of parts must be from 1 to {MAX_SHARDS}"
        ))?;
        let index =
            within(index, count).ok_or(format!("the parts are numbered from 1 to {count}"))?;
        Ok(Self { index, count })
    }
}

impl Shard {
    /// This part of the range, or why it has none. The parts join up with no hole and no overlap.
    pub fn of(self, workload: &Workload, whole: Range) -> Result<Range, String> {
        let (values, count) = (workload.at(whole), self.count);
        let too_short = || format!("{values} is too short for {count} shards; use fewer");
        if whole.count() < i128::from(self.count) {
            return Err(too_short());
        }
        let end = |parts| self.end_of(parts, workload, whole);
        Range::new(end(self.index - 1) + 1, end(self.index)).map_err(|_| too_short())
    }

    /// The last value of the first so many parts. Each part keeps at least one.
    fn end_of(self, parts: u32, workload: &Workload, whole: Range) -> i128 {
        let (start, left) = (whole.from() - 1, self.count - parts);
        let target = (workload.exact_work(start) * left + workload.exact_work(whole.to()) * parts)
            / self.count;
        let (mut fits, mut too_far) =
            (start + i128::from(parts), whole.to() + 1 - i128::from(left));
        while too_far - fits > 1 {
            let middle = fits.midpoint(too_far);
            if workload.exact_work(middle) <= target {
                fits = middle;
            } else {
                too_far = middle;
            }
        }
        fits
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MAX_B: i128 = 10i128.pow(30);

    fn parts(workload: &Workload, from: i128, to: i128, count: u32) -> Vec<Range> {
        let whole = Range::new(from, to).unwrap();
        let part = |index| Shard { index, count }.of(workload, whole).unwrap();
        let parts = Vec::from_iter((1..=count).map(part));
        assert_eq!((parts[0].from(), parts[parts.len() - 1].to()), (from, to));
        assert!(parts.windows(2).all(|two| two[0].to() + 1 == two[1].from()));
        parts
    }

    #[test]
    fn parts_join_up_and_hold_equal_work() {
        for (workload, from, to) in [
            (&Workload::GAP, 2, MAX_B),
            (&Workload::GAP, MAX_B - 10i128.pow(9), MAX_B),
            (&Workload::PAPER, 2, 10i128.pow(10)),
            (&Workload::Toy, -MAX_B, 5),
        ] {
            let mean = workload.work(Range::new(from, to).unwrap()) / 37.0;
            for part in parts(workload, from, to, 37) {
                assert!((workload.work(part) / mean - 1.0).abs() < 0.2, "{part}");
            }
        }
        for workload in [&Workload::GAP, &Workload::PAPER, &Workload::Toy] {
            (1..=40).for_each(|count| drop(parts(workload, 1, 40, count)));
        }
    }

    #[test]
    fn the_cuts_never_move() {
        let ends =
            |workload, to| Vec::from_iter(parts(workload, 1, to, 4).iter().map(|it| it.to()));
        assert_eq!(ends(&Workload::GAP, 1600), [100, 400, 900, 1600]);
        assert_eq!(ends(&Workload::PAPER, 10_000), [2587, 5093, 7560, 10_000]);
    }
}
