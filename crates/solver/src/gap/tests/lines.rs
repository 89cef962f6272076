//! The errors of each fast path's lines, and values of t planted in them.

use super::{fast_kernels, fast_paths, pairs};
use crate::{
    gap::{
        check_candidate,
        probe::{Path, Probe},
    },
    testing::spread,
};

#[test]
fn every_kernel_keeps_its_errors_and_every_planted_t() {
    for kernel in fast_kernels() {
        for (x, z) in pairs(15, 500) {
            assert_eq!(check_candidate(kernel, x, z), Ok(()));
        }
    }
}

/// True errors are far below the proved ones, so only this test notices a bound that has shrunk.
#[test]
fn the_errors_allowed_for_are_those_of_the_proof() {
    let unit = |bits: i32| 0.5f64.powi(bits);
    for (kernel, path) in fast_paths() {
        for (x, z) in pairs(25, 200) {
            let (a, gamma, square) = ((z as f64).acosh(), (x as f64).acosh(), (x * x) as f64);
            let eta = (-2.0 * gamma).exp().ln_1p() + (-2.0 * a).exp();
            let probes = Probe::both(kernel, path, x, z).into_iter().flatten();
            for (probe, d) in probes.zip([a - gamma, a + gamma]) {
                let rho = gamma / d;
                let (theta, phi) = match path {
                    Path::InRun if x <= 4096 => {
                        // The anchor's log 2a differs from A by at most 2⁻¹¹.
                        let least = square * rho / d * unit(106);
                        // The low parts are below 2⁻⁵⁵, and 2⁻⁵³ + 2⁻⁵⁷·θ₀/D.
                        let theta = least * 0.998..least * 1.07 + 1.5 * unit(106);
                        let phi = 4.0 * unit(53) * eta / d + unit(90);
                        let from_r = 8.0 * unit(53 + 11) * rho / d * 1.01;
                        assert!(theta.contains(&probe.line.theta_error));
                        assert!(
                            (phi * 0.999_999..phi * 1.000_001 + from_r)
                                .contains(&probe.line.phi_error)
                        );
                        (probe.line.theta_error, probe.line.phi_error)
                    }
                    Path::Short if d < a => (square * unit(80) + unit(53), 0.0626 / square / d),
                    Path::Short => (square * unit(82) + unit(53), unit(42)),
                    Path::Doubles | Path::InRun
                        if (1 << 13..1 << 22).contains(&x) && z >> 41 != 0 =>
                    {
                        let least = if d < a { unit(89) } else { unit(53) };
                        (
                            square * rho / d * unit(86),
                            3.0 * unit(53) * eta / d + least,
                        )
                    }
                    Path::Doubles | Path::InRun => {
                        let steps = if x < 1 << 14 { 21.0 } else { 29.0 };
                        let relative = steps + (3.0 * a + 5.0 * gamma + 20.0) / d;
                        (
                            square * rho * relative * unit(106),
                            3.0 * unit(53) * eta / d + unit(90),
                        )
                    }
                    Path::FixedPoint => (
                        square * ((6.0 + 12.0 * rho) / d + 1.01) * unit(121),
                        unit(115),
                    ),
                };
                let limit = 2.72e13 * (a - gamma) * d / square;
                for ratio in [
                    probe.line.theta_error / theta,
                    probe.line.phi_error / phi,
                    probe.line.limit / limit,
                ] {
                    assert!(
                        (ratio - 1.0).abs() < 1e-6,
                        "{kernel:?}, {path:?} at {x}, {z}"
                    );
                }
            }
        }
    }
}

/// For a tiny x the error is nearly all in the low parts, and its bound is nearly reached.
#[test]
fn the_error_from_an_anchor_is_kept_where_it_is_tight() {
    let mut rng = fastrand::Rng::with_seed(38);
    for (kernel, path) in fast_paths().filter(|&(_, path)| path == Path::InRun) {
        let mut largest = 0f64;
        for _ in 0..2000 {
            let (x, z) = (rng.u64(2..5), spread(&mut rng, 1 << 30, 1 << 50).into());
            for probe in Probe::both(kernel, path, x, z).unwrap() {
                largest = largest.max(probe.error_shares(x, z)[0]);
            }
        }
        assert!((0.6..=1.0).contains(&largest), "{kernel:?}: {largest}");
    }
}

#[test]
fn a_t_planted_anywhere_is_kept_however_coarse_the_errors() {
    let mut rng = fastrand::Rng::with_seed(16);
    for (kernel, path) in fast_paths() {
        for (x, z) in pairs(17, 3000) {
            let probes = Probe::both(kernel, path, x, z).into_iter().flatten();
            for mut probe in probes.filter(|probe| probe.line.limit >= 1.0) {
                // Errors near 1/limit² make the check depend on them.
                let last = spread(&mut rng, 1, probe.line.limit as u64);
                probe.line.limit = last as f64;
                let coarse = 0.5f64.powi(rng.i32(2..26) + 2 * last.ilog2() as i32);
                probe.line.theta_error = coarse.max(probe.line.theta_error);
                let last = last.min(probe.line.limit as u64);
                let t = [1, last, rng.u64(1..=last)][rng.usize(..3)];
                let planted = probe.planted(t, [-0.999, 0.999][rng.usize(..2)]);
                assert!(
                    !planted.is_excluded(),
                    "{kernel:?}, {path:?} at {x}, {z}, t = {t}"
                );
            }
        }
    }
}

#[test]
fn the_probe_can_fail() {
    for (kernel, path) in fast_paths() {
        let (x, z) = (300_001, 77_777_777_777_777);
        let [plus, minus] = Probe::both(kernel, path, x, z).unwrap();
        assert!(
            plus.error_shares(x, z + 1000)
                .iter()
                .any(|&share| share > 1.0)
        );
        for probe in [plus, minus] {
            assert!(probe.is_excluded());
            let last = probe.line.limit as u64;
            assert!((2..9).any(|n| probe.planted(n * last + 1, 0.0).is_excluded()));
            // Nor is the net cast much wider than a near miss needs.
            let (places, share) = match path {
                Path::Short => (last - 20..last, 2.5),
                _ => (last / 2..last / 2 + 1, 1.1),
            };
            let mut planted = places.map(|t| probe.planted(t, share));
            assert!(
                planted.any(|line| line.is_excluded()),
                "{kernel:?}, {path:?}"
            );
        }
    }
}

#[test]
fn only_a_large_x_with_a_large_z_has_short_lines() {
    for (kernel, _) in fast_paths().filter(|&(_, path)| path == Path::Short) {
        let is_short = |x, z| Probe::both(kernel, Path::Short, x, z).is_some();
        assert!(is_short(1 << 18, 1 << 41));
        assert!(!is_short((1 << 18) - 1, 1 << 41) && !is_short(1 << 18, (1 << 41) - 1));
    }
}
