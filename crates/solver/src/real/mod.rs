//! Certified real arithmetic: precise intervals on MPFR, and rough ones in doubles.

mod convergents;
pub(crate) mod fixed_log;
mod interval;
mod reused;
mod rough;
mod table_log;

pub use convergents::Convergents;
pub use interval::{Interval, Scaled};
pub(crate) use reused::{Reusable, Reused, reusable};
pub use rough::Rough;

/// The working precision that is tried first. It certifies nearly every case.
pub(crate) const FIRST_BITS: u32 = 192;

/// The highest working precision. What this does not certify is `undecided`.
pub(crate) const LAST_BITS: u32 = FIRST_BITS << 7;

/// Runs `attempt` at doubling precisions until one suffices. The error is the reason to report.
pub fn with_enough_bits<T>(what: &str, attempt: impl FnMut(u32) -> Option<T>) -> Result<T, String> {
    std::iter::successors(Some(FIRST_BITS), |&bits| {
        (bits < LAST_BITS).then_some(2 * bits)
    })
    .find_map(attempt)
    .ok_or_else(|| format!("{what} could not be certified with {LAST_BITS} bits"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn precision_doubles_until_it_suffices_or_meets_the_limit() {
        assert_eq!(
            with_enough_bits("it", |bits| (bits > 700).then_some(bits)),
            Ok(768)
        );
        let mut last = 0;
        let failed = with_enough_bits("it", |bits| {
            last = bits;
            None::<()>
        });
        assert_eq!(last, 24576);
        assert_eq!(
            failed.unwrap_err(),
            "it could not be certified with 24576 bits"
        );
    }
}
