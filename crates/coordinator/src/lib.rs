//! The pellsweep coordinator: gRPC service, status page and metrics.
