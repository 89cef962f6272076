//! Shares the search for a range's candidates between threads, and has each one judged.

use super::{
    batch::{Batch, Consumer, Listed, Progression},
    enumerate::{Pass, TASKS},
    judge::{Fallbacks, Judge},
    scan,
    theorem::{Scope, X_END},
};
use crate::{
    answer::Report,
    lanes::Kernel,
    question::{
        Method, Options, Range,
        cost::{self, Route},
    },
    threads::{self, Cancelled, Control},
};

/// Values of b in one task of a scan.
const SCAN_CHUNK: u128 = 1 << 12;

/// A range, and the way to its candidates.
#[derive(Clone, Copy)]
pub(crate) struct CandidateSearch {
    range: Range,
    route: Route,
    /// Tasks of the enumeration that hold no x up to this are left out.
    least_x_at_most: u64,
}

impl CandidateSearch {
    pub fn new(range: Range, route: Route) -> Self {
        Self {
            range,
            route,
            least_x_at_most: X_END,
        }
    }

    /// A quick part of the enumeration, which finds at least the candidates up to this x.
    /// Its report settles nothing, and serves only to be compared with a known one.
    pub fn part_of_enumeration(range: Range, x: u64) -> Self {
        Self {
            range,
            route: Route::Enumerate,
            least_x_at_most: x,
        }
    }

    pub fn sweep(self, options: Options, control: &Control) -> Result<Report, Cancelled> {
        threads::with_large_stack(|| self.sweep_here(options, control))
    }

    fn sweep_here(self, options: Options, control: &Control) -> Result<Report, Cancelled> {
        let Self { range, route, .. } = self;
        let kernel = options.kernel.unwrap_or_else(Kernel::best);
        let whole = cost::seconds(Method::Gap, range);
        let per_task = cost::of_finding(route, range) / whole / self.tasks() as f64;
        let parts = threads::share_tasks(options.threads, self.tasks(), control, |tasks| {
            let mut judge = Judge::new(kernel, Scope::FULL, range);
            let tasks = tasks.inspect(|_| control.advance(per_task));
            self.find(kernel, tasks, &mut |candidates| {
                judge.take(candidates);
                control.advance(candidates.len() as f64 * cost::CANDIDATE / whole);
                !control.is_cancelled()
            });
            judge.finish().0
        })?;
        Ok(Report::join(Method::Gap, range, parts))
    }

    /// Every `stride`-th batch of candidates, in the order in which they are found.
    pub fn list(self, kernel: Kernel, stride: u64) -> Vec<(u64, u128)> {
        let (mut listed, mut batches) = (Vec::new(), 0);
        self.find(kernel, 0..self.tasks(), &mut |candidates| {
            if batches % stride == 0 {
                listed.extend(candidates.iter());
            }
            batches += 1;
            true
        });
        listed
    }

    fn tasks(self) -> u64 {
        match self.route {
            Route::Scan => u64::try_from(self.range.count().div_ceil(SCAN_CHUNK))
                .expect("only short ranges are scanned"),
            Route::Enumerate => TASKS.len() as u64,
        }
    }

    /// Hands the candidates of these tasks to the consumer.
    fn find(self, kernel: Kernel, tasks: impl Iterator<Item = u64>, consumer: Consumer) {
        Batch::feed(consumer, |batch| match self.route {
            Route::Scan => {
                let chunks = tasks.map(|task| self.range.chunk(task, SCAN_CHUNK));
                (chunks.flat_map(|chunk| chunk.from()..chunk.to() + 1))
                    .flat_map(scan::candidates)
                    .for_each(|(_, x, z)| batch.push::<f64>(Progression::of(x, z, 0, 1)));
            }
            Route::Enumerate => {
                let mut pass = Pass::new(self.range);
                (tasks.map(|task| TASKS[task as usize]))
                    .filter(|task| task.least_x() <= self.least_x_at_most)
                    .for_each(|task| pass.run(kernel, task, batch));
            }
        });
    }
}

/// Judges candidates that are already listed.
pub(crate) fn judge_listed(kernel: Kernel, range: Range, listed: &Listed) -> (Report, Fallbacks) {
    let mut judge = Judge::new(kernel, Scope::FULL, range);
    listed
        .batches()
        .for_each(|candidates| judge.take(candidates));
    judge.finish()
}
