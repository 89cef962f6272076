//! The cluster, with real PostgreSQL, real gRPC and real processes.

mod access;
mod chaos;
mod connecting;
mod crowd;
mod desk;
mod faults;
mod hand;
mod hangs;
mod harness;
mod idle_workers;
mod import;
mod import_trust;
mod listening;
mod load;
mod names;
mod operating;
mod operators;
mod owners;
mod restoring;
mod stalls;
mod sweeps;
mod trust;
mod upgrade;
mod views;
mod wide_b;
mod wrong;
