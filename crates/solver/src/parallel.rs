//! Shares numbered tasks between threads.

use std::{
    panic,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
    thread,
};

use crate::{
    control::{Cancelled, Control},
    thread_state::with_default_rounding,
};

/// Without optimisation, as in another crate's debug build, the inlined vector code has frames of
/// several megabytes. What is not touched costs no memory.
const STACK_BYTES: usize = 16 << 20;

fn builder() -> thread::Builder {
    thread::Builder::new().stack_size(STACK_BYTES)
}

/// Runs vector code on a thread with room for it, since the caller's stack may be small.
/// If the system refuses a thread, the caller's must do.
pub(crate) fn with_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    let work = || with_default_rounding(&work);
    thread::scope(|scope| {
        let spawned = builder().spawn_scoped(scope, work);
        spawned.map_or_else(|_| work(), result_of)
    })
}

fn result_of<T>(thread: thread::ScopedJoinHandle<T>) -> T {
    thread
        .join()
        .unwrap_or_else(|cause| panic::resume_unwind(cause))
}

/// Runs `work` on each thread. Together their iterators give each number below `tasks` once, in
/// rising order. Work may stop early once `control` is cancelled: all of it is then thrown away.
pub(crate) fn run<T: Send>(
    threads: usize,
    tasks: u64,
    control: &Control,
    work: impl Fn(&mut dyn Iterator<Item = u64>) -> T + Sync,
) -> Result<Vec<T>, Cancelled> {
    let threads = match threads {
        0 => thread::available_parallelism().map_or(1, usize::from),
        _ => threads,
    };
    let next = AtomicU64::new(0);
    let take =
        || Some(next.fetch_add(1, Relaxed)).filter(|&task| task < tasks && !control.is_cancelled());
    let share = || with_default_rounding(|| work(&mut std::iter::from_fn(take)));
    let results = thread::scope(|scope| {
        // If the system refuses a thread, the others take its share.
        let helpers: Vec<_> = (1..tasks.min(threads as u64))
            .map_while(|_| builder().spawn_scoped(scope, share).ok())
            .collect();
        let own = share();
        helpers.into_iter().map(result_of).chain([own]).collect()
    });
    if control.is_cancelled() {
        Err(Cancelled)
    } else {
        Ok(results)
    }
}
