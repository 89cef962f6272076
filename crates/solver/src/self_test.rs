//! Known answers and planted cases, for a machine that is about to be trusted.

use crate::{
    Control, Kernel, Method, Options, Range, Tally, Verdict,
    gap::{self, check_candidate},
    pair, sweep,
};

/// A known answer came out wrong on this machine.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the self-test failed: {0}")]
pub struct SelfTestError(String);

/// Checks known answers and planted cases, for both methods, on the code paths that
/// [`sweep`] takes here. Takes a fraction of a second.
pub fn self_test() -> Result<(), SelfTestError> {
    known_tally(
        Method::Gap,
        10_000,
        Tally {
            candidates: 8410,
            checksum: 7_895_108_714_863,
        },
    )?;
    known_tally(
        Method::Paper,
        100,
        Tally {
            candidates: 708,
            checksum: 918_214_502_725_320_794,
        },
    )?;
    gap::check_enumeration(Kernel::best()).map_err(SelfTestError)?;
    for kernel in [Kernel::Scalar, Kernel::best()] {
        // z = n·x² ± 1 is a candidate for every n.
        for x in (1..28).map(|length| (1 << length) + length % 2) {
            let z = (2_999_999_999 / x).max(1) * x * x - 1;
            check_candidate(kernel, x, z).map_err(SelfTestError)?;
        }
    }
    let found = pair(2, 24).map_err(|error| SelfTestError(error.to_string()))?;
    if found.solutions != [(99.into(), 70.into(), 485.into())] {
        return Err(SelfTestError(
            "the reduction lost the solution for a = 2, b = 24".into(),
        ));
    }
    Ok(())
}

fn known_tally(method: Method, to: u64, expected: Tally) -> Result<(), SelfTestError> {
    let range = Range::new(2, to).map_err(|error| SelfTestError(error.to_string()))?;
    match sweep(
        method,
        range,
        Options::default().threads(1),
        &Control::default(),
    ) {
        Ok(report) if report.tally == expected && report.verdict() == Verdict::Settled => Ok(()),
        _ => Err(SelfTestError(format!(
            "the {method} method gave a wrong report for b from {range}"
        ))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_passes_here_and_can_fail() {
        assert_eq!(self_test(), Ok(()));
        let wrong = known_tally(
            Method::Gap,
            9_999,
            Tally {
                candidates: 8410,
                checksum: 0,
            },
        );
        assert!(
            wrong
                .unwrap_err()
                .to_string()
                .contains("gap method gave a wrong report")
        );
    }
}
