//! Ends the transaction of a command or a coordinator that was stopped while it held up all others.

use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

use pellsweep_store::{Frozen, Store};

const LOOK_INTERVAL: Duration = Duration::from_secs(1);
/// As long as the server allows a transaction to be idle.
const LIMIT: Duration = Duration::from_secs(6);

pub(crate) async fn run(store: Store) {
    let mut first_seen = HashMap::<Frozen, Instant>::new();
    loop {
        tokio::time::sleep(LOOK_INTERVAL).await;
        let overdue = first_seen.iter().filter(|(_, at)| at.elapsed() > LIMIT);
        let overdue = Vec::from_iter(overdue.map(|(session, _)| session.clone()));
        for Frozen { pid, .. } in &overdue {
            tracing::warn!(
                pid,
                "ending a session whose client holds the lock and has stopped"
            );
        }
        let waiting = store.end_frozen(&overdue).await.unwrap_or_default();
        first_seen = HashMap::from_iter(waiting.into_iter().map(|session| {
            let at = first_seen.get(&session).copied();
            (session, at.unwrap_or_else(Instant::now))
        }));
    }
}
