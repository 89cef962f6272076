//! Work on another thread, while this one watches.

use std::{
    io, panic,
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

use pellsweep_solver::wide::{Control, with_default_rounding};

const INTERVAL: Duration = Duration::from_millis(50);

/// Calls `watch` on this thread several times a second, until `work` ends. They share a control.
/// It fails only if the system refuses a thread.
pub fn watched<T: Send>(
    work: impl FnOnce(&Control) -> T + Send,
    mut watch: impl FnMut(&Control),
) -> io::Result<T> {
    let control = Control::default();
    let (running, ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        let worker = thread::Builder::new().spawn_scoped(scope, || {
            // The channel closes with this thread, even on a panic.
            let _running = running;
            with_default_rounding(|| work(&control))
        })?;
        while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
            watch(&control);
        }
        Ok(worker
            .join()
            .unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })
}
