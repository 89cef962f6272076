//! The rules for a result, its sums and its digests.

use pellsweep_solver::wide::{Exception, Undecided};

use super::*;

fn run(workload: Workload, from: i128, to: i128, keep_bounds: bool) -> RangeResult {
    let options = Options::default().keep_bounds(keep_bounds);
    let range = workload.range(from, to).unwrap();
    workload.run(range, options, &Control::default()).unwrap()
}

/// Databases hold these, so they can never change. The release with schema 6 gave them.
#[test]
fn the_digests_are_the_released_ones() {
    let mut cases = run(Workload::GAP, 2, 100, false);
    let (b, x1, x2) = (24, 10.into(), 99.into());
    cases.findings.push(Exception { b, x1, x2 }.into());
    for (b, x) in [(7, None), (8, Some(6.into()))] {
        let reason = "any".into();
        cases.undecided.push(Undecided { b, x, reason }.into());
    }
    let near = run(Workload::GAP, 126_000_000, 126_100_000, false);
    let digests = [
        near.digest(),
        near.near_miss_digest().unwrap(),
        run(Workload::PAPER, 2, 100, false).digest(),
        run(Workload::PAPER, 2, 100, true).digest(),
        cases.digest(),
        cases.near_miss_digest().unwrap(),
    ];
    let released = [
        "e65441d2e9d03631c31c7a9211a111c856818adb1384cbd80c0801eaeca2a643",
        "9cb457ee2bbd48e03cec02a2c09ccb77e62064ffeb82aa4d51535f99d408f073",
        "12966fea346d0bd664bbaab2ca39a30caa9bd3f09903f31ba2e2bf975328ff12",
        "17982defba0ab67df977a411a9dc21143e65795d42aea6824b31115c550ffa16",
        "2985845e0b755b51ecb66ab825768ff11887b5579aa59e0b141a78be194556db",
        "c63fcaca58c7e1ec9dacaa69a1de98afa4a919483cfa7ff93bb488dac1ea7272",
    ];
    assert_eq!(digests.map(hex::encode), released);
}

#[test]
fn the_parts_of_a_range_add_up_to_the_whole() {
    for (workload, from) in [
        (Workload::GAP, 2),
        (Workload::PAPER, 2),
        (Workload::Toy, -70),
    ] {
        let mut sum = run(workload.clone(), from, 40, true);
        sum += &run(workload.clone(), 41, 130, true);
        assert_eq!(
            sum.checked().unwrap(),
            run(workload.clone(), from, 130, true)
        );
        assert_eq!(workload.to_string().parse(), Ok(workload));
    }
}

#[test]
fn only_a_finding_that_is_not_known_is_an_exception() {
    let (known, unknown) = (
        run(Workload::Toy, -8, -2, false),
        run(Workload::Toy, -8, -1, false),
    );
    assert_eq!(
        (known.findings.len(), known.verdict()),
        (1, Verdict::Settled)
    );
    assert_eq!(unknown.verdict(), Verdict::Exception);
    let rules_out = |at, root: i32| {
        let others = vec![root.into()];
        known.rules_out(&Case { at, others })
    };
    assert!(!rules_out(-8, -2) && rules_out(-8, 2) && rules_out(-7, -2) && !rules_out(0, 0));
}

#[test]
fn a_result_whose_parts_do_not_fit_is_refused_with_the_cause() {
    let refusal = |workload: Workload, change: fn(&mut RangeResult)| {
        let mut result = run(workload, 2, 30, true);
        change(&mut result);
        let checked = result.checked().and_then(|result| result.expect_complete());
        checked.unwrap_err().to_string()
    };
    for (message, cause) in [
        (
            refusal(Workload::Toy, |it| it.findings[0].at = 0),
            "n = 0, which is outside",
        ),
        (
            refusal(Workload::Toy, |it| it.findings[0].others.clear()),
            "number of parameters",
        ),
        (
            refusal(Workload::Toy, |it| {
                it.near_misses = Some(NearMisses::default())
            }),
            "has near misses",
        ),
        (
            refusal(Workload::GAP, |it| it.largest = Some(Largest::default())),
            "has bounds",
        ),
        (
            refusal(Workload::GAP, |it| it.tally.checksum = 1 << 63),
            "checksum",
        ),
        (
            refusal(Workload::GAP, |it| it.range = Range::new(0, 30).unwrap()),
            "b",
        ),
        (
            refusal(Workload::PAPER, |it| it.tally.candidates += 1),
            "do not add up",
        ),
        (
            refusal(Workload::PAPER, |it| {
                (it.largest, it.bounds) = (None, Vec::new())
            }),
            "missing",
        ),
    ] {
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_measured_piece_starts_at_one_value_and_grows_at_most_fourfold() {
    let range = Range::new(-5, 1000).unwrap();
    let count = |values, seconds| Pace { values, seconds }.carve(range, 60.0).count();
    assert_eq!(
        [
            count(0.0, 0.0),
            count(1.0, 1e-6),
            count(100.0, 120.0),
            count(1.0, 600.0)
        ],
        [1, 4, 50, 1]
    );
    assert_eq!(
        [count(1e300, 1.0), count(f64::NAN, 1.0), count(5.0, -1.0)],
        [1006, 1, 1]
    );
}
