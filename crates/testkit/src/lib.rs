//! Throwaway servers and processes for pellsweep's tests.
//!
//! [`Database::new`] gives a test an empty database of its own. It is on the server that
//! `PELLSWEEP_TEST_DATABASE_URL` names, or else on a throwaway one that ends with the test process.
//!
//! This crate is internal, and its interface may change with any version.

mod certificates;
mod database;
mod pooler;
mod postgres;
mod process;
mod proxy;

use std::time::{Duration, Instant};

pub use certificates::Authority;
pub use database::{Database, Dump};
pub use pooler::PgBouncer;
pub use postgres::{Postgres, postgres_program};
pub use process::Process;
pub use proxy::{Link, Proxy};
pub use rustix::process::Signal;

/// How long a test waits for anything. It is generous, because the machine may be busy.
pub const PATIENCE: Duration = Duration::from_secs(240);

/// Waits until the condition holds, and panics with `what` if it never does.
pub async fn eventually(what: &str, mut condition: impl AsyncFnMut() -> bool) {
    let start = Instant::now();
    while !condition().await {
        assert!(start.elapsed() < PATIENCE, "gave up waiting until {what}");
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
}

/// A loopback port that nothing listens on, for a server that must come back on the same one.
///
/// It is below the ports that the kernel hands out, so no client socket takes it in between.
pub fn free_port() -> u16 {
    use std::hash::{BuildHasher, RandomState};
    std::iter::repeat_with(|| 15_000 + (RandomState::new().hash_one(0) % 15_000) as u16)
        .take(1000)
        .find(|&port| std::net::TcpListener::bind(("127.0.0.1", port)).is_ok())
        .expect("no free port on the loopback")
}
