//! The two routes against each other, against brute force and against tallies from another program.

use pellsweep_solver::wide::{MAX_B, MAX_NARROW_B};
use pellsweep_workload::Control;
use rug::Integer;

use super::*;
use crate::random::Random;

fn range(from: u128, to: u128) -> Range {
    Range::new(from as i128, to as i128).unwrap()
}

fn tally(candidates: u64, checksum: u64) -> Tally {
    Tally {
        candidates,
        checksum,
    }
}

fn tally_of(zs: impl Iterator<Item = u128>) -> Tally {
    let mut total = Tally::default();
    zs.for_each(|z| total += tally(1, z as u64));
    total
}

fn true_tallies(ranges: &[Range]) -> Vec<Tally> {
    tallies(ranges, &Job::new(0, &Control::default(), |_| {})).unwrap()
}

fn with_x_below(x_limit: u64, ranges: &[Range]) -> Vec<Tally> {
    by_roots(ranges, x_limit, &Job::new(2, &Control::default(), |_| {})).unwrap()
}

#[test]
fn small_ranges_have_their_known_tallies() {
    let ranges = [
        range(2, 10_000),
        range(1, 1_000_000),
        range(49, 49),
        range(MAX_B - 10u128.pow(7) + 1, MAX_B),
    ];
    let known = [
        tally(8410, 7895108714863),
        tally(118206, 1250077747129009),
        tally(0, 0),
        tally(4, 8024536277641494524),
    ];
    assert_eq!(true_tallies(&ranges), known);
}

#[test]
#[ignore = "the pass over every x takes a minute"]
fn wide_ranges_have_their_known_tallies() {
    let (ranges, known): (Vec<_>, Vec<_>) = [
        (range(2, 10_000), tally(8410, 7895108714863)),
        (range(2, 1_000_000), tally(118206, 1250077747129009)),
        (range(2, 10u128.pow(9)), tally(4546628, 1451956800458326492)),
        (
            range(2, 10u128.pow(12)),
            tally(162948876, 6110530059913049128),
        ),
        (
            range(2, 10u128.pow(15)),
            tally(5603370683, 5130529298319222012),
        ),
        (
            range(1000000000000, 1000100000000),
            tally(8243, 161728425433902057),
        ),
        (
            range(8999999000000000000, MAX_NARROW_B),
            tally(30835, 6810151431986356545),
        ),
        (
            range(10u128.pow(18) + 1, 10u128.pow(18) + 10u128.pow(14)),
            tally(9170782, 2940306662764003632),
        ),
        (
            range(MAX_B - 10u128.pow(20) + 1, MAX_B),
            tally(9179229, 3668678042800183000),
        ),
        (
            range(MAX_B - 10u128.pow(7) + 1, MAX_B),
            tally(4, 8024536277641494524),
        ),
        (
            range(2, 10u128.pow(24)),
            tally(183345717968767, 1094847397022145793),
        ),
    ]
    .into_iter()
    .unzip();
    assert_eq!(true_tallies(&ranges), known);
}

/// The number of z below x² with z² ≡ 1, by trial division.
fn number_of_roots(x: u64) -> u64 {
    let mut rest = x >> x.trailing_zeros();
    let mut roots = 1 << x.trailing_zeros().min(2);
    for p in 3..=rest.isqrt() {
        roots <<= u32::from(rest.is_multiple_of(p));
        while rest.is_multiple_of(p) {
            rest /= p;
        }
    }
    roots << u32::from(rest > 1)
}

#[test]
fn the_sieve_finds_every_root_once() {
    let inverses = Inverses::new(X_LIMIT);
    let mut sieve = Sieve::new(&inverses);
    // Around the x with the most prime powers, a large power of 2, a prime's square and the limit.
    for start in [
        2,
        223092870 - 9,
        38798760 * 6 - 9,
        (1 << 27) - 9,
        16381 * 16381 - 9,
        X_LIMIT - 2000,
    ] {
        sieve.for_each(start..start + 2000, |found| {
            let (x, modulus) = (found.x, found.modulus);
            let mut roots: Vec<_> = found.half.iter().flat_map(|&r| [r, modulus - r]).collect();
            assert!(
                roots
                    .iter()
                    .all(|&r| r < modulus && u128::from(r).pow(2) % u128::from(x * x) == 1)
            );
            roots.sort_unstable();
            roots.dedup();
            assert_eq!(roots.len(), 2 * found.half.len(), "x = {x}");
            assert_eq!(
                roots.len() as u64 * (x * x / modulus),
                number_of_roots(x),
                "x = {x}"
            );
        });
    }
}

#[test]
fn both_routes_agree_wherever_ranges_are_cut() {
    const X_BELOW: u64 = 30_000;
    let mut random = Random::new(1);
    for (base, count) in [
        (0, 1),
        (0, 300),
        (10u128.pow(12), 40),
        (MAX_NARROW_B - 15_000, 3),
        ((1 << 64) - 15_000, 30),
        (MAX_B - 30_000, 30),
    ] {
        let mut ranges = vec![range(base + 1, base + 30_000)];
        for _ in 1..count {
            let from = base + 1 + u128::from(random.below(29_000));
            let longest = 1 << random.below(10);
            ranges.push(range(from, from + u128::from(random.below(longest))));
        }
        let tried = |range: &Range| {
            let candidates = (range.from() as u128..=range.to() as u128).flat_map(pell::candidates);
            tally_of(candidates.filter(|&(x, _)| x < X_BELOW).map(|(_, z)| z))
        };
        assert_eq!(
            with_x_below(X_BELOW, &ranges),
            Vec::from_iter(ranges.iter().map(tried))
        );
    }
}

#[test]
fn a_candidate_at_the_end_of_a_range_is_inside_it() {
    // b = n² − 2 has the solution x = n, z = n² − 1, and b = n² + 1 has x = 2n, z = 2n² + 1.
    // The far range makes the closed form the cheaper route for every x.
    let (n, square) = (1001, 1001 * 1001u128);
    for far in [range(1, 1), range(MAX_B, MAX_B)] {
        let ranges = [
            range(square - 2, square - 2),
            range(square + 1, square + 1),
            far,
        ];
        let expected = [
            tally_of([square - 1].into_iter()),
            tally_of([2 * square + 1].into_iter()),
        ];
        assert_eq!(with_x_below(2 * n + 1, &ranges)[..2], expected);
    }
}

#[test]
fn every_route_agrees_with_brute_force_up_to_the_limit() {
    let brute_force = |range: &Range| {
        let of_x = |x: u128| {
            let end = |b: i128| (Integer::from(b) * x * x + 1u32).sqrt().to_u128().unwrap();
            let zs = end(range.from() - 1) + 1..=end(range.to());
            zs.filter(move |z| (z % (x * x)).pow(2) % (x * x) == 1)
        };
        tally_of((2..60).flat_map(of_x))
    };
    for last in [10u128.pow(12), MAX_NARROW_B, 10u128.pow(24), MAX_B] {
        // With one range each x is counted in closed form, and with 1500 most are one by one.
        let width = 2 * last.isqrt() + 1;
        let many = (0..1500).map(|i| range(last - (i + 1) * width + 1, last - i * width));
        for ranges in [vec![range(last - 1500 * width, last)], many.collect()] {
            let expected = Vec::from_iter(ranges.iter().map(brute_force));
            assert!(expected.iter().map(|it| it.candidates).sum::<u64>() > 10_000);
            assert_eq!(with_x_below(60, &ranges), expected);
        }
    }
}

#[test]
fn division_is_exact_next_to_a_multiple() {
    let mut random = Random::new(2);
    for _ in 0..100_000 {
        let bits = 1 + random.below(56);
        let divisor = 1 + random.below(1 << bits);
        let quotient = 1 + random.below(((1 << 60) / divisor).min(1 << 40));
        for dividend in quotient * divisor - 1..=quotient * divisor + 1 {
            let exact = (dividend / divisor, dividend % divisor);
            assert_eq!(modulus::Modulus::new(divisor).divide(dividend), exact);
        }
    }
}

#[test]
fn a_cancelled_check_gives_no_tally() {
    let control = Control::default();
    control.cancel();
    for to in [100, MAX_B] {
        assert_eq!(
            tallies(&[range(2, to)], &Job::new(1, &control, |_| {})),
            Err(Cancelled)
        );
    }
}
