//! Shares numbered tasks between threads, with progress and cancelling.

use std::{
    num::NonZero,
    panic,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
    thread,
};

use pellsweep_solver::wide::{Cancelled, Control, with_default_rounding};

/// How one piece of checking is run and watched.
pub(crate) struct Job<'a> {
    /// 0 means every core.
    pub(crate) threads: usize,
    pub(crate) control: &'a Control,
    pub(crate) on_progress: &'a (dyn Fn(f64) + Sync),
}

impl<'a> Job<'a> {
    pub(crate) fn unwatched(threads: usize, control: &'a Control) -> Self {
        Self {
            threads,
            control,
            on_progress: &|_| {},
        }
    }

    /// Runs `worker` on each thread. Together they draw each task below `tasks` once.
    pub(crate) fn share<T: Send>(
        &self,
        tasks: u64,
        worker: impl Fn(&mut dyn Iterator<Item = u64>) -> T + Sync,
    ) -> Result<Vec<T>, Cancelled> {
        let next = AtomicU64::new(0);
        let draw = || {
            let task = next.fetch_add(1, Relaxed);
            (self.on_progress)((task as f64 / tasks as f64).min(1.0));
            (task < tasks && !self.control.is_cancelled()).then_some(task)
        };
        let results = on_threads(self.threads, || worker(&mut std::iter::from_fn(draw)));
        if self.control.is_cancelled() {
            Err(Cancelled)
        } else {
            Ok(results)
        }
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

fn on_threads<T: Send>(threads: usize, work: impl Fn() -> T + Sync) -> Vec<T> {
    let threads = NonZero::new(threads).or_else(|| thread::available_parallelism().ok());
    let work = || with_default_rounding(&work);
    thread::scope(|scope| {
        // If the system refuses a thread, the others take its share.
        let others: Vec<_> = (1..threads.map_or(1, NonZero::get))
            .map_while(|_| thread::Builder::new().spawn_scoped(scope, work).ok())
            .collect();
        let mut results = vec![work()];
        for other in others {
            results.push(
                other
                    .join()
                    .unwrap_or_else(|cause| panic::resume_unwind(cause)),
            );
        }
        results
    })
}
