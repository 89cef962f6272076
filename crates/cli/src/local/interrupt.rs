//! Ctrl-C and SIGTERM.

use std::{io, process, thread};

use tokio::signal::unix::{SignalKind, signal};

use crate::output;

/// Ends the process on either signal, with the advice of that moment and the exit code that a shell would give.
///
/// Nothing needs saving: a results file survives a stop at any moment. But the first process of a
/// container ignores signals that it has no handler for.
pub fn exit_on_signal(advice: impl FnOnce() -> String + Send + 'static) -> io::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_io()
        .build()?;
    let _entered = runtime.enter();
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    thread::spawn(move || {
        let kind = runtime.block_on(async {
            tokio::select! {
                _ = interrupt.recv() => SignalKind::interrupt(),
                _ = terminate.recv() => SignalKind::terminate(),
            }
        });
        output::note(format_args!("\ninterrupted: {}", advice()));
        process::exit(128 + kind.as_raw_value());
    });
    Ok(())
}
