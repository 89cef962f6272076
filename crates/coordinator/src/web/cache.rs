//! One query at a time, whose answer all visitors share for a moment.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use pellsweep_store::Result;
use tokio::sync::Mutex;

pub(super) struct Cache<T> {
    lifetime: Duration,
    /// A failure is kept too. Otherwise each waiting visitor would sit out a time limit in turn.
    last: Mutex<Option<(Instant, Option<Arc<T>>)>>,
}

impl<T> Cache<T> {
    pub(super) fn new(lifetime: Duration) -> Self {
        Self {
            lifetime,
            last: Mutex::new(None),
        }
    }

    /// Runs the query unless its last answer is fresh. `None` means that it failed.
    pub(super) async fn get(&self, query: impl Future<Output = Result<T>>) -> Option<Arc<T>> {
        let mut last = self.last.lock().await;
        if let Some((at, answer)) = &*last
            && at.elapsed() < self.lifetime
        {
            return answer.clone();
        }
        let answer = logged(query.await).map(Arc::new);
        *last = Some((Instant::now(), answer.clone()));
        answer
    }
}

/// The cause of a failure goes to the operator's log, and not to a visitor.
pub(super) fn logged<T>(result: Result<T>) -> Option<T> {
    result
        .inspect_err(|error| tracing::warn!(%error, "cannot read the status"))
        .ok()
}
