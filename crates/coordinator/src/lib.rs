//! The pellsweep coordinator: gRPC service, status page and metrics.
#![allow(dead_code)]

mod web;
