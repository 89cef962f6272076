//! The status page and the metrics.

use pellsweep_store::Store;

pub(crate) fn router(store: Store) -> axum::Router {
    axum::Router::new().with_state(store)
}
