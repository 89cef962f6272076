//! The `pellsweep` command.

fn main() {}
