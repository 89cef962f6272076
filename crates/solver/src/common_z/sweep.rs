//! Shares a range between threads, one stretch of b at a time, in two rounds.
//!
//! The first round finds the rows, and judges the short ones. The long ones are then put together by
//! their z, and shared out by x. So a logarithm serves many rows, and one row keeps many threads busy.

use super::{
    judge::Judge,
    lines::Shared,
    listing::{Roots, Row, rows},
    report::Report,
    small_j, theorem,
};
use crate::{
    lanes::{CHUNK, Kernel},
    question::{Options, Range},
    threads::{self, Cancelled, Control},
    wide::SweepError,
};

/// A stretch that starts at b holds this many times √b values, and so about 10⁵ long rows.
const STRETCH: u128 = 1 << 12;
const LEAST_STRETCH: u128 = 1 << 22;

/// Values of b in one task of the first round.
const SCAN_TASK: u128 = 1 << 12;

/// Values of x in one task of the second.
const JOIN_TASK: u64 = 8 * CHUNK as u64;

/// A row is long if y is at least this many times z².
const LONG: u128 = 8;

/// Roughly, the first round's share of the time.
const SCAN_SHARE: f64 = 0.4;

/// Candidates that are judged between two looks at the [`Control`], at least.
const BETWEEN_LOOKS: u64 = 1 << 13;

/// Finds every pair 2 ≤ a < b with more than one solution, for b in a range. Blocks, and runs its
/// own threads.
pub fn sweep(range: Range, options: Options, control: &Control) -> Result<Report, SweepError> {
    theorem::range(range.from(), range.to())?;
    let sweep = Sweep {
        range,
        kernel: options.kernel.unwrap_or_else(Kernel::best),
        threads: options.threads,
        control,
    };
    Ok(threads::with_large_stack(|| sweep.run())?)
}

struct Sweep<'a> {
    range: Range,
    kernel: Kernel,
    threads: usize,
    control: &'a Control,
}

/// The long rows with one z.
struct Group {
    roots: Roots,
    /// Each with the number of its candidates, the longest first.
    rows: Vec<(Row, Shared, u64)>,
    /// The number of its first task.
    first_task: u64,
}

impl Sweep<'_> {
    fn run(&self) -> Result<Report, Cancelled> {
        let mut report = Report::empty(self.range);
        report.findings = small_j::search(self.range);
        let mut rest = Some(self.range);
        while let Some(range) = rest {
            let stretch = range.chunk(0, LEAST_STRETCH.max(STRETCH * range.from().isqrt()));
            let share = stretch.count() as f64 / self.range.count() as f64;
            let (mut parts, long): (Vec<_>, Vec<_>) =
                self.scan(stretch, share * SCAN_SHARE)?.into_iter().unzip();
            parts.extend(self.join(long.concat(), share * (1.0 - SCAN_SHARE))?);
            report.absorb(parts);
            rest = Range::new(stretch.to() + 1, range.to()).ok();
        }
        Ok(report)
    }

    /// For each thread, its report on the short rows, and the long rows.
    fn scan(&self, stretch: Range, share: f64) -> Result<Vec<(Report, Vec<Row>)>, Cancelled> {
        let count = stretch.count().div_ceil(SCAN_TASK) as u64;
        threads::share_tasks(self.threads, count, self.control, |tasks| {
            let (mut judge, mut long) = (Judge::new(self.kernel, self.range), Vec::new());
            for task in tasks {
                for row in rows(self.kernel, stretch.chunk(task, SCAN_TASK)) {
                    if row.y / LONG >= u128::from(row.z).pow(2) {
                        long.push(row);
                    } else {
                        self.judge_short(row, &mut judge);
                    }
                }
                self.control.advance(share / count as f64);
            }
            (judge.finish(), long)
        })
    }

    fn judge_short(&self, row: Row, judge: &mut Judge) {
        let roots = Roots::up_to(self.kernel, row);
        let count = roots.count_below(row.y);
        for start in (0..count).step_by(CHUNK) {
            let length = CHUNK.min((count - start) as usize);
            judge.hold(roots.from(start).take(length));
            judge.take(row, &Shared::new(row.b, row.y), length);
        }
    }

    /// For each thread, its report on the long rows.
    fn join(&self, long: Vec<Row>, share: f64) -> Result<Vec<Report>, Cancelled> {
        let (groups, count) = self.groups(long);
        let rows = groups.iter().flat_map(|group| &group.rows);
        let candidates: u64 = rows.map(|(.., count)| count).sum();
        if candidates == 0 {
            self.control.advance(share);
        }
        threads::share_tasks(self.threads, count, self.control, |tasks| {
            let mut judge = Judge::new(self.kernel, self.range);
            for task in tasks {
                let group = &groups[groups.partition_point(|group| group.first_task <= task) - 1];
                let first = (task - group.first_task) * JOIN_TASK;
                self.judge_long(group, first, share / candidates as f64, &mut judge);
            }
            judge.finish()
        })
    }

    /// The groups, and the number of their tasks.
    fn groups(&self, mut long: Vec<Row>) -> (Vec<Group>, u64) {
        long.sort_unstable_by_key(|row| (row.z, std::cmp::Reverse(row.y)));
        let mut tasks = 0;
        let groups = long.chunk_by(|one, other| one.z == other.z).map(|rows| {
            let roots = Roots::up_to(self.kernel, rows[0]);
            let counted = |&row: &Row| (row, Shared::new(row.b, row.y), roots.count_below(row.y));
            let (rows, first_task): (Vec<_>, _) = (rows.iter().map(counted).collect(), tasks);
            tasks += rows[0].2.div_ceil(JOIN_TASK);
            Group {
                roots,
                rows,
                first_task,
            }
        });
        (groups.collect(), tasks)
    }

    /// One task: the roots from number `first` on, against each row that reaches them.
    fn judge_long(&self, group: &Group, first: u64, share_of_one: f64, judge: &mut Judge) {
        let (end, mut unreported) = (group.rows[0].2.min(first + JOIN_TASK), 0);
        for start in (first..end).step_by(CHUNK) {
            judge.hold((group.roots.from(start)).take(CHUNK.min((end - start) as usize)));
            for (row, shared, count) in group.rows.iter().take_while(|row| row.2 > start) {
                let length = (count - start).min(CHUNK as u64);
                judge.take(*row, shared, length as usize);
                unreported += length;
                if unreported >= BETWEEN_LOOKS {
                    (self.control).advance(std::mem::take(&mut unreported) as f64 * share_of_one);
                    if self.control.is_cancelled() {
                        return;
                    }
                }
            }
        }
        self.control.advance(unreported as f64 * share_of_one);
    }
}
