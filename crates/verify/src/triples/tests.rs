use pellsweep_parametric::Outcome;
use pellsweep_workload::Control;

use super::*;

fn counts(n: i64, ends: &[(i128, i128)], threads: usize) -> Vec<Count> {
    let ranges = Vec::from_iter(ends.iter().map(|it| Range::new(it.0, it.1).unwrap()));
    recount(n, &ranges, &Job::new(threads, &Control::default(), |_| {})).unwrap()
}

fn by_definition(n: i64, c: i128) -> Count {
    let partners = Vec::from_iter((1..c).filter(|a| exact_root(a * c + i128::from(n)).is_some()));
    let mut count = Count::default();
    for (a, b) in (partners.iter()).flat_map(|&a| partners.iter().map(move |&b| (a, b))) {
        count += Count::of_triple(n, [a, b, c]).unwrap_or_default();
    }
    count
}

fn sweep(n: i64, from: i128, to: i128) -> (Parametric, Outcome) {
    let family: Parametric = format!("triples n={n}").parse().unwrap();
    let outcome = family.run(from, to, 1, &Control::default()).unwrap();
    (family, outcome)
}

fn is_accepted(family: &Parametric, count: Count, outcome: &Outcome) -> bool {
    let parametric::Counts {
        systems,
        solutions,
        checksum,
        ..
    } = outcome.counts;
    let open = Vec::from_iter(outcome.undecided.iter().map(|it| it.instance.clone()));
    agrees(
        family,
        count,
        systems,
        solutions,
        checksum,
        &outcome.findings,
        &open,
    )
}

fn assert_known(n: i64, to: i128, (triples, extensions, checksum): (u64, u64, u64)) {
    let mut sum = Count::default();
    (counts(n, &[(1, 7), (8, to / 3), (to / 3 + 1, to)], 2).into_iter()).for_each(|it| sum += it);
    let known = Count {
        triples,
        extensions,
        checksum,
    };
    assert_eq!(sum, known, "n = {n}, c to {to}");
}

#[test]
fn known_counts_agree() {
    assert_known(1, 1500, (2282, 2294, 356457198040));
    assert_known(4, 600, (723, 738, 1930169740));
    assert_known(1, 10_000, (20937, 20991, 895347417021214));
    assert_known(1, 100_000, (278960, 279167, 2057933390711415898));
    assert_known(1, 1_000_000, (3488117, 3488738, 470858302063370160));
}

#[test]
#[ignore = "takes minutes"]
fn known_counts_agree_in_wide_ranges() {
    assert_known(1, 10_000_000, (41875789, 41877544, 8873233207395012516));
    assert_eq!(counts(1, &[(1, 100_000_000)], 0)[0].triples, 488_735_158);
}

#[test]
fn each_c_agrees_with_the_definition_for_many_n() {
    let ends = Vec::from_iter((1..=160).map(|c| (c, c)));
    let others = [256, -256, 1296, 3969, -3600, 9973, 2_985_984, -1_000_000];
    for n in (-40..=40).filter(|&n| n != 0).chain(others) {
        let expected = Vec::from_iter(ends.iter().map(|it| by_definition(n, it.0)));
        assert_eq!(counts(n, &ends, 1), expected, "n = {n}");
    }
}

#[test]
fn sweeps_of_narrow_windows_agree_up_to_the_limit() {
    let last = i128::from(MAX_C);
    for (n, from, to) in [
        (1, 99_999_980, 100_000_020),
        (1, (1 << 32) - 10, (1 << 32) + 10),
        (1, last - 8, last),
        (4, last - 8, last),
        (-1, 10_000_000_000, 10_000_000_100),
        (17, 10_000_000_000, 10_000_000_100),
        (-36, 999_999_900, 1_000_000_000),
    ] {
        let ((family, outcome), count) = (sweep(n, from, to), counts(n, &[(from, to)], 1)[0]);
        assert!(count.triples > 0 && outcome.undecided.is_empty());
        assert!(is_accepted(&family, count, &outcome), "n = {n} from {from}");
    }
}

#[test]
fn a_result_with_findings_agrees_and_one_that_skips_or_invents_does_not() {
    let ((family, honest), count) = (sweep(256, 1, 300), counts(256, &[(1, 300)], 1)[0]);
    assert!(is_accepted(&family, count, &honest));
    let changes: [fn(&mut Outcome); 6] = [
        |it| it.counts.systems -= 1,
        |it| it.counts.solutions -= 1,
        |it| it.counts.checksum += 1,
        |it| it.findings.truncate(37),
        |it| it.findings.push(vec![92, 7, 60]),
        |it| it.findings.push(vec![92, 7, 39]),
    ];
    for change in changes {
        let mut outcome = honest.clone();
        change(&mut outcome);
        assert!(!is_accepted(&family, count, &outcome));
    }
}

#[test]
fn an_undecided_triple_has_no_share_in_the_solutions() {
    let family: Parametric = "triples n=1".parse().unwrap();
    let count = counts(1, &[(1, 8)], 1)[0];
    assert!(agrees(&family, count, 1, 1, 120, &[], &[]));
    assert!(agrees(&family, count, 1, 0, 0, &[], &[vec![8, 1, 3]]));
    assert!(!agrees(&family, count, 1, 0, 0, &[], &[]));
    assert!(!agrees(&family, count, 1, 1, 120, &[], &[vec![8, 1, 4]]));
}

#[test]
fn it_can_be_cancelled() {
    let control = Control::default();
    let job = Job::new(1, &control, |_| control.cancel());
    let everything = Range::new(1, MAX_C.into()).unwrap();
    assert_eq!(recount(1, &[everything], &job), Err(Cancelled));
}
