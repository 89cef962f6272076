//! The pellsweep worker: lease, solve, report.
