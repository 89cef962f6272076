//! Known answers and planted cases, for a machine that is about to be trusted.

mod arithmetic;

use crate::{
    answer::{Report, Tally, Verdict},
    common_z,
    gap::{CandidateSearch, check_candidate},
    lanes::Kernel,
    pair::pair,
    paper,
    question::{
        Method, Options, Range,
        cost::{self, Route},
    },
    threads::{self, Control, with_default_rounding},
};

/// A known answer came out wrong on this machine.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the self-test failed: {0}")]
pub struct SelfTestError(String);

/// Near misses as b, x and k, from a separate program. Between them they pass through fixed point
/// alone, and through pairs of doubles with x from the table, from the series, and with z past 2⁶⁴.
const NEAR_MISSES: [(u128, u64, u64); 5] = [
    (126_017_463, 359_224, 19_250_878_087_682_437),
    (1_000_010_328_027_795_570, 1772, 39_087_967_568_035_289),
    (
        999_999_999_988_756_117_647_090_429_752,
        17,
        107_172_746_483_576_229,
    ),
    (
        999_999_999_951_460_007_692_896_725_021,
        260,
        144_343_427_543_617_421,
    ),
    (
        999_999_999_954_602_947_368_947_460_477,
        178_814_928,
        187_652_271_273_275_459,
    ),
];

/// The enumeration is tried up to about this x. All of it would take seconds.
const SMALL_X: u64 = 20_000;

/// Checks known answers and planted cases, for both methods and for a common z, on the code paths that
/// [`sweep`](crate::wide::sweep) takes here. Takes a fraction of a second.
pub fn self_test() -> Result<(), SelfTestError> {
    threads::with_large_stack(run).map_err(SelfTestError)
}

/// The part of the self-test that checks GMP and MPFR, which are built without their own tests.
/// It takes a few milliseconds, so a program can afford it at every start.
pub fn check_arithmetic() -> Result<(), SelfTestError> {
    with_default_rounding(arithmetic::check).map_err(SelfTestError)
}

fn run() -> Result<(), String> {
    arithmetic::check()?;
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
    for (b, x, k) in NEAR_MISSES {
        known_near_miss(b, x, k)?;
    }
    both_routes_agree(Kernel::best())?;
    for kernel in [Kernel::Scalar, Kernel::best()] {
        // z = n·x² ± 1 is a candidate for every n.
        for length in 1..28 {
            let x = (1 << length) + length % 2;
            let root = [2_999_999_999, 999_999_999_999_999][length as usize / 2 % 2];
            check_candidate(kernel, x, u128::from(root / x) * u128::from(x * x) - 1)?;
        }
    }
    let found = pair(2, 24).map_err(|error| error.to_string())?;
    if found.solutions != [(99.into(), 70.into(), 485.into())] {
        return Err("the reduction lost the solution for a = 2, b = 24".into());
    }
    common_z::self_test()
}

fn range(from: u128, to: u128) -> Result<Range, String> {
    Range::new(from, to).map_err(|error| error.to_string())
}

fn gap_report(search: CandidateSearch) -> Option<Report> {
    search
        .sweep(Options::default().threads(1), &Control::default())
        .ok()
}

fn known_tally(method: Method, to: u128, expected: Tally) -> Result<(), String> {
    let range = range(2, to)?;
    let report = match method {
        Method::Gap => gap_report(CandidateSearch::new(range, cost::route(range))),
        Method::Paper => {
            paper::sweep(range, Options::default().threads(1), &Control::default()).ok()
        }
    };
    match report {
        Some(report) if report.tally == expected && report.verdict() == Verdict::Settled => Ok(()),
        _ => Err(format!(
            "the {method} method gave a wrong report for b from {range}"
        )),
    }
}

/// A sweep must report this near miss and no other, by scan and, for a small x, by enumeration
/// among some thousands of other candidates.
fn known_near_miss(b: u128, x: u64, k: u64) -> Result<(), String> {
    let scan = CandidateSearch::new(range(b - 1000, b + 1000)?, Route::Scan);
    let part =
        CandidateSearch::part_of_enumeration(range(b - 200 * b.isqrt(), b + 200 * b.isqrt())?, x);
    for search in [scan, part].into_iter().take(1 + usize::from(x < 300)) {
        let found = gap_report(search)
            .and_then(|report| report.near_misses)
            .unwrap_or_default();
        if !found
            .closest
            .iter()
            .map(|miss| (miss.b, miss.x, miss.k))
            .eq([(b, x, k)])
        {
            return Err(format!(
                "the gap method did not report the near miss at b = {b}"
            ));
        }
    }
    Ok(())
}

/// Checks the enumeration against the scan, for the x that a few of its tasks cover.
pub(crate) fn both_routes_agree(kernel: Kernel) -> Result<(), String> {
    let range = range(1000, 200_000)?;
    let searches = [
        CandidateSearch::new(range, Route::Scan),
        CandidateSearch::part_of_enumeration(range, SMALL_X),
    ];
    let [scanned, enumerated] = searches.map(|search| {
        let mut found = search.list(kernel, 1);
        found.retain(|&(x, _)| x <= SMALL_X);
        found.sort_unstable();
        found
    });
    if scanned.is_empty() || scanned != enumerated {
        return Err(format!(
            "the scan and the enumeration disagree for b from {range}"
        ));
    }
    Ok(())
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
                .contains("gap method gave a wrong report")
        );
        let (b, x, k) = NEAR_MISSES[0];
        for (b, k) in [(b + 5000, k), (b, k + 2)] {
            assert!(known_near_miss(b, x, k).unwrap_err().contains("near miss"));
        }
    }
}
