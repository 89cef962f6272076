//! Long computations of the coordinator's own.

use std::sync::Arc;

use pellsweep_solver::{Cancelled, Control};

use crate::Config;

/// Runs a long computation off the async threads, and calls `keep` once in each heartbeat
/// meanwhile. The computation is cancelled if `keep` says false, or if this future is dropped.
pub(crate) async fn compute<T: Send + 'static, Keep: Future<Output = bool>>(
    config: &Config,
    work: impl FnOnce(&Control) -> Result<T, Cancelled> + Send + 'static,
    keep: impl Fn() -> Keep,
) -> Option<T> {
    struct CancelOnDrop(Arc<Control>);
    impl Drop for CancelOnDrop {
        fn drop(&mut self) {
            self.0.cancel();
        }
    }
    let guard = CancelOnDrop(Arc::default());
    let control = guard.0.clone();
    let unwanted = async {
        tokio::time::sleep(config.heartbeat()).await;
        while keep().await {
            tokio::time::sleep(config.heartbeat()).await;
        }
    };
    tokio::select! {
        result = tokio::task::spawn_blocking(move || work(&control)) => result.ok()?.ok(),
        () = unwanted => None,
    }
}
