//! What a thread must have before it computes, and must give back when it ends.

use std::hint::black_box;

use rug::float::{FreeCache, free_cache};

/// Runs `work` with this thread's doubles as IEEE 754 has them by default: rounded to nearest, with
/// subnormal numbers, and with no traps. The caller's settings return afterwards, even on a panic.
///
/// The proved error bounds assume those defaults, and other code in the process may have changed
/// them. Each call of this library that computes does this itself, on each of its threads.
///
/// It also has MPFR's cache for this thread freed when the thread ends.
///
/// ```
/// assert_eq!(pellsweep_solver::with_default_rounding(|| 0.1 + 0.2), 0.30000000000000004);
/// ```
pub fn with_default_rounding<T>(work: impl FnOnce() -> T) -> T {
    // This fails only while the thread ends.
    let _ = MPFR_CACHE.try_with(|_| {});
    let _restore = Restore(mode::get());
    mode::set(mode::DEFAULT);
    // The compiler takes arithmetic to be free of the mode. These keep it between the two changes.
    black_box(out_of_line(black_box(work)))
}

#[inline(never)]
fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
    work()
}

struct Restore(mode::Mode);

impl Drop for Restore {
    fn drop(&mut self) {
        mode::set(self.0);
    }
}

struct MpfrCache;

impl Drop for MpfrCache {
    fn drop(&mut self) {
        free_cache(FreeCache::Local);
    }
}

thread_local! {
    static MPFR_CACHE: MpfrCache = const { MpfrCache };
}

/// The register MXCSR. Doubles never pass through the x87 unit.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod mode {
    use std::arch::asm;

    pub type Mode = u32;
    /// Only the six bits that mask traps are set.
    pub const DEFAULT: Mode = 0x1f80;

    pub fn get() -> Mode {
        let mut mode = 0;
        // SAFETY: it writes the four bytes of `mode`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut mode, options(nostack, preserves_flags)) };
        mode
    }

    pub fn set(mode: Mode) {
        // SAFETY: the mode is the one that Rust assumes, or the one that the caller had.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const mode, options(nostack)) };
    }
}

/// The register FPCR.
#[cfg(target_arch = "aarch64")]
#[allow(unsafe_code)]
mod mode {
    use std::arch::asm;

    pub type Mode = u64;
    pub const DEFAULT: Mode = 0;

    pub fn get() -> Mode {
        let mode;
        // SAFETY: it only reads the register.
        unsafe { asm!("mrs {}, fpcr", out(reg) mode, options(nostack, preserves_flags)) };
        mode
    }

    pub fn set(mode: Mode) {
        // SAFETY: the mode is the one that Rust assumes, or the one that the caller had.
        unsafe { asm!("msr fpcr, {}", in(reg) mode, options(nostack)) };
    }
}

/// Elsewhere C sets the direction of rounding, and nothing else.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
#[allow(unsafe_code)]
mod mode {
    pub type Mode = std::ffi::c_int;
    /// `FE_TONEAREST`.
    pub const DEFAULT: Mode = 0;

    unsafe extern "C" {
        #[link_name = "fegetround"]
        pub safe fn get() -> Mode;
        safe fn fesetround(mode: Mode) -> Mode;
    }

    pub fn set(mode: Mode) {
        assert_eq!(fesetround(mode), 0, "the rounding mode cannot be set");
    }
}

#[cfg(all(test, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod tests {
    use super::*;

    /// Libraries built with `-ffast-math` set these bits when they are loaded.
    const FLUSH_TO_ZERO: mode::Mode = if cfg!(target_arch = "x86_64") {
        0x8040
    } else {
        1 << 24
    };

    #[test]
    fn subnormals_are_kept_inside_and_the_callers_mode_returns_after_a_panic() {
        let subnormal = || black_box(black_box(f64::MIN_POSITIVE) / 2.0).to_bits();
        let _restore = Restore(mode::get());
        mode::set(mode::DEFAULT | FLUSH_TO_ZERO);
        assert_eq!(with_default_rounding(subnormal), 1 << 51);
        assert!(std::panic::catch_unwind(|| with_default_rounding(|| panic!("planted"))).is_err());
        assert_eq!(subnormal(), 0);
    }
}
