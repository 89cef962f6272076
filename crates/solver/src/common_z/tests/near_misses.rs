//! Near misses against their definition, and their rate.

use rug::{Float, Integer};

use super::swept;
use crate::{
    answer::NearMiss,
    common_z::{expected_near_misses, probe::NEAR_MISSES},
    lanes::Kernel,
    question::Options,
};

/// The closeness by `docs/common-z.md`, if the other conditions hold.
fn closeness(&NearMiss { b, x, z, j, k, .. }: &NearMiss) -> Option<f64> {
    let real = |n: u128| Float::with_val(400, n);
    let (a, t) = ((u128::from(x).pow(2) - 1) / (z * z), (j - k) / 2);
    let (of_x, of_y) = (
        real(x.into()).acosh(),
        (real(b) * z * z + 1u32).sqrt().acosh(),
    );
    let d = of_y.clone() - &of_x;
    let reach = real(b).ln() * &d * 2.6e13f64;
    let form = of_x * j - of_y * k + (real(b) / a).ln() / 2u32;
    let is_coprime = Integer::from(t).gcd(&(k - 1).into()) == 1;
    (j == k + 2 * t && t <= reach && u128::from(t) % 11 == z % 11 && is_coprime)
        .then(|| (form.abs() * reach.square() / d / t / 18u32).to_f64())
}

#[test]
fn near_misses_meet_their_definition_and_come_at_their_rate() {
    let report = swept(9_990_000_001, 10_000_000_000, Options::default());
    let (found, expected) = (&report.near_misses, expected_near_misses(report.tally));
    assert!(expected > 30.0 && (found.count as f64 - expected).abs() < 2.0 * expected.sqrt());
    assert_eq!(found.closest.len(), 32);
    for miss in &found.closest {
        assert_eq!(closeness(miss), Some(miss.closeness), "{miss:?}");
        assert!(miss.closeness < NearMiss::THRESHOLD);
    }
}

#[test]
fn every_kernel_reports_the_known_near_misses() {
    for (b, x, k) in NEAR_MISSES {
        for kernel in Kernel::available() {
            let found = swept(b, b, Options::default().kernel(kernel)).near_misses;
            assert_eq!((found.count, found.checksum), (1, k), "{kernel:?}");
            let miss = &found.closest[0];
            assert_eq!((miss.x, closeness(miss)), (x, Some(miss.closeness)));
        }
    }
}
