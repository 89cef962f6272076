//! Shares numbered tasks between threads, with progress and cancelling.

use pellsweep_solver::pool::share_tasks;
use pellsweep_workload::{Cancelled, Control};

/// How one piece of checking is run and watched.
pub(crate) struct Job<'a> {
    /// 0 means every core.
    pub(crate) threads: usize,
    pub(crate) control: &'a Control,
    pub(crate) on_progress: Box<dyn Fn(f64) + Sync + 'a>,
}

impl<'a> Job<'a> {
    pub(crate) fn new(
        threads: usize,
        control: &'a Control,
        on_progress: impl Fn(f64) + Sync + 'a,
    ) -> Self {
        Self {
            threads,
            control,
            on_progress: Box::new(on_progress),
        }
    }

    /// Runs `worker` on each thread. Together they draw each task below `tasks` once.
    pub(crate) fn share<T: Send>(
        &self,
        tasks: u64,
        worker: impl Fn(&mut dyn Iterator<Item = u64>) -> T + Sync,
    ) -> Result<Vec<T>, Cancelled> {
        let show = |&task: &u64| (self.on_progress)(task as f64 / tasks as f64);
        share_tasks(self.threads, tasks, self.control, |drawn| {
            worker(&mut drawn.inspect(show))
        })
    }

    /// What `find` finds in each item, in no set order.
    pub(crate) fn find<Item: Sync, T: Send>(
        &self,
        items: &[Item],
        find: impl Fn(&Item) -> Option<T> + Sync,
    ) -> Result<Vec<T>, Cancelled> {
        let shares = self.share(items.len() as u64, |tasks| {
            Vec::from_iter(tasks.filter_map(|task| find(&items[task as usize])))
        })?;
        Ok(shares.into_iter().flatten().collect())
    }
}
