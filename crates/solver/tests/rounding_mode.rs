//! A caller may leave its thread rounding in any direction, as some Python packages do.
#![cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#![allow(unsafe_code)]

use std::{ffi::c_int, hint::black_box};

use pellsweep_solver::wide::{self, Control, Kernel, Method, Options, Range, cost};

unsafe extern "C" {
    safe fn fesetround(mode: c_int) -> c_int;
}

/// C's modes are 0 for nearest, and 1, 2 and 3 times this.
const MODE_STEP: c_int = if cfg!(target_arch = "x86_64") {
    1 << 10
} else {
    1 << 22
};

/// These tell the four modes apart.
fn quotients() -> [f64; 3] {
    black_box([1.0, -1.0, 10.0].map(|n| black_box(n) / black_box(100.0)))
}

#[track_caller]
fn assert_same_in_every_mode<T: PartialEq + std::fmt::Debug>(call: impl Fn() -> T) -> T {
    let (expected, nearest) = (call(), quotients());
    for mode in [1, 2, 3].map(|n| n * MODE_STEP) {
        assert_eq!(fesetround(mode), 0);
        let (before, found, after) = (quotients(), call(), quotients());
        fesetround(0);
        assert_ne!(before, nearest);
        assert_eq!(before, after, "the caller's mode was not restored");
        assert_eq!(found, expected, "in mode {mode:#x}");
    }
    expected
}

#[test]
fn no_kernel_loses_a_near_miss() {
    let b = 61_053_237_666_554_322;
    let range = Range::new(b - 20_000, b + 20_000).unwrap();
    for kernel in Kernel::available() {
        for threads in [1, 3] {
            let options = Options::default().kernel(kernel).threads(threads);
            let report = assert_same_in_every_mode(|| {
                wide::sweep(Method::Gap, range, options, &Control::default()).unwrap()
            });
            assert_eq!(report.near_misses.unwrap().closest[0].b, b);
        }
    }
}

#[test]
fn every_other_call_gives_the_same_answer() {
    let range = Range::new(2, 300).unwrap();
    let options = Options::default().keep_bounds(true).threads(2);
    assert_same_in_every_mode(|| {
        wide::sweep(Method::Paper, range, options, &Control::default()).unwrap()
    });
    for method in [Method::Paper, Method::Gap] {
        assert_same_in_every_mode(|| {
            [24, 991, 10u128.pow(12) + 39].map(|b| wide::solve(method, b).unwrap())
        });
        assert_same_in_every_mode(|| [cost::work(method, range), cost::seconds(method, range)]);
    }
    assert_same_in_every_mode(|| wide::pair(2, 24).unwrap());
    assert_same_in_every_mode(|| wide::reference_verdict(24, 99, 485));
    assert_eq!(assert_same_in_every_mode(wide::self_test), Ok(()));
}
