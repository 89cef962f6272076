//! The fast path against MPFR, and with planted solutions.

use rug::Float;

use super::{
    draw::FineLine,
    exclude::{segments, tolerance},
    *,
};
use crate::{
    answer::NearMiss,
    common_z::{
        probe::plant,
        theorem::{LIMIT_FACTOR, MAX_B, TARGET},
    },
    lanes::ROUNDOFF,
    line_test::{Slope, Tolerance},
    testing::wide_spread,
};

const BITS: u32 = 400;

fn fast_kernels() -> impl Iterator<Item = Kernel> {
    Kernel::available().filter(|&kernel| kernel != Kernel::Reference)
}

/// A b, and an x and a y of any size that could go with it. Some are far apart, and some very close.
fn any_line(rng: &mut fastrand::Rng) -> (u128, u128, u128) {
    let b = wide_spread(rng, 8, MAX_B);
    let y = b.isqrt() * wide_spread(rng, 1, (1 << 57) - 1) + 1;
    let least = (y / b.isqrt()).max(2);
    let x = match rng.u8(..3) {
        0 => wide_spread(rng, least, y - 1),
        1 => rng.u128(least..y),
        _ => (y - wide_spread(rng, (y >> 29).max(1), y - 2)).max(least),
    };
    (b, x, y)
}

fn all_of(logs: Logs) -> LogColumns {
    let mut of_x = LogColumns::new();
    (0..CHUNK).for_each(|place| of_x.store(place, logs.parts()));
    of_x
}

/// θ, φ, and the limit on t.
fn truth((b, x, y): (u128, u128, u128)) -> [Float; 3] {
    let [x, y] = [x, y].map(|n| Float::with_val(BITS, n));
    let ratio = (y.clone().square() - 1u32) / (x.clone().square() - 1u32);
    let (of_x, of_y) = (x.acosh(), y.acosh());
    let d = of_y - &of_x;
    let limit = Float::with_val(BITS, b).ln() * &d * LIMIT_FACTOR;
    [of_x * 2u32 / &d, (ratio.ln() / 2u32 - &d) / &d, limit]
}

fn distance(value: Float) -> Float {
    (value.clone() - value.round()).abs()
}

#[test]
fn logarithms_stay_inside_their_errors() {
    let mut rng = fastrand::Rng::with_seed(1);
    let random = (0..3000).map(|_| wide_spread(&mut rng, 2, (1 << 84) - 1));
    for n in (2..1100).chain([(1 << 84) - 1]).chain(random) {
        let (Logs { limbs, excess }, log) = (Logs::of(n), Float::with_val(BITS, n).acosh());
        let miss = limbs.iter().fold(log.clone(), |rest, limb| rest - limb);
        assert!(miss.abs() < 6.0 * logs::UNIT, "{n}");
        assert!(limbs[1] < 0.5f64.powi(46) && limbs[2] < 0.5f64.powi(96));
        let truth = -(-(log * -2i32).exp()).ln_1p();
        assert!((truth / excess - 1u32).abs() < 7.0 * ROUNDOFF, "{n}");
    }
}

#[test]
fn every_kernel_keeps_the_errors_of_its_lines_and_segments() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..3000 {
        let (b, x, y) = any_line(&mut rng);
        let [theta, phi, limit] = truth((b, x, y));
        for kernel in fast_kernels() {
            let mut path = FastPath::new(kernel);
            path.left_open(&Shared::new(b, y), &all_of(Logs::of(x)), 1);
            let line = FineLine::<f64>::from(path.lines.load(0));
            let miss = (line.theta.iter()).fold(theta.clone(), |rest, part| rest - part);
            assert!(distance(miss) < line.theta_error, "{x}, {y}");
            assert!((phi.clone() - line.phi).abs() < line.phi_error, "{x}, {y}");
            assert!(limit < line.limit && line.limit < limit.to_f64() * 1.000_001);

            // What the search found, and what no search would.
            let wild = [(); 2].map(|()| (rng.f64() - 0.5) * 2f64.powi(rng.i32(1..58)));
            for multipliers in [path.multipliers.load(0), wild] {
                check_segments(&line, multipliers, [&theta, &phi]);
            }
        }
    }
}

/// Each segment must follow q·θ and q·φ for an integer q, as Lemma 8 asks.
fn check_segments(line: &FineLine<f64>, multipliers: [f64; 2], [theta, phi]: [&Float; 2]) {
    let ([first, second], step_error) = segments(line, multipliers);
    let [q, before] = multipliers.map(|q| q.abs().min(2f64.powi(53)).round_ties_even());
    let times = (line.multiple(before) * line.multiple(q).recip()).round_ties_even();
    if !step_error.is_finite() {
        return assert!(q == 0.0 || second.size == 0.0);
    }
    let next = before - Float::with_val(BITS, times) * q;
    for (segment, q) in [(first, Float::with_val(BITS, q)), (second, next)] {
        assert!(q.clone().abs() <= segment.size * (1.0 + 2.0 * ROUNDOFF));
        let allowed = |value: f64, error: f64| 4.0 * ROUNDOFF * value.abs() + segment.size * error;
        let slope_miss = distance(q.clone() * theta - segment.slope);
        assert!(slope_miss <= allowed(segment.slope, line.theta_error + step_error));
        assert!(distance(q * phi - segment.offset) <= allowed(segment.offset, line.phi_error));
    }
}

#[test]
fn the_error_of_the_last_step_is_added_to_that_of_theta() {
    let line = FineLine::from([0.375, 0.0, 0.0, 0.0, 0.5, 0.125, 4.0]);
    let expected = Tolerance::new(0.75, 0.125, 4.0, 0.25, TARGET);
    assert_eq!(tolerance(&line, 0.25), expected);
}

#[test]
fn every_kernel_keeps_a_t_planted_anywhere() {
    let mut rng = fastrand::Rng::with_seed(3);
    for round in 0..6000 {
        let line = any_line(&mut rng);
        let share = [0.0, 1.0, rng.f64(), rng.f64().powi(30)][round % 4];
        // A solution, or a near miss at the threshold, whose t must be within the reach.
        let closeness = [0.0, 0.0, 0.0, -0.999, 0.999][round % 5] * NearMiss::THRESHOLD;
        let share = share * if closeness == 0.0 { 1.0 } else { 2.6 / 2.67 };
        let (shared, planted) = plant(line, share, closeness, [-1.0, 0.0, 1.0][round % 3]);
        for kernel in fast_kernels() {
            let open = FastPath::new(kernel).left_open(&shared, &all_of(planted), 3);
            assert_eq!(open, 0b111, "{kernel:?}, {line:?}, {share}");
        }
    }
}

#[test]
fn a_line_whose_d_is_too_small_stays_open() {
    let y = 1 << 40;
    for kernel in fast_kernels() {
        let open = [1, 1023, 1025].map(|gap| {
            let of_x = all_of(Logs::of(y - gap));
            FastPath::new(kernel).left_open(&Shared::new(MAX_B, y), &of_x, 1)
        });
        assert_eq!(open, [1, 1, 0], "{kernel:?}");
    }
}

/// A path that left everything open would be right, and a thousand times too slow.
#[test]
fn every_kernel_excludes_nearly_every_line() {
    for (y, most) in [(99_999u128, 20), (99_999_999, 50)] {
        for kernel in fast_kernels() {
            let (mut path, mut of_x) = (FastPath::new(kernel), LogColumns::new());
            let (shared, mut open) = (Shared::new(y * y - 1, y), 0);
            for number in 0..99_968 {
                let place = number % CHUNK;
                of_x.store(place, Logs::of(2 + number as u128 * (y / 99_999)).parts());
                if place == CHUNK - 1 {
                    open += path.left_open(&shared, &of_x, CHUNK).count_ones();
                }
            }
            assert!(open <= most, "{kernel:?}, {y}: {open}");
        }
    }
}
