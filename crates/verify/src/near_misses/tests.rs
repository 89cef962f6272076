//! Near misses from a separate program, false ones, and simulated workers.

use pellsweep_workload::{Range, Tally};

use super::{file::weigh, rate::expected, *};
use crate::random::Random;

/// b, x, z, j, k and closeness. The first five are all that b ≤ 10⁹ has.
#[rustfmt::skip]
const KNOWN: [(u128, u64, u128, u64, u64, f64); 11] = [
    (126017463, 359224, 4032558817, 11380355610003845, 19250878087682437, 2.183345e-8),
    (564017160, 22989076, 545968610881, 12333460511179925, 19376396408846635, 1.038885e-7),
    (731099798, 22456, 607184577, 11347332164048597, 22157161554288085, 2.352302e-7),
    (849434786, 166222, 4844550915, 11628230879113629, 21030193845606285, 3.015102e-7),
    (34733496, 1855755, 10936916299, 9949154769667393, 15659139976838507, 4.301182e-7),
    (1000030032225479048, 1655654, 1655678861300463, 31368303695361229, 74668143584603165, 7.788631e-8),
    (1000026204080752122, 22, 22000288243, 4866640084316189, 31522025883663373, 6.237635e-7),
    (999999999988756117647090429752, 17, 16999999999904427, 9926062076032989, 107172746483576229, 2.788486e-7),
    (999999999960116000000428388680, 65135301, 65135300998701071827459, 64265801164723853, 183058809382820681, 3.816998e-7),
    (999999999960116000000366978048, 65135301, 65135300998701071827457, 64265801164723853, 183058809382820681, 4.907527e-7),
    (999999999954602947368947460477, 178814928, 178814927995941164651137, 68145956531886013, 187652271273275459, 9.143512e-7),
];

fn known() -> [NearMiss; 11] {
    KNOWN.map(|(b, x, z, j, k, closeness)| NearMiss {
        b,
        x,
        z,
        j,
        k,
        closeness,
    })
}

fn candidates(candidates: u64) -> Tally {
    Tally {
        candidates,
        checksum: 0,
    }
}

fn check_first_five(edit: impl FnOnce(&mut NearMisses)) -> Result<Evidence, String> {
    let mut claimed = known()[..5].iter().copied().collect();
    edit(&mut claimed);
    let range = Range::new(2, 10i128.pow(9)).unwrap();
    let mut result = RangeResult::empty(Workload::GAP, range);
    result.tally = candidates(4546628);
    recompute(&result, &claimed).map_err(|flaw| flaw.to_string())
}

#[test]
fn known_near_misses_have_their_closeness() {
    for miss in known() {
        let closeness = definition::closeness(&miss).unwrap();
        assert!((closeness / miss.closeness - 1.0).abs() < 1e-6, "{miss:?}");
    }
    let evidence = check_first_five(|_| {}).unwrap();
    assert_eq!((evidence.count, evidence.listed), (5, 5));
    assert_eq!(evidence.listed_expected, evidence.expected);
    let rounded = check_first_five(|claimed| {
        for miss in &mut claimed.closest {
            miss.closeness = (miss.closeness * 1e10).round() / 1e10;
        }
    });
    assert_eq!(rounded, Ok(evidence));
}

#[test]
fn each_kind_of_untruth_is_named() {
    type Edit = fn(&mut NearMisses);
    let cases: [(Edit, &str); 16] = [
        (|it| it.count = 6, "counts 6 near misses, and lists 5"),
        (|it| it.count = 4, "counts 4"),
        (|it| it.count = 1000, "counts 1000"),
        (|it| it.checksum += 1, "checksum"),
        (|it| it.closest[1] = it.closest[0], "is repeated"),
        (|it| it.closest.swap(2, 3), "is out of order"),
        (|it| it.closest[4] = known()[5], "is outside the range"),
        (|it| it.closest[0].closeness *= 0.9, "has closeness 2.18"),
        (|it| it.closest[0].closeness = f64::NAN, "has closeness"),
        (|it| it.closest[0].z += 1, "z² − b·x² is not 1"),
        (|it| it.closest[0].x = u64::MAX, "x < 2^28"),
        (|it| it.closest[0].k += 4, "k = ±j + 4x²·t"),
        (|it| it.closest[0].k = it.closest[0].j, "t ≥ 1"),
        (
            |it| it.closest[0] = made_up(24, 980, 4801, 5, 1),
            "not below 2^-20",
        ),
        (
            |it| it.closest[0] = made_up(24, 980, 4801, 9, 2),
            "common factor",
        ),
        (
            |it| it.closest[0] = made_up(24, 980, 4801, 5, 1 << 30),
            "past the reach",
        ),
    ];
    for (edit, cause) in cases {
        let flaw = check_first_five(edit).unwrap_err();
        assert!(flaw.contains(cause), "no '{cause}' in: {flaw}");
    }
    let one_field = made_up(4 * (30 * 30 - 1), 30, 2 * 30 * 30 - 1, 5, 1);
    assert_eq!(
        definition::closeness(&one_field),
        Err("b·(x² − 1) is a square")
    );
    assert!(
        definition::closeness(&made_up(24, 99, 485, 5, 1))
            .unwrap_err()
            .contains("z ≥ 2^10")
    );
}

fn made_up(b: u128, x: u64, z: u128, j: u64, t: u64) -> NearMiss {
    NearMiss {
        b,
        x,
        z,
        j,
        k: j + 4 * x * x * t,
        closeness: 1e-9,
    }
}

#[test]
fn the_rate_agrees_with_a_separate_program() {
    // It summed the expectation of every candidate, for a threshold 256 times as wide.
    let power = |exponent| 10i128.pow(exponent);
    for (from, to, count, summed) in [
        (2, power(9), 4546628, 1244.0),
        (power(9) + 1, power(10), 10512928, 2910.0),
        (power(18) + 1, power(18) + power(14), 9170782, 2634.0),
        (power(30) - power(20) + 1, power(30), 9179229, 2749.0),
    ] {
        let expected = 256.0 * expected(Range::new(from, to).unwrap(), candidates(count));
        assert!(
            (expected / summed - 1.0).abs() < 0.002,
            "{from}: {expected}"
        );
    }
}

/// Draws what ranges would report.
struct Simulation(Random);

impl Simulation {
    fn uniform(&mut self) -> f64 {
        (self.0.below(1 << 52) as f64 + 0.5) / (1u64 << 52) as f64
    }

    /// Expectations from 0.001 to 10⁶, each size as likely as any other.
    fn any_size(&mut self) -> f64 {
        10f64.powf(9.0 * self.uniform() - 3.0)
    }

    /// A range whose near misses come at this share of the expected rate, one in 25 as a twin.
    fn range(&mut self, expected: f64, share: f64) -> Evidence {
        self.range_with_twins(expected, share, 0.02)
    }

    fn range_with_twins(&mut self, expected: f64, share: f64, twins: f64) -> Evidence {
        let clusters = expected * share / (1.0 + twins);
        let (mut count, mut time, mut furthest) = (0, 0.0, 0.0);
        while count < 200 {
            time -= self.uniform().ln();
            if time > clusters {
                return Evidence::new(count, furthest, expected);
            }
            if count < NearMisses::LISTED as u64 {
                furthest = time / clusters * NearMiss::THRESHOLD;
            }
            count += 1 + u64::from(self.uniform() < twins);
        }
        // Box and Muller's normal deviate stands in for the rest.
        let rest = clusters - time;
        let deviate =
            (-2.0 * self.uniform().ln()).sqrt() * (std::f64::consts::TAU * self.uniform()).cos();
        let more = rest * (1.0 + twins) + deviate * (rest * (1.0 + 3.0 * twins)).sqrt();
        Evidence::new(count + more.round() as u64, furthest, expected)
    }

    /// How many such ranges a worker reports until an audit is forced, if that is within 1000.
    fn caught_after(&mut self, expected: f64, share: f64, inflates: bool) -> Option<usize> {
        let mut worker = self.range(expected, 1.0);
        (1..=1000).find(|_| {
            let mut report = self.range(expected, share);
            if inflates && report.count >= NearMisses::LISTED as u64 {
                report.count = expected as u64;
            }
            worker += report;
            forced_audit(&report, &worker).is_some()
        })
    }
}

#[test]
fn a_million_honest_ranges_are_never_rejected_and_seldom_audited() {
    let mut simulation = Simulation(Random::new(10));
    let (mut ranges, mut audited_ranges, mut work, mut audited_work) = (0, 0, 0.0, 0.0);
    while ranges < 1_000_000 {
        // Each worker writes one file, of ranges of one size or of all. The true rate is 3% low.
        let (length, size) = (simulation.0.of_any_size(10), simulation.any_size());
        let lines = Vec::from_iter((0..length).map(|_| {
            let size = if length % 2 == 0 {
                size
            } else {
                simulation.any_size()
            };
            simulation.range(size, 0.97)
        }));
        assert_eq!(weigh(&lines).1, []);
        let (mut worker, mut is_audited) = (Evidence::default(), vec![false; lines.len()]);
        for (position, line) in lines.iter().enumerate() {
            worker += *line;
            match forced_audit(line, &worker) {
                Some(Audit::Worker) => is_audited[..=position].fill(true),
                found => is_audited[position] = found.is_some(),
            }
        }
        for (line, is_audited) in lines.iter().zip(is_audited) {
            (ranges, work) = (ranges + 1, work + line.expected);
            audited_ranges += u32::from(is_audited);
            audited_work += f64::from(is_audited) * line.expected;
        }
    }
    println!(
        "audited {audited_ranges} of {ranges} ranges, {:e} of the work",
        audited_work / work
    );
    assert!(audited_ranges < ranges / 100 && audited_work < work / 100.0);
}

#[test]
fn a_stated_level_holds_at_the_least_rate_allowed_for() {
    let mut simulation = Simulation(Random::new(11));
    let mut is_ever_short = || {
        let mut sum = Evidence::default();
        (0..50).any(|_| {
            sum += simulation.range_with_twins(40.0, 0.9, 0.0);
            sum.shortfall(0.1).is_some()
        })
    };
    let alarms = (0..2000).filter(|_| is_ever_short()).count();
    assert!((5..200).contains(&alarms), "{alarms} alarms");
}

#[test]
fn workers_that_skip_work_are_caught_after_an_honest_start() {
    let mut simulation = Simulation(Random::new(12));
    for (expected, share, inflates, most_ranges) in [
        (11.0, 0.0, false, 1),
        (0.5, 0.0, false, 60),
        (300.0, 0.5, false, 1),
        (5.0, 0.5, false, 80),
        (1000.0, 0.5, true, 10),
        (1000.0, 0.75, true, 200),
    ] {
        for _ in 0..100 {
            let ranges = simulation.caught_after(expected, share, inflates);
            assert!(
                ranges.is_some_and(|ranges| ranges <= most_ranges),
                "{share} of {expected}: {ranges:?}"
            );
        }
    }
}

#[test]
fn a_file_falls_short_by_a_line_or_by_its_sum() {
    let mut simulation = Simulation(Random::new(13));
    let mut lines = Vec::from_iter((0..40).map(|_| simulation.range(1000.0, 1.0)));
    lines[7] = simulation.range(1000.0, 0.5);
    lines[9] = Evidence {
        count: 1000,
        ..simulation.range(1000.0, 0.1)
    };
    assert_eq!(
        weigh(&lines).1,
        [(Some(7), Shortfall::Count), (Some(9), Shortfall::List)]
    );

    let idle = |lines| vec![Evidence::new(0, 0.0, 1.0); lines];
    assert_eq!(weigh(&idle(20)).1, []);
    assert_eq!(weigh(&idle(26)).1, [(None, Shortfall::Count)]);

    let inflated = (0..100).map(|_| Evidence {
        count: 1000,
        ..simulation.range(1000.0, 0.7)
    });
    let inflated = Vec::from_iter(inflated);
    assert_eq!(weigh(&inflated).1, [(None, Shortfall::List)]);
}

/// The table in `docs/near-misses.md`.
#[test]
fn the_least_loss_that_is_caught_is_as_documented() {
    let is_caught = |expected: f64, percent: f64| {
        let count = (expected * (1.0 - percent / 100.0)).round() as u64;
        let furthest = NearMisses::LISTED as f64 / count as f64 * NearMiss::THRESHOLD;
        !weigh(&[Evidence::new(count, furthest, expected)])
            .1
            .is_empty()
    };
    for (expected, percent) in [
        (25.0, 100.0),
        (100.0, 68.0),
        (1e3, 30.0),
        (13e3, 16.0),
        (1e5, 13.0),
    ] {
        assert!(is_caught(expected, percent), "{expected}");
        assert!(
            !is_caught(expected, percent - 1.0) || percent == 100.0,
            "{expected}"
        );
    }
    assert!(!is_caught(24.0, 100.0) && !is_caught(1e15, 12.0));
}
