//! Known answers and planted cases for each path. For the self-test and the tests.

use rug::{Float, Integer};

use super::{
    judge::Judge,
    lines::{FastPath, LogColumns, Logs, Shared},
    listing::Row,
    report::{Finding, Report},
    sweep::sweep,
    theorem::{self, LIMIT_FACTOR, REACH_FACTOR, WIDENING},
};
use crate::{
    answer::{Tally, Verdict},
    lanes::{CHUNK, Kernel},
    question::{Options, Range},
    real::fixed_log::POINT,
    threads::Control,
};

const BITS: u32 = 256;

/// Near misses as b, x and k, confirmed by PARI/GP: in a long row and in a short one.
pub(super) const NEAR_MISSES: [(u128, u64, u64); 2] = [
    (384_710, 2215, 5_317_116_950_597_128),
    (1_982_472, 371_711, 7_865_535_206_410_755),
];

/// Checks the listing, the search of small j, the fast path and the reference path.
pub(crate) fn self_test() -> Result<(), String> {
    let fault = |what: &str| Err(format!("for a common z, {what}"));
    let report = swept(2, 10_000)?;
    let tally = Tally {
        candidates: 31_709,
        checksum: 51_661_229,
    };
    if report.tally != tally || report.verdict() != Verdict::Settled {
        return fault("the report for b from 2 to 10000 is wrong");
    }
    if report.findings != [bennett(2).1] {
        return fault("the search of small j lost the two solutions for a = 3, b = 783");
    }
    // The first whose second solution is not left to that search. Its b is past the limit.
    let (row, planted) = bennett(1723);
    if judged(Kernel::best(), row, 1723)?.findings != [planted] {
        return fault("the reduction lost a planted solution");
    }
    for (b, x, k) in NEAR_MISSES {
        let found = swept(b, b)?.near_misses.closest;
        if !found.iter().map(|miss| (miss.x, miss.k)).eq([(x, k)]) {
            return fault(&format!("the near miss at b = {b} was not reported"));
        }
    }
    for (x, y) in [(1000, 99_999), (77_777, 99_999), (99_999_998, 99_999_999)] {
        for (share, error) in [(0.0, 1.0), (0.5, 0.0), (1.0, -1.0)] {
            check_line(Kernel::best(), (y * y - 1, x, y), share, error).or_else(fault)?;
        }
    }
    Ok(())
}

fn swept(from: u128, to: u128) -> Result<Report, String> {
    let range = theorem::range(from, to).map_err(|error| error.to_string())?;
    sweep(range, Options::default().threads(1), &Control::default())
        .map_err(|error| error.to_string())
}

/// The member of Bennett's family with this x, z = 1 and j = 4.
pub(super) fn bennett(x: u128) -> (Row, Finding) {
    let y = 4 * x.pow(3) - 2 * x;
    let (a, b) = (x * x - 1, y * y - 1);
    let (z1, z2) = (1.into(), (2 * y).into());
    (Row { b, y, z: 1 }, Finding { b, a, z1, z2 })
}

/// What a judge reports of one candidate.
pub(super) fn judged(kernel: Kernel, row: Row, x: u128) -> Result<Report, String> {
    let range = Range::new(row.b, row.b).map_err(|error| error.to_string())?;
    let mut judge = Judge::new(kernel, range);
    judge.hold([x].into_iter());
    judge.take(row, &Shared::new(row.b, row.y), 1);
    Ok(judge.finish())
}

/// The fast path must exclude the line of x and y, and must keep it once a solution is planted.
fn check_line(
    kernel: Kernel,
    (b, x, y): (u128, u128, u128),
    share: f64,
    error: f64,
) -> Result<(), &'static str> {
    let (shared, planted) = plant((b, x, y), share, 0.0, error);
    let mut of_x = LogColumns::new();
    for place in 0..CHUNK {
        of_x.store(place, [planted, Logs::of(x)][place % 3 % 2].parts());
    }
    let open = FastPath::new(kernel).left_open(&shared, &of_x, CHUNK);
    match (0..CHUNK).find(|place| open >> place & 1 == (place % 3 % 2) as u128) {
        Some(place) if place % 3 == 1 => Err("the fast path excludes nothing"),
        Some(_) => Err("the fast path lost a planted solution"),
        None => Ok(()),
    }
}

/// The logarithms of y, and those of x moved a little, so that the line has this closeness where t is
/// this share of its limit. Each is then put off by `error` times nearly all that it may be.
pub(super) fn plant(
    (b, x, y): (u128, u128, u128),
    share: f64,
    closeness: f64,
    error: f64,
) -> (Shared, Logs) {
    let [of_x, of_y] = [x, y].map(|n| Float::with_val(BITS, n).acosh());
    let excess = |log: &Float| -(-(log.clone() * -2i32).exp()).ln_1p();
    let (eta, d) = (excess(&of_x) - excess(&of_y), of_y.clone() - &of_x);
    let log_b = Float::with_val(BITS, b).ln();
    let t = (log_b.clone() * &d * LIMIT_FACTOR * share).floor();
    let t = t.max(&Float::with_val(BITS, 1));
    // Rounding i down lowers A, so the limit on t does not shrink.
    let i = ((t.clone() * 2u32 * &of_x + &eta) / d).floor();
    let with_form = |form: Float| (form - &eta + i.clone() * &of_y) / (t.clone() * 2u32 + &i);
    let d = of_y.clone() - with_form(Float::new(BITS));
    let moved = with_form(t.clone() * WIDENING * closeness / (log_b * REACH_FACTOR).square() / d);
    let fixed = |log: Float, units: f64| {
        let scaled = ((log << POINT) + units).to_integer();
        scaled.as_ref().map_or(0, Integer::to_u128_wrapping)
    };
    let mut shared = Shared::new(b, y);
    shared.of_y = Logs::new(fixed(of_y, -5.5 * error), shared.of_y.excess);
    let planted = Logs::new(fixed(moved, 5.5 * error), Logs::of(x).excess);
    (shared, planted)
}
