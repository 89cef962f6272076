//! Reaching the database: TLS, the pool, time limits, shared transactions, the schema and the
//! read-only role.

pub(crate) mod batcher;
mod batching;
mod password;
mod pool;
mod pooler;
mod reader;
mod schema;
pub(crate) mod session;
mod target;
mod tls;
