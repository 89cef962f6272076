//! Sweeps with planted solutions, for a machine that is about to be trusted.

/// Runs each form of family through the code that sweeps.
pub fn self_test() -> Result<(), String> {
    todo!()
}
