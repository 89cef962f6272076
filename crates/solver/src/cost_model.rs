//! Estimates of running time, in seconds of one nominal core. No verdict rests on them.
//!
//! The nominal core is the one that `docs/performance.md` describes. [`wide::cost`](crate::wide::cost)
//! documents the public calls.

use crate::{method::Method, range::Range};

/// How the gap method finds its candidates.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Route {
    Scan,
    Enumerate,
}

/// Finding and judging one candidate of the gap method.
pub(crate) const CANDIDATE: f64 = 70e-9;
/// Candidates for each unit of √b.
const DENSITY: f64 = 180.0;
/// The enumeration's fixed pass.
const PASS: f64 = 2.0;
/// Scanning one b.
const SCAN: f64 = 100e-9;
/// The paper's method takes this for one b, plus the next times b^(1/4).
const PAPER: f64 = 15e-6;
const PAPER_GROWTH: f64 = 0.25e-6;

/// A range that pays for a fixed pass has at least this many times as much other work.
const WORK_PER_PASS: f64 = 2.0;

pub fn seconds(method: Method, range: Range) -> f64 {
    match method {
        Method::Paper => work(method, range),
        Method::Gap => work(method, range) + of_finding(route(range), range),
    }
}

pub fn work(method: Method, range: Range) -> f64 {
    match method {
        Method::Paper => PAPER * range.count() as f64 + PAPER_GROWTH * 0.8 * rise(range, 1.25),
        Method::Gap => CANDIDATE * DENSITY * rise(range, 0.5),
    }
}

pub fn carve(method: Method, range: Range, seconds: f64) -> Range {
    let wanted = match method {
        Method::Paper => seconds,
        Method::Gap => (seconds - PASS).max(WORK_PER_PASS * PASS),
    };
    let (mut fits, mut too_many) = (1, range.count() + 1);
    while too_many - fits > 1 {
        let count = fits.midpoint(too_many);
        if work(method, range.chunk(0, count)) <= wanted {
            fits = count;
        } else {
            too_many = count;
        }
    }
    range.chunk(0, fits)
}

/// (to + 1)^power − from^power, without cancellation.
fn rise(range: Range, power: f64) -> f64 {
    let from = range.from() as f64;
    from.powf(power) * (power * (range.count() as f64 / from).ln_1p()).exp_m1()
}

/// The cheaper way to find the candidates of the gap method.
pub(crate) fn route(range: Range) -> Route {
    if of_finding(Route::Scan, range) < PASS {
        Route::Scan
    } else {
        Route::Enumerate
    }
}

pub(crate) fn of_finding(route: Route, range: Range) -> f64 {
    match route {
        Route::Scan => SCAN * range.count() as f64,
        Route::Enumerate => PASS,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        range::{MAX_B, MAX_NARROW_B},
        testing::wide_spread,
    };

    #[test]
    fn work_adds_up_and_carving_meets_its_target() {
        let mut rng = fastrand::Rng::with_seed(13);
        for (method, last) in [(Method::Paper, MAX_NARROW_B), (Method::Gap, MAX_B)].repeat(100) {
            let from = wide_spread(&mut rng, 1, last / 2);
            let range = Range::new(from, last).unwrap();
            let part = carve(method, range, 60.0);
            assert_eq!(part.from(), from);
            assert!(
                (57.0..61.0).contains(&seconds(method, part)),
                "{method} {part}"
            );
            let rest = Range::new(part.to() + 1, last).unwrap();
            assert!(
                ((work(method, part) + work(method, rest)) / work(method, range) - 1.0).abs()
                    < 1e-9
            );
        }
    }

    #[test]
    fn any_target_gives_a_range() {
        let range = Range::new(7, 99).unwrap();
        for target in [0.0, -1.0, f64::NAN] {
            assert_eq!(carve(Method::Paper, range, target).count(), 1);
            assert_eq!(carve(Method::Gap, range, target), range);
        }
        assert_eq!(carve(Method::Paper, range, f64::INFINITY), range);
    }
}
