//! The gRPC contract of pellsweep: generated code, conversions and join strings.
